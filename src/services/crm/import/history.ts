import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import { digest } from "../../../formats/book.ts"
import { CHUNK_ROWS, giveWayInTime, inChunks, inChunksOffHeap } from "../../chunks.ts"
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

  contactIdsOf: Effect.fnUntraced(function* (import_id: string) {
    const ids: Array<string> = []
    for (let isMore = true; isMore; yield* giveWayInTime) {
      const page = yield* all(sql<{ contact_id: string }>`
        SELECT contact_id FROM imported_contacts WHERE import_id = ${import_id} AND contact_id > ${ids.at(-1) ?? ""}
        ORDER BY contact_id LIMIT ${CHUNK_ROWS}`)
      ids.push(...page.map(({ contact_id }) => contact_id))
      isMore = page.length === CHUNK_ROWS
    }
    return ids
  }),

  /** The ids of those among these records that are in the trash because their import was undone. */
  undoneAmong: Effect.fnUntraced(function* (
    records: ReadonlyArray<{ readonly id: string; readonly deleted_at?: string }>
  ) {
    const trashed = records.filter(({ deleted_at }) => deleted_at !== undefined)
    const pages = yield* inChunks(trashed, (some) =>
      all(sql<{ mark: string }>`
        SELECT deleted_at AS mark FROM imports WHERE deleted_at IS NOT NULL
        UNION ALL SELECT m.contact_id FROM imported_contacts m
          WHERE m.contact_id IN ${sql.in(some.map(({ id }) => id))}
            AND EXISTS (SELECT 1 FROM imports i WHERE i.id = m.import_id AND i.deleted_at IS NOT NULL)`)
    )
    const marks = new Set<string | undefined>(pages.flat().map(({ mark }) => mark))
    return new Set(trashed.flatMap(({ id, deleted_at }) => (marks.has(id) || marks.has(deleted_at) ? id : [])))
  }),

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
