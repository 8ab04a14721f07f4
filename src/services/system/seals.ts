import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { createHmac } from "node:crypto"
import { SystemDatabase } from "../database.ts"
import { isSameSecret, newSecret } from "./secrets.ts"

/** Signs text that a client keeps for Mob. The key is a row, so a seal holds after a restart and in any process. */
export class Seals extends Effect.Service<Seals>()("Seals", {
  effect: Effect.gen(function* () {
    const { sql, lookUp, run, write } = yield* SystemDatabase

    const key = Effect.gen(function* () {
      for (;;) {
        const row = yield* lookUp(sql<{ secret: string }>`SELECT secret FROM server_keys WHERE purpose = 'seals'`)
        if (row) return row.secret
        yield* write(run(sql`INSERT INTO server_keys VALUES ('seals', ${newSecret()}) ON CONFLICT DO NOTHING`))
      }
    })

    const signatureOf = (...parts: ReadonlyArray<string>) =>
      Effect.map(key, (secret) => createHmac("sha256", secret).update(JSON.stringify(parts)).digest("base64url"))

    return {
      /** The text can be read by anyone, but opens only for the same `use`, and only for `lifeMillis`. */
      seal: Effect.fnUntraced(function* (text: string, use: string, lifeMillis: number) {
        const body = Buffer.from(text).toString("base64url")
        const expiry = String((yield* Clock.currentTimeMillis) + lifeMillis)
        return [body, expiry, yield* signatureOf(body, expiry, use)].join(".")
      }),

      open: Effect.fnUntraced(function* (sealed: string, use: string) {
        const [body = "", expiry = "", ...signature] = sealed.split(".")
        const isOwn = isSameSecret(signature.join("."), yield* signatureOf(body, expiry, use))
        const isCurrent = (yield* Clock.currentTimeMillis) < Number(expiry)
        return isOwn && isCurrent ? Buffer.from(body, "base64url").toString() : undefined
      })
    }
  })
}) {}
