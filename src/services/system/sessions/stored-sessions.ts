import * as Effect from "effect/Effect"
import { SystemDatabase } from "../../database.ts"

const MOST_SESSIONS = 100

/** All that must be remembered of a client's handshake for its session to outlive a restart. */
export interface StoredSession {
  readonly id: string
  readonly crmId: string
  readonly grantId: string
  readonly protocolVersion: string
  readonly hasForms: boolean
  readonly hasApps: boolean
  /** The least severe that the client wants to hear, if it has said. */
  readonly logLevel?: string
}

interface Row {
  readonly id: string
  readonly crm_id: string
  readonly grant_id: string
  readonly protocol_version: string
  readonly has_forms: number
  readonly has_apps: number
  readonly log_level: string | null
}

/** The sessions of clients that open one. Each ends with the grant that opened it. */
export class StoredSessions extends Effect.Service<StoredSessions>()("StoredSessions", {
  effect: Effect.gen(function* () {
    const { sql, lookUp, all, run, write } = yield* SystemDatabase

    /** A session's position is its place in the order of use. */
    const noteUse = (ids: ReadonlyArray<string>) =>
      Effect.forEach(ids, (id) =>
        run(sql`
          UPDATE mcp_sessions SET position = 1 + (
            SELECT max(position) FROM mcp_sessions others WHERE others.crm_id = mcp_sessions.crm_id)
          WHERE id = ${id}`)
      )

    return {
      /** Takes the ids in the order of their use. */
      noteUse: (ids: ReadonlyArray<string>) => write(noteUse(ids)),

      /** Returns the ids of the account's longest unused sessions, which had to make room. `used` is noted first. */
      add: Effect.fnUntraced(function* (
        { id, crmId, grantId, protocolVersion, hasForms, hasApps }: StoredSession,
        used: ReadonlyArray<string>
      ) {
        yield* noteUse(used)
        yield* run(sql`
          INSERT INTO mcp_sessions (id, crm_id, grant_id, protocol_version, has_forms, has_apps, position)
          SELECT ${id}, ${crmId}, ${grantId}, ${protocolVersion}, ${Number(hasForms)}, ${Number(hasApps)},
            coalesce(max(position), 0) + 1
          FROM mcp_sessions WHERE crm_id = ${crmId}`)
        const evicted = yield* all(sql<{ id: string }>`
          DELETE FROM mcp_sessions WHERE crm_id = ${crmId} AND position <= (
            SELECT position FROM mcp_sessions WHERE crm_id = ${crmId} ORDER BY position DESC LIMIT 1 OFFSET ${MOST_SESSIONS})
          RETURNING id`)
        return evicted.map((row) => row.id)
      }, write),

      find: (id: string) =>
        Effect.map(
          lookUp(sql<Row>`SELECT * FROM mcp_sessions WHERE id = ${id}`),
          (row): StoredSession | undefined =>
            row && {
              id,
              crmId: row.crm_id,
              grantId: row.grant_id,
              protocolVersion: row.protocol_version,
              hasForms: row.has_forms === 1,
              hasApps: row.has_apps === 1,
              logLevel: row.log_level ?? undefined
            }
        ),

      setLogLevel: (id: string, level: string) =>
        write(run(sql`UPDATE mcp_sessions SET log_level = ${level} WHERE id = ${id}`)),

      remove: (id: string) => write(run(sql`DELETE FROM mcp_sessions WHERE id = ${id}`))
    }
  })
}) {}
