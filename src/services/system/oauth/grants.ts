import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import { instantOf } from "../../../domain/dates/zones.ts"
import { newId } from "../../../domain/schema/ids.ts"
import type { App } from "../../crm/history/author.ts"
import { SystemDatabase } from "../../database.ts"
import { ServerConfig } from "../config.ts"
import { makeListeners } from "../listeners.ts"
import { Passes } from "../passes.ts"

/** Who holds a token, and what it lets them reach. */
export interface Principal {
  readonly grantId: string
  /** The account's id. A guest's CRM has the id of their grant. */
  readonly crmId: string
  readonly isReadOnly: boolean
  readonly app: App
}

export interface NewGrant {
  /** Absent for a guest. */
  readonly accountId?: string
  readonly clientId: string
  readonly clientName?: string
  readonly redirectUri: string
  readonly codeChallenge: string
  readonly isReadOnly: boolean
  readonly ipAddress: string
  readonly userAgent?: string
}

/** A line of the authorization log. */
export interface GrantRecord {
  readonly id: string
  readonly client_id: string
  readonly client_name: string | null
  readonly redirect_uri: string
  readonly is_read_only: number
  readonly ip_address: string
  readonly user_agent: string | null
  readonly authorized_at: string
  readonly last_used_at: string | null
  readonly ended_at: string | null
}

/** Authorizations, from consent to their end. An account's stay in the log afterwards; a guest's leave no trace. */
export class Grants extends Effect.Service<Grants>()("Grants", {
  dependencies: [Passes.Default],
  scoped: Effect.gen(function* () {
    const { sql, all, run, read, write } = yield* SystemDatabase
    const { forgetfulTtl } = yield* ServerConfig
    const timeouts = yield* FiberMap.make<string>()
    const runTimer = yield* FiberMap.runtime(timeouts)<never>()
    const passes = yield* Passes
    const ended = makeListeners<string>()

    const endRows = Effect.fnUntraced(function* (id: string) {
      const now = instantOf(yield* Clock.currentTimeMillis)
      yield* run(sql`DELETE FROM tokens WHERE grant_id = ${id}`)
      yield* run(sql`DELETE FROM mcp_sessions WHERE grant_id = ${id}`)
      yield* run(sql`DELETE FROM grants WHERE id = ${id} AND account_id IS NULL`)
      yield* run(sql`UPDATE grants SET ended_at = ${now} WHERE id = ${id} AND ended_at IS NULL`)
    })

    const announce = Effect.fnUntraced(function* (id: string) {
      yield* passes.review
      yield* ended.tell(id)
      yield* Effect.logInfo("grant ended").pipe(Effect.annotateLogs({ grant: id }))
    })

    const finish = (id: string) => Effect.uninterruptible(Effect.zipRight(write(endRows(id)), announce(id)))

    /** Its tokens stop working, and whatever listens has let go of it, before this returns. */
    const end = (id: string) => Effect.zipRight(finish(id), FiberMap.remove(timeouts, id))

    /** A grant whose code was never redeemed ended when that expired. */
    const log = Effect.fnUntraced(function* (accountId: string) {
      const now = yield* Clock.currentTimeMillis
      const rows = yield* read(
        all(sql<GrantRecord & { readonly usable_until: number | null }>`
          SELECT id, client_id, client_name, redirect_uri, is_read_only, ip_address, user_agent, authorized_at, last_used_at, ended_at,
            (SELECT max(expires_at) FROM tokens WHERE grant_id = grants.id) AS usable_until
          FROM grants WHERE account_id = ${accountId} ORDER BY id DESC`)
      )
      return rows.map(({ usable_until, ...grant }): GrantRecord =>
        usable_until !== null && usable_until <= now ? { ...grant, ended_at: instantOf(usable_until) } : grant
      )
    })

    return {
      end,
      /** The listener gets the grant's id. */
      onEnd: ended.listen,
      log,

      begin: Effect.fnUntraced(function* (grant: NewGrant) {
        const now = yield* Clock.currentTimeMillis
        const id = newId(now)
        const lifetime = grant.accountId === undefined ? forgetfulTtl * 1000 : undefined
        const row = {
          id,
          account_id: grant.accountId ?? null,
          client_id: grant.clientId,
          client_name: grant.clientName ?? null,
          redirect_uri: grant.redirectUri,
          code_challenge: grant.codeChallenge,
          is_read_only: Number(grant.isReadOnly),
          ip_address: grant.ipAddress,
          user_agent: grant.userAgent ?? null,
          authorized_at: instantOf(now),
          expires_at: lifetime === undefined ? null : now + lifetime
        }
        yield* write(run(sql`INSERT INTO grants ${sql.insert(row)}`))
        if (lifetime !== undefined) {
          // The timer gets a context of its own, so that it does not keep this request alive.
          runTimer(id, Effect.delay(Effect.ignoreLogged(finish(id)), lifetime))
        }
        yield* Effect.logInfo("grant begun").pipe(Effect.annotateLogs({ grant: id }))
        return id
      }),

      isLive: (id: string) => passes.of(id).isValid,

      /** Ends all of an account's grants in the same transaction as `change`, so that no crash comes between them. */
      endAllOf: Effect.fnUntraced(function* <E>(accountId: string, change: Effect.Effect<void, E>) {
        const live = sql<{ id: string }>`SELECT id FROM grants WHERE account_id = ${accountId} AND ended_at IS NULL`
        const rows = yield* all(live).pipe(
          Effect.tap(Effect.forEach(({ id }) => endRows(id))),
          Effect.zipLeft(change),
          write
        )
        yield* passes.review
        for (const { id } of rows) yield* announce(id)
      }, Effect.uninterruptible)
    }
  })
}) {}
