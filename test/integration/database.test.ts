import { describe, expect, it } from "@effect/vitest"
import { Context, Effect, Exit, Fiber, Layer, TestClock } from "effect"
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterEach, beforeEach } from "vitest"
import { crmLayer } from "../../src/layers/crm.ts"
import { openDatabase } from "../../src/layers/sqlite/open-database.ts"
import { giveWay } from "../../src/services/chunks.ts"
import { Contacts } from "../../src/services/crm/records/contacts.ts"
import { addPerson, attempt, call, OWNER, refused, withCrm } from "../fixtures/crm.ts"

const FIRST = ({ script }) => script("CREATE TABLE words (word TEXT);\nINSERT INTO words VALUES ('first');")
const SECOND = ({ script }) => script("INSERT INTO words VALUES ('second');")

const add = ({ sql, run }, word) => run(sql`INSERT INTO words VALUES (${word})`)
const wordsIn = ({ sql, all }) => Effect.map(all(sql`SELECT word FROM words`), (rows) => rows.map(({ word }) => word))
const visit = (location, migrations) => Effect.scoped(Effect.flatMap(openDatabase(location, migrations), wordsIn))
const reasonOf = (effect) => Effect.map(Effect.flip(effect), ({ reason }) => reason)
const scenario = (name, body) => it.scoped(name, () => Effect.gen(body))

/** Starts a write that adds a word, and stays open until it is released. */
const holdOpen = Effect.fnUntraced(function* (database, word) {
  const [started, released] = yield* Effect.replicateEffect(Effect.makeLatch(), 2)
  const fiber = yield* Effect.forkScoped(
    database.write(Effect.all([add(database, word), started.open, released.await]))
  )
  yield* started.await
  return { fiber, release: Effect.zipRight(released.open, Fiber.join(fiber)) }
})

let folder, path
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "mob-database-"))
  path = join(folder, "crm.db")
})
afterEach(() => rmSync(folder, { recursive: true }))

describe("opening a file", () => {
  scenario("upgrades it once, after keeping a copy, and only its owner can read any of it", function* () {
    yield* visit({ path }, [FIRST])
    yield* visit({ path }, [FIRST, SECOND])
    const database = yield* openDatabase({ path }, [FIRST, SECOND])
    expect(yield* wordsIn(database)).toEqual(["first", "second"])
    expect(readdirSync(folder).sort()).toEqual(["crm.db", "crm.db-shm", "crm.db-wal", "crm.db.v1.bak"])
    for (const name of readdirSync(folder)) expect(statSync(join(folder, name)).mode & 0o777, name).toBe(0o600)
    expect(yield* visit({ path: `${path}.v1.bak` }, [FIRST])).toEqual(["first"])
    expect(yield* database.first(database.sql`PRAGMA synchronous`)).toEqual({ synchronous: 2 })
  })

  scenario("empties the log that a killed process left, and with it what was erased", function* () {
    const killed = yield* openDatabase({ path }, [FIRST])
    yield* killed.write(add(killed, "quillon"))
    yield* killed.write(killed.run(killed.sql`DELETE FROM words WHERE word <> 'first'`))
    const left = join(folder, "left.db")
    for (const end of ["", "-wal"]) copyFileSync(path + end, left + end)
    const holding = () => ["", "-wal"].filter((end) => readFileSync(left + end).includes("quillon"))
    expect(holding()).toEqual(["-wal"])
    expect(yield* wordsIn(yield* openDatabase({ path: left }, [FIRST]))).toEqual(["first"])
    expect(holding()).toEqual([])
  })

  scenario("undoes every step of an upgrade that fails", function* () {
    yield* visit({ path }, [FIRST])
    const failed = yield* Effect.exit(visit({ path }, [FIRST, SECOND, ({ script }) => script("DROP TABLE missing;")]))
    expect(Exit.isFailure(failed)).toBe(true)
    expect(yield* visit({ path }, [FIRST])).toEqual(["first"])
  })

  const DAMAGES = [
    ["newer", "is from a newer version", (bytes) => bytes],
    ["damaged", "is not a database", () => Buffer.from("Dear diary. ".repeat(500))],
    ["damaged", "has lost its end", (bytes) => bytes.subarray(0, 3000)],
    ["damaged", "is down to one byte", (bytes) => bytes.subarray(0, 1)],
    ["damaged", "has been emptied", () => Buffer.alloc(0)]
  ]
  for (const [reason, what, damage] of DAMAGES) {
    scenario(`refuses one that ${what}, and changes no byte`, function* () {
      yield* visit({ path }, [FIRST, SECOND])
      const bytes = damage(readFileSync(path))
      writeFileSync(path, bytes)
      expect(yield* reasonOf(visit({ path, mustExist: true }, [FIRST]))).toBe(reason)
      expect(readFileSync(path).equals(bytes)).toBe(true)
      expect(readdirSync(folder)).toEqual(["crm.db"])
    })
  }

  scenario("does not make a new one in place of one that is missing", function* () {
    expect(yield* reasonOf(visit({ path, mustExist: true }, [FIRST]))).toBe("damaged")
    expect(yield* reasonOf(visit({ path: join(folder, "gone", "crm.db") }, [FIRST]))).toBe("unavailable")
    expect(readdirSync(folder)).toEqual([])
  })
})

