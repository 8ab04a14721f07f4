import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import { digest } from "../../../formats/book.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { currentInstant } from "../store/store.ts"

/** What earlier imports did. */
export const importHistory = Effect.map(CrmDatabase, ({ sql, all, first, run }) => ({
  /** The id of the record that each of these sources came to, where it came to one. */
  idsFor: Effect.fnUntraced(function* (sources: Iterable<string>) {
    const ids = new Map<string, string>()
    yield* inChunks(
      sources,
      Effect.fnUntraced(function* (chunk) {
        const byDigest = new Map(chunk.map((source) => [digest(source), source]))
        const rows = yield* all(sql<{ digest: string; record_id: string }>`
          SELECT digest, record_id FROM import_sources WHERE digest IN ${sql.in([...byDigest.keys()])}`)
        for (const row of rows) ids.set(byDigest.get(row.digest) ?? "", row.record_id)
      })
    )
    return ids
  }),

  /** The contacts that are in the trash because their import was undone. */
  undone: Effect.map(
    all(sql<{ id: string }>`
      SELECT c.id FROM imports i JOIN imported_contacts m ON m.import_id = i.id JOIN contacts c ON c.id = m.contact_id
      WHERE i.undone_at IS NOT NULL AND c.deleted_at IS NOT NULL`),
    (rows) => new Set(rows.map(({ id }) => id))
  ),

  record: Effect.fnUntraced(function* (import_id: string, created: Iterable<string>, sources: Map<string, string>) {
    yield* run(sql`INSERT INTO imports ${sql.insert({ id: import_id, created_at: yield* currentInstant })}`)
    yield* inChunks(created, (ids) =>
      run(sql`INSERT INTO imported_contacts ${sql.insert(ids.map((contact_id) => ({ contact_id, import_id })))}`)
    )
    yield* inChunks(sources, (pairs) =>
      run(sql`
        INSERT INTO import_sources ${sql.insert(pairs.map(([source, record_id]) => ({ digest: digest(source), record_id })))}
        ON CONFLICT (digest) DO UPDATE SET record_id = excluded.record_id`)
    )
  }),

  find: (id: string) => first(sql<{ undone_at: string | null }>`SELECT undone_at FROM imports WHERE id = ${id}`),

  /** Marks an import as undone, and returns the contacts that it created and that are still live. */
  undo: Effect.fnUntraced(function* (id: string) {
    yield* run(sql`UPDATE imports SET undone_at = ${yield* currentInstant} WHERE id = ${id}`)
    const rows = yield* all(sql<{ id: string }>`
      SELECT c.id FROM imported_contacts m JOIN contacts c ON c.id = m.contact_id
      WHERE m.import_id = ${id} AND c.deleted_at IS NULL`)
    return rows.map((row) => row.id)
  })
}))
