import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import { asksOnlyToRead, challengeFor, isPkceValue, OAuthError, scopeFor } from "../../../domain/access/oauth.ts"
import { DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import { inBrief } from "../../../domain/text.ts"
import { SystemDatabase } from "../../database.ts"
import { hashOf, newSecret } from "../secrets.ts"
import { Grants, type NewGrant, type Principal } from "./grants.ts"

const MINUTE = 60_000
const LIFETIMES = { code: 10 * MINUTE, access: 60 * MINUTE, refresh: 3650 * DAY_MILLIS }
/** Clients refresh in parallel, so a refresh token may be used again for this long. */
const ROTATION_GRACE = 2 * MINUTE
/** How long a used code or refresh token is remembered, in order to notice its reuse. */
const USED_MEMORY = 90 * DAY_MILLIS

type TokenKind = keyof typeof LIFETIMES

interface TokenRow {
  readonly hash: string
  readonly kind: TokenKind
  readonly expires_at: number
  readonly used_at: number | null
  readonly is_read_only: number
  readonly grant_id: string
  readonly account_id: string | null
  readonly client_id: string
  readonly client_name: string | null
  readonly redirect_uri: string
  readonly code_challenge: string
  readonly grant_is_read_only: number
  readonly grant_expires_at: number | null
  readonly last_used_at: string | null
}

interface CodeExchange {
  readonly code: string
  readonly verifier: string
  readonly clientId?: string
  readonly redirectUri?: string
}

const MOST_NAME_CHARACTERS = 80

const invalidGrant = (message: string) => new OAuthError({ error: "invalid_grant", message })

/** Codes, access tokens and refresh tokens. Only their hashes are stored. */
export class Tokens extends Effect.Service<Tokens>()("Tokens", {
  dependencies: [Grants.Default],
  scoped: Effect.gen(function* () {
    const { sql, lookUp, run, write } = yield* SystemDatabase
    const grants = yield* Grants
    const inBackground = yield* FiberMap.makeRuntime<never, string>()

    const find = (secret: string) =>
      lookUp(sql<TokenRow>`
        SELECT t.*, g.account_id, g.client_id, g.client_name, g.redirect_uri, g.code_challenge, g.last_used_at,
          g.is_read_only AS grant_is_read_only, g.expires_at AS grant_expires_at
        FROM tokens t JOIN grants g ON g.id = t.grant_id WHERE t.hash = ${hashOf(secret)}`)

    /** A timer ends a guest's grant, but timers stand still while a machine sleeps, so its age is checked here too. */
    const findLive = Effect.fnUntraced(function* (secret: string, kind: TokenKind, now: number) {
      const token = yield* find(secret)
      if (token?.kind !== kind) return undefined
      if (token.grant_expires_at !== null && token.grant_expires_at <= now)
        return yield* Effect.as(grants.end(token.grant_id), undefined)
      return token.expires_at > now ? token : undefined
    })

    const mint = (kind: TokenKind, grant_id: string, isReadOnly: boolean, now: number) => {
      const secret = newSecret()
      const row = {
        hash: hashOf(secret),
        kind,
        grant_id,
        is_read_only: Number(isReadOnly),
        expires_at: now + LIFETIMES[kind]
      }
      return Effect.as(run(sql`INSERT INTO tokens ${sql.insert(row)}`), secret)
    }

    /** Trades a code or refresh token for new tokens. Used again after `grace`, it was stolen, and its grant ends. */
    const trade = Effect.fnUntraced(function* (secret: string, grace: number, now: number, scope?: string) {
      const outcome = yield* write(
        Effect.gen(function* () {
          // Read again under the write lock, so that two requests cannot both be the first.
          const token = yield* find(secret)
          if (token === undefined || (token.used_at !== null && Math.abs(now - token.used_at) >= grace))
            return { stolen: token }
          if (token.used_at === null) {
            yield* run(
              sql`UPDATE tokens SET used_at = ${now}, expires_at = ${now + USED_MEMORY} WHERE hash = ${token.hash}`
            )
          }
          yield* run(sql`DELETE FROM tokens WHERE grant_id = ${token.grant_id} AND expires_at <= ${now}`)
          const isReadOnly = token.grant_is_read_only === 1 || asksOnlyToRead(scope)
          const issued = {
            access_token: yield* mint("access", token.grant_id, isReadOnly, now),
            token_type: "Bearer",
            expires_in: Math.ceil(Math.min(LIFETIMES.access, (token.grant_expires_at ?? Infinity) - now) / 1000),
            refresh_token: yield* mint("refresh", token.grant_id, token.grant_is_read_only === 1, now),
            scope: scopeFor(isReadOnly)
          }
          return { issued }
        })
      )
      if (outcome.issued) return outcome.issued
      if (outcome.stolen) yield* grants.end(outcome.stolen.grant_id)
      return yield* invalidGrant("That was already used, so the authorization has been ended. Authorize again.")
    })

    /** The log is exact to the minute, which spares nearly every request a write, and no request waits for it. */
    const noteUse = ({ grant_id, last_used_at }: TokenRow, now: number) => {
      if (last_used_at !== null && Math.abs(now - Date.parse(last_used_at)) < MINUTE) return
      const update = write(run(sql`UPDATE grants SET last_used_at = ${instantOf(now)} WHERE id = ${grant_id}`))
      inBackground(grant_id, Effect.ignore(update), { onlyIfMissing: true })
    }

    return {
      /** Begins a grant, and returns its code. */
      authorize: Effect.fnUntraced(function* (grant: NewGrant) {
        const now = yield* Clock.currentTimeMillis
        return yield* write(Effect.flatMap(grants.begin(grant), (id) => mint("code", id, grant.isReadOnly, now)))
      }),

      redeem: Effect.fnUntraced(function* ({ code, verifier, clientId, redirectUri }: CodeExchange) {
        const now = yield* Clock.currentTimeMillis
        const token = yield* findLive(code, "code", now)
        if (token === undefined) return yield* invalidGrant("The code is unknown or has expired.")
        if (
          (clientId ?? token.client_id) !== token.client_id ||
          (redirectUri ?? token.redirect_uri) !== token.redirect_uri
        ) {
          return yield* invalidGrant("The code was issued for another client_id or redirect_uri.")
        }
        if (!isPkceValue(verifier) || challengeFor(verifier) !== token.code_challenge) {
          return yield* invalidGrant("code_verifier does not match the code_challenge.")
        }
        return yield* trade(code, 0, now)
      }),

      refresh: Effect.fnUntraced(function* (
        secret: string,
        { clientId, scope }: { clientId?: string; scope?: string } = {}
      ) {
        const now = yield* Clock.currentTimeMillis
        const token = yield* findLive(secret, "refresh", now)
        if (token === undefined || (clientId ?? token.client_id) !== token.client_id) {
          return yield* invalidGrant("The refresh token is unknown, revoked or another client's.")
        }
        return yield* trade(secret, ROTATION_GRACE, now, scope)
      }),

      /** Revoking either kind of token ends its grant. */
      revoke: Effect.fnUntraced(function* (secret: string, clientId?: string) {
        const token = yield* find(secret)
        if (token === undefined) return
        if ((clientId ?? token.client_id) !== token.client_id)
          return yield* invalidGrant("The token is another client's.")
        yield* grants.end(token.grant_id)
      }),

      authenticate: Effect.fnUntraced(function* (accessToken: string) {
        const now = yield* Clock.currentTimeMillis
        const token = yield* findLive(accessToken, "access", now)
        if (token === undefined) return undefined
        noteUse(token, now)
        const principal: Principal = {
          grantId: token.grant_id,
          crmId: token.account_id ?? token.grant_id,
          isReadOnly: token.is_read_only === 1,
          app: { id: token.grant_id, name: inBrief(token.client_name ?? token.client_id, MOST_NAME_CHARACTERS) }
        }
        return principal
      })
    }
  })
}) {}