describe("another connection's lock", () => {
  const contend = Effect.gen(function* () {
    const [holder, waiter] = yield* Effect.replicateEffect(openDatabase({ path }, [FIRST]), 2)
    const { release } = yield* holdOpen(holder, "held")
    return { waiter, release }
  })

  scenario("holds up no read, and is waited for by a read that turns to writing", function* () {
    const { waiter, release } = yield* contend
    expect(yield* waiter.read(wordsIn(waiter))).toEqual(["first"])
    const waiting = yield* Effect.fork(waiter.read(add(waiter, "waited")))
    yield* TestClock.adjust("200 millis")
    yield* release
    yield* TestClock.adjust("200 millis")
    yield* Fiber.join(waiting)
    expect(yield* wordsIn(waiter)).toEqual(["first", "held", "waited"])
  })

  scenario("gives a clear error in the end", function* () {
    const { waiter, release } = yield* contend
    const waiting = yield* Effect.fork(Effect.flip(waiter.write(add(waiter, "refused"))))
    yield* giveWay
    yield* TestClock.adjust("20 seconds")
    expect(yield* Fiber.join(waiting)).toMatchObject({ code: "conflict", message: expect.stringContaining("locked") })
    yield* release
    expect(yield* wordsIn(waiter)).toEqual(["first", "held"])
  })
})

describe("a transaction", () => {
  scenario("is unseen by other fibers, and rolls back when it is interrupted", function* () {
    const database = yield* openDatabase({}, [FIRST])
    const { fiber } = yield* holdOpen(database, "interrupted")
    const reader = yield* Effect.fork(wordsIn(database))
    yield* giveWay
    yield* Fiber.interrupt(fiber)
    expect(yield* Fiber.join(reader)).toEqual(["first"])
    yield* database.write(add(database, "next"))
    expect(yield* wordsIn(database)).toEqual(["first", "next"])
  })

  scenario("is never shared by two databases", function* () {
    const [outer, inner] = yield* Effect.replicateEffect(openDatabase({}, [FIRST]), 2)
    yield* Effect.flip(
      outer.write(Effect.all([add(outer, "outer"), inner.write(add(inner, "inner")), Effect.fail("no")]))
    )
    expect([yield* wordsIn(outer), yield* wordsIn(inner)]).toEqual([["first"], ["first", "inner"]])
  })
})

describe("a CRM", () => {
  scenario("shares its database with no other, even when one layer is built twice with one memo map", function* () {
    const build = Layer.buildWithMemoMap(crmLayer({}, OWNER), yield* Layer.makeMemoMap, yield* Effect.scope)
    const [mine, theirs] = (yield* Effect.replicateEffect(build, 2)).map(Context.get(Contacts))
    const { id } = yield* mine.create({ first_name: "Ilse" })
    expect((yield* Effect.flip(theirs.get(id))).code).toBe("not_found")
  })

  scenario("in a file is all there when it is opened again", function* () {
    const inFile = (body) => withCrm(body, { location: { path } })()
    const profile = call("contact_get", { contact_id: "Ilse" })
    const before = yield* inFile(function* () {
      yield* addPerson("Ilse", { birthday: "--04-18", tags: ["band"] })
      return yield* profile
    })
    yield* inFile(function* () {
      expect(yield* profile).toEqual(before)
    })
  })

  it.effect(
    "that is full refuses a write, and keeps and serves what it has",
    withCrm(
      function* () {
        const note = { action: "create", contact_id: "me", body: "x".repeat(25_000) }
        let saved = 0
        while (saved < 100 && !(yield* attempt("note_manage", note)).isError) saved++
        yield* refused("limit_exceeded", "note_manage", note)
        expect(saved).toBeGreaterThan(0)
        expect((yield* call("note_list")).total).toBe(saved)
      },
      { location: { mostBytes: 600_000 } }
    )
  )
})
