import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as FiberSet from "effect/FiberSet"
import { checkPassword, normaliseEmail } from "../../../domain/access/account.ts"
import { NotFound } from "../../../domain/errors.ts"
import { newId } from "../../../domain/schema/ids.ts"
import { SystemDatabase } from "../../database.ts"
import { Links } from "../delivery/links.ts"
import { loggingFailure } from "../delivery/logging.ts"
import { anySender, letters } from "../delivery/senders.ts"
import { hashOf, newSecret } from "../secrets.ts"
import { Accounts } from "./accounts.ts"

const LIFE_MILLIS = 3_600_000
/** So that nobody can fill another's inbox. */
const MOST_LIVE_LINKS = 3

interface Holder {
  readonly id: string
  readonly password_hash: string
}

const spent = () => new NotFound({ message: "This link has been used or has expired. Ask for a new one." })

/** Links by mail that set a new password. Each is tied to the password that it replaces, so any change ends it. */
export class PasswordResets extends Effect.Service<PasswordResets>()("PasswordResets", {
  scoped: Effect.gen(function* () {
    const { sql, all, first, lookUp, run, write } = yield* SystemDatabase
    const accounts = yield* Accounts
    const links = yield* Links
    const { send } = yield* anySender
    const sending = yield* FiberSet.make()

    const issue = Effect.fnUntraced(function* ({ id, password_hash }: Holder, millis: number) {
      yield* run(sql`DELETE FROM password_resets WHERE expires_at <= ${millis}`)
      if ((yield* all(sql`SELECT 1 FROM password_resets WHERE account_id = ${id}`)).length >= MOST_LIVE_LINKS)
        return undefined
      const key = newSecret()
      const row = {
        hash: hashOf(key),
        account_id: id,
        replaces: hashOf(password_hash),
        expires_at: millis + LIFE_MILLIS
      }
      yield* run(sql`INSERT INTO password_resets ${sql.insert(row)}`)
      return key
    })

    const mailLink = Effect.fnUntraced(function* (email: string) {
      const millis = yield* Clock.currentTimeMillis
      const holder = yield* lookUp(
        sql<Holder>`SELECT id, password_hash FROM accounts WHERE email = ${email} AND password_hash IS NOT NULL`
      )
      const key = holder && (yield* write(issue(holder, millis)))
      if (key === undefined) return
      const words = (yield* letters).resetLetter(`${yield* links.address}/reset-password?key=${key}`)
      const to = { kind: "email", target: email, secret: null, is_trusted: 0 } as const
      yield* send(to, { id: `msg_${newId(millis)}`, type: "account", items: [], ...words })
    })

    /** The id of the account whose password the key may set. */
    const check = Effect.fnUntraced(function* (key: string) {
      const row = yield* lookUp(sql<Holder & { replaces: string }>`
        SELECT a.id, a.password_hash, r.replaces FROM password_resets r JOIN accounts a ON a.id = r.account_id
        WHERE r.hash = ${hashOf(key)} AND r.expires_at > ${yield* Clock.currentTimeMillis}`)
      return row && row.replaces === hashOf(row.password_hash) ? row.id : yield* spent()
    })

    return {
      check,

      /** It begins after the answer has gone, so that not even its time tells whether the address has an account. */
      request: (email: string) => {
        const mailing = Effect.delay(loggingFailure(mailLink(normaliseEmail(email))), "50 millis")
        return Effect.asVoid(FiberSet.run(sending, Effect.interruptible(mailing)))
      },

      reset: Effect.fnUntraced(function* (key: string, password: string) {
        const accountId = yield* check(key)
        yield* checkPassword(password)
        const taken = yield* write(first(sql`DELETE FROM password_resets WHERE hash = ${hashOf(key)} RETURNING hash`))
        yield* taken ? accounts.setPassword(accountId, password) : spent()
      })
    }
  })
}) {}
