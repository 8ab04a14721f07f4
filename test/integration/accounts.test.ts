import { describe, expect, it } from "@effect/vitest"
import { Effect, Layer, TestClock } from "effect"
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { dirname } from "node:path"
import { accountFile } from "../../src/layers/sqlite/data-folder.ts"
import { PersistentMode } from "../../src/layers/persistent.ts"
import { Settings } from "../../src/services/crm/records/settings.ts"
import { Accounts } from "../../src/services/system/accounts/accounts.ts"
import { Grants } from "../../src/services/system/oauth/grants.ts"
import { Sessions } from "../../src/services/system/sessions/sessions.ts"
import { Tokens } from "../../src/services/system/oauth/tokens.ts"
import { newPerson } from "../fixtures/oauth.ts"
import { scratchFolder } from "../fixtures/server.ts"
import { configLayer, newGrant } from "../fixtures/system.ts"

const inDataFolder = (name, body) =>
  it.effect(name, () => {
    const dataDir = scratchFolder()
    const fileOf = ({ id }) => accountFile(dataDir, id)
    return Effect.provide(
      Effect.gen(() => body(fileOf)),
      Layer.provideMerge(PersistentMode, configLayer({ dataDir }))
    )
  })

const newAccount = (fields?) => Effect.flatMap(Accounts, ({ create }) => create(newPerson(fields)))
const zoneOf = ({ id }) =>
  Effect.flatMap(Sessions, ({ use }) =>
    use(
      id,
      Effect.flatMap(Settings, ({ get }) => Effect.map(get, (settings) => settings.timezone))
    )
  )

describe("an account", () => {
  inDataFolder("has a file of its own, which is open only while it is in use", function* (fileOf) {
    const account = yield* newAccount({ timezone: "asia/tokyo" })
    const isOpen = () => existsSync(`${fileOf(account)}-wal`)
    expect([existsSync(fileOf(account)), isOpen()]).toEqual([true, false])
    expect([yield* zoneOf(account), isOpen()]).toEqual(["Asia/Tokyo", true])
    yield* TestClock.adjust("6 minutes")
    expect(isOpen()).toBe(false)
    expect(yield* zoneOf(account)).toBe("Asia/Tokyo")
  })

  inDataFolder("is made once when two ask for one email address at once", function* (fileOf) {
    const [conflicts, [made]] = yield* Effect.partition([1, 2], () => newAccount({ email: "twin@example.test" }), {
      concurrency: 2
    })
    expect(conflicts.map(({ code }) => code)).toEqual(["conflict"])
    expect(readdirSync(dirname(fileOf(made)))).toEqual([`${made.id}.db`])
  })

  inDataFolder("keeps each authorization in its log, with its last use and its end", function* () {
    const [{ id }, tokens] = [yield* newAccount(), yield* Tokens]
    const grant = yield* newGrant(id)
    yield* TestClock.adjust("10 minutes")
    yield* tokens.authenticate(grant.access_token)
    yield* TestClock.adjust("1 minute")
    yield* tokens.revoke(grant.access_token)
    expect(yield* (yield* Grants).log(id)).toMatchObject([
      {
        client_id: "test-client",
        ip_address: "203.0.113.7",
        user_agent: "Test/1",
        authorized_at: "1970-01-01T00:00:00.000Z",
        last_used_at: "1970-01-01T00:10:00.000Z",
        ended_at: "1970-01-01T00:11:00.000Z"
      }
    ])
  })

  inDataFolder("takes its file and its tokens with it when deleted, and nobody else's", function* (fileOf) {
    const [leaving, staying] = [yield* newAccount(), yield* newAccount()]
    const grant = yield* newGrant(leaving.id)
    yield* zoneOf(leaving)
    yield* (yield* Accounts).remove(leaving.id)
    expect(readdirSync(dirname(fileOf(staying)))).toEqual([`${staying.id}.db`])
    expect(yield* (yield* Tokens).authenticate(grant.access_token)).toBeUndefined()
    expect((yield* Effect.flip(zoneOf(leaving)))._tag).toBe("NotFound")
  })

  inDataFolder("reports a damaged or missing file, leaves it alone, and opens once it is restored", function* (fileOf) {
    const [hurt, other] = [yield* newAccount(), yield* newAccount()]
    const [whole, garbage] = [readFileSync(fileOf(hurt)), Buffer.alloc(9000, "not a database")]
    writeFileSync(fileOf(hurt), garbage)
    expect((yield* Effect.flip(zoneOf(hurt))).reason).toBe("damaged")
    expect(readFileSync(fileOf(hurt)).equals(garbage)).toBe(true)
    rmSync(fileOf(hurt))
    expect([(yield* Effect.flip(zoneOf(hurt))).reason, existsSync(fileOf(hurt)), yield* zoneOf(other)]).toEqual([
      "damaged",
      false,
      "UTC"
    ])
    writeFileSync(fileOf(hurt), whole)
    expect(yield* zoneOf(hurt)).toBe("UTC")
  })
})
