import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { SystemDatabase } from "../../database.ts"
import { hashOf, newSecret } from "../secrets.ts"

export const SIGN_IN_MILLIS = 7 * DAY_MILLIS

/** Browsers that are signed in to the account page. Each holds a secret, of which only the hash is stored. */
export class SignIns extends Effect.Service<SignIns>()("SignIns", {
  effect: Effect.gen(function* () {
    const { sql, lookUp, run, write } = yield* SystemDatabase

    return {
      begin: Effect.fnUntraced(function* (accountId: string) {
        const now = yield* Clock.currentTimeMillis
        const secret = newSecret()
        const row = { hash: hashOf(secret), account_id: accountId, expires_at: now + SIGN_IN_MILLIS }
        yield* write(
          Effect.zipRight(
            run(sql`DELETE FROM sign_ins WHERE expires_at <= ${now}`),
            run(sql`INSERT INTO sign_ins ${sql.insert(row)}`)
          )
        )
        return secret
      }),

      accountIdOf: Effect.fnUntraced(function* (secret: string) {
        const now = yield* Clock.currentTimeMillis
        const row = yield* lookUp(sql<{ account_id: string }>`
            SELECT account_id FROM sign_ins WHERE hash = ${hashOf(secret)} AND expires_at > ${now}`)
        return row?.account_id
      }),

      end: (secret: string) => write(run(sql`DELETE FROM sign_ins WHERE hash = ${hashOf(secret)}`)),
      endAllOf: (accountId: string) => write(run(sql`DELETE FROM sign_ins WHERE account_id = ${accountId}`))
    }
  })
}) {}
