import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { randomInt } from "node:crypto"
import { normaliseEmail } from "../../../domain/access/account.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import { InvalidInput, LimitExceeded, NotFound } from "../../../domain/errors.ts"
import { newId } from "../../../domain/schema/ids.ts"
import { isLongerThan } from "../../../domain/text.ts"
import { SystemDatabase } from "../../database.ts"
import { confirmPass } from "../../pass.ts"
import { Passes } from "../passes.ts"
import { RateLimits } from "../rate-limits.ts"
import { hashOf } from "../secrets.ts"

export interface Device {
  readonly id: string
  readonly account_id: string
  readonly name: string
  readonly is_read_only: number
  readonly created_at: string
  readonly last_synced_at: string | null
}

export interface Credentials {
  readonly email: string
  readonly password: string
  readonly ipAddress: string
}

export const MOST_DEVICES = 50
export const LONGEST_DEVICE_NAME = 100

const COLUMNS = "d.id, d.account_id, d.name, d.is_read_only, d.created_at, d.last_synced_at"

/** Someone may have to type it on a phone, so it has no capitals, no digits, and no l. */
const LETTERS = "abcdefghijkmnopqrstuvwxyz"

/** 139 bits. */
const newPassword = () =>
  Array.from({ length: 6 }, () => Array.from({ length: 5 }, () => LETTERS[randomInt(LETTERS.length)]).join("")).join(
    "-"
  )

/** The phones and apps that sync an account's address book. Each has a password of its own, good for nothing else. */
export class Devices extends Effect.Service<Devices>()("Devices", {
  dependencies: [Passes.Default, RateLimits.Default],
  effect: Effect.gen(function* () {
    const { sql, all, lookUp, read, run, write } = yield* SystemDatabase
    const limits = yield* RateLimits
    const passes = yield* Passes

    const list = (accountId: string) =>
      read(all(sql<Device>`SELECT ${sql.literal(COLUMNS)} FROM devices d WHERE account_id = ${accountId} ORDER BY id`))

    /** To the minute, since a first sync is thousands of requests. A full disk must not keep a device from reading. */
    const noteSync = Effect.fnUntraced(function* ({ id, last_synced_at }: Device) {
      const now = instantOf(yield* Clock.currentTimeMillis)
      if (last_synced_at?.slice(0, 16) === now.slice(0, 16)) return
      yield* Effect.ignore(write(run(sql`UPDATE devices SET last_synced_at = ${now} WHERE id = ${id}`)))
    })

    return {
      list,

      /** Gives the password, of which only the hash is kept. */
      add: Effect.fnUntraced(function* (account_id: string, typedName: string, isReadOnly: boolean) {
        const name = typedName.replace(/[\s\p{Cc}]+/gu, " ").trim()
        if (name === "" || isLongerThan(name, LONGEST_DEVICE_NAME))
          return yield* new InvalidInput({
            message: `Give the device a name of 1 to ${LONGEST_DEVICE_NAME} characters.`
          })
        if ((yield* list(account_id)).length >= MOST_DEVICES)
          return yield* new LimitExceeded({ message: `An account can have ${MOST_DEVICES} devices. Revoke one first.` })
        const now = yield* Clock.currentTimeMillis
        const password = newPassword()
        const row = { id: newId(now), account_id, name, hash: hashOf(password), created_at: instantOf(now) }
        yield* run(sql`INSERT INTO devices ${sql.insert({ ...row, is_read_only: Number(isReadOnly) })}`)
        yield* confirmPass
        return password
      }, write),

      revoke: Effect.fnUntraced(function* (accountId: string, id: string) {
        const gone = yield* write(
          all(sql`DELETE FROM devices WHERE id = ${id} AND account_id = ${accountId} RETURNING id`)
        )
        if (gone.length === 0) return yield* new NotFound({ message: "No such device is connected to your account." })
        yield* passes.review
      }),

      revokeAllOf: (accountId: string) => write(run(sql`DELETE FROM devices WHERE account_id = ${accountId}`)),

      /**
       * Only wrong passwords are counted and refused. No right one can be guessed, and a phone that keeps trying a revoked
       * one must not lock out the others at its address, nor its owner from the account page.
       */
      authenticate: Effect.fnUntraced(function* ({ email, password, ipAddress }: Credentials) {
        const address = normaliseEmail(email).slice(0, 254)
        const found = yield* lookUp(sql<Device & { readonly email: string }>`
          SELECT ${sql.literal(COLUMNS)}, a.email FROM devices d JOIN accounts a ON a.id = d.account_id
          WHERE d.hash = ${hashOf(password)}`)
        const device = found?.email === address ? found : undefined
        yield* device ? noteSync(device) : limits.take("signIn", `device ${ipAddress} ${hashOf(address)}`)
        return device
      })
    }
  })
}) {}
