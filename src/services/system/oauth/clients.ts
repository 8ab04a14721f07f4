import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { randomUUID } from "node:crypto"
import { isSafeRedirect, OAuthError } from "../../../domain/access/oauth.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import { SystemDatabase } from "../../database.ts"

interface Client {
  readonly id: string
  readonly name: string | undefined
  readonly redirectUris: ReadonlyArray<string>
}

/** Registered OAuth clients. All are public clients: PKCE stands in for a secret. */
export class Clients extends Effect.Service<Clients>()("Clients", {
  effect: Effect.gen(function* () {
    const { sql, lookUp, run, write } = yield* SystemDatabase
    return {
      register: Effect.fnUntraced(function* ({ name, redirectUris }: Omit<Client, "id">) {
        if (redirectUris.length === 0 || !redirectUris.every((uri) => isSafeRedirect(uri) && !/\s/.test(uri))) {
          const message =
            "Each redirect URI must be https, http on a loopback address, or an app's own scheme, with no fragment."
          return yield* new OAuthError({ error: "invalid_redirect_uri", message })
        }
        const id = randomUUID()
        const created_at = instantOf(yield* Clock.currentTimeMillis)
        yield* write(
          run(
            sql`INSERT INTO clients ${sql.insert({ id, name: name ?? null, redirect_uris: redirectUris.join(" "), created_at })}`
          )
        )
        return id
      }),

      find: (id: string) =>
        Effect.map(
          lookUp(
            sql<{
              name: string | null
              redirect_uris: string
            }>`SELECT name, redirect_uris FROM clients WHERE id = ${id}`
          ),
          (row): Client | undefined =>
            row && { id, name: row.name ?? undefined, redirectUris: row.redirect_uris.split(" ") }
        )
    }
  })
}) {}
