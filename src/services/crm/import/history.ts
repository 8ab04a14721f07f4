import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import { digest } from "../../../formats/book.ts"
import { inChunks, inChunksOffHeap } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import type { Plan } from "./plan.ts"

/** What earlier imports did. */
export const importHistory = Effect.map(CrmDatabase, ({ sql, all, first, run }) => ({
  isEmpty: Effect.map(first(sql`SELECT 1 FROM import_sources LIMIT 1`), (row) => row === undefined),

  /** The id of the record that each of these sources came to, where it came to one. */
  idsFor: Effect.fnUntraced(function* (sources: Iterable<string>) {
    const ids = new Map<string, string>()
    yield* inChunks(
      sources,
      Effect.fnUntraced(function* (chunk) {
        const byDigest = new Map(chunk.map((source) => [digest(source), source]))
        const rows = yield* all(sql<{ digest: string; record_id: string }>`
          SELECT digest, record_id FROM import_sources s WHERE digest IN ${sql.in([...byDigest.keys()])}
            AND NOT EXISTS (SELECT 1 FROM imports i WHERE i.id = s.import_id AND i.deleted_at IS NOT NULL)`)
        for (const row of rows) ids.set(byDigest.get(row.digest) ?? "", row.record_id)
      })
    )
    return ids
  }),

  /** Tells whether a record is in the trash because its import was undone. */
  isUndone: Effect.map(
    all(sql<{ mark: string }>`
      SELECT deleted_at AS mark FROM imports WHERE deleted_at IS NOT NULL
      UNION ALL SELECT c.id FROM imports i JOIN imported_contacts m ON m.import_id = i.id JOIN contacts c ON c.id = m.contact_id
        WHERE i.deleted_at IS NOT NULL AND c.deleted_at IS NOT NULL`),
    (rows) => {
      const marks = new Set<string | undefined>(rows.map(({ mark }) => mark))
      return ({ id, deleted_at }: { readonly id: string; readonly deleted_at?: string }) =>
        marks.has(id) || marks.has(deleted_at)
    }
  ),

  record: Effect.fnUntraced(function* (import_id: string, { created, sources }: Plan) {
    yield* inChunks(created, (ids) =>
      run(sql`INSERT INTO imported_contacts ${sql.insert(ids.map((contact_id) => ({ contact_id, import_id })))}`)
    )
    yield* inChunksOffHeap(sources, (pairs) => {
      const rows = pairs.map(([source, record_id]) => ({ digest: digest(source), record_id, import_id }))
      return Effect.zipRight(
        run(sql`DELETE FROM import_sources WHERE digest IN ${sql.in(rows.map((row) => row.digest))}`),
        run(sql`INSERT INTO import_sources ${sql.insert(rows)}`)
      )
    })
  })
}))
