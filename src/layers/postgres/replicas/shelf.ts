import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Scope from "effect/Scope"
import { Copies } from "../../../services/copies.ts"
import { SystemDatabase } from "../../../services/database.ts"
import { bothOf, CurrentPass } from "../../../services/pass.ts"
import { everyMinute } from "../../../services/recurring.ts"
import { type Compartment, Shelf, type ShelfRules } from "../../../services/shelf.ts"
import { Passes } from "../../../services/system/passes.ts"
import { Postgres } from "../postgres.ts"
import { ownConnection, reaching } from "./own-connection.ts"

const PIECE_BYTES = 2 ** 20

/** Each takes a connection. */
const MOST_LOCKS = 8

interface Row {
  readonly crm_id: string
  readonly pass_id: string
  readonly copy_pass_id: string
  readonly label: string
  readonly size: number
}

/**
 * Files in rows, which erasing deletes along with the CRM's copy pass. No statement takes the system's lock: nobody
 * knows a file's key until all of it is there.
 */
export const SharedShelf = Layer.scoped(
  Shelf,
  Effect.gen(function* () {
    const { sql, lookUp } = yield* SystemDatabase
    const { directUrl } = yield* Postgres
    const passes = yield* Passes
    const locks = yield* Effect.makeSemaphore(MOST_LOCKS)

    yield* everyMinute(
      Effect.flatMap(Clock.currentTimeMillis, (now) => lookUp(sql`DELETE FROM shelf WHERE expires_at <= ${now}`))
    )

    const writeBytes = Effect.fnUntraced(function* (key: string, bytes: Uint8Array) {
      for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
        yield* lookUp(sql`
            INSERT INTO shelf_pieces (key, start, bytes)
            SELECT key, ${start}, ${bytes.subarray(start, start + PIECE_BYTES)} FROM shelf WHERE key = ${key} FOR KEY SHARE`)
      }
    })

    /** Nothing, if the file is dropped meanwhile. */
    const readBytes = Effect.fnUntraced(function* (key: string, size: number) {
      const bytes = new Uint8Array(size)
      for (let start = 0; start < size; start += PIECE_BYTES) {
        const piece = yield* lookUp(
          sql<{ bytes: Uint8Array }>`SELECT bytes FROM shelf_pieces WHERE key = ${key} AND start = ${start}`
        )
        if (piece === undefined) return undefined
        bytes.set(piece.bytes, start)
      }
      return bytes
    })

    /** Not a lock on the row, for which an erasure would wait while it held the CRM that the work is waiting for. */
    const lock = (key: string) =>
      Effect.flatMap(ownConnection(directUrl), ({ client }) =>
        reaching(() => client.query("SELECT pg_advisory_lock(hashtextextended($1, 0))", [key]))
      )

    const compartment = ({ use, lifeMillis, mostForCrm }: ShelfRules): Compartment => ({
      put: Effect.fnUntraced(function* (key, { crmId, label, bytes }) {
        const [pass, copyPass] = [yield* CurrentPass, yield* (yield* Copies).pass]
        const expiresAt = (yield* Clock.currentTimeMillis) + lifeMillis
        yield* lookUp(sql`
            INSERT INTO shelf (key, use, crm_id, pass_id, copy_pass_id, label, size, expires_at)
            SELECT ${key}, ${use}, crm_id, ${pass.id}, id, ${label}, ${bytes.length}, ${expiresAt}
            FROM copy_passes WHERE id = ${copyPass.id} FOR KEY SHARE`)
        yield* lookUp(sql`
            DELETE FROM shelf WHERE key IN (
              SELECT key FROM shelf WHERE crm_id = ${crmId} AND use = ${use} ORDER BY number DESC OFFSET ${mostForCrm})`)
        yield* writeBytes(key, bytes)
      }),

      find: Effect.fnUntraced(function* (key) {
        const now = yield* Clock.currentTimeMillis
        const row = yield* lookUp(
          sql<Row>`SELECT * FROM shelf WHERE key = ${key} AND use = ${use} AND expires_at > ${now}`
        )
        if (row === undefined) return undefined
        const pass = bothOf(passes.of(row.pass_id), passes.of(row.copy_pass_id))
        const bytes = (yield* pass.isValid) ? yield* readBytes(key, row.size) : undefined
        return bytes && { crmId: row.crm_id, label: row.label, bytes, pass }
      }),

      empty: (key, label) =>
        Effect.asVoid(
          lookUp(sql`
              WITH emptied AS (UPDATE shelf SET label = ${label}, size = 0 WHERE key = ${key} RETURNING key)
              DELETE FROM shelf_pieces WHERE key IN (SELECT key FROM emptied)`)
        ),

      clear: (crmId) => Effect.asVoid(lookUp(sql`DELETE FROM shelf WHERE crm_id = ${crmId} AND use = ${use}`)),

      exclusively: (key, work) =>
        locks.withPermits(1)(Effect.scopedWith((scope) => Effect.zipRight(Scope.extend(lock(key), scope), work)))
    })

    return { compartment }
  })
)
