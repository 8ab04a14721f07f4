/** What the index knows of each record besides its words: whom it concerns, and whether it is in sight. */
import * as Effect from "effect/Effect"
import type { Document, IndexedType } from "../../../domain/search/documents.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import type { Written } from "./text-index.ts"

/** A row of `search_documents`. Contacts have the negative numbers, so that they can be read apart. */
export interface Entry extends Written {
  readonly entity_type: IndexedType
  readonly id: string
  readonly state: Document["state"]
  readonly contact_ids: string
  readonly names: string
  /** Of the text that was indexed, which need not be split into words again while this is the same. */
  readonly digest: string
}

const subjectsOf = ({ number, contact_ids }: Entry) =>
  number < 0 || contact_ids === ""
    ? []
    : [...new Set(contact_ids.split(" "))].map((contact_id) => ({ contact_id, number }))

export const entryStore = Effect.map(CrmDatabase, ({ sql, all, first, run }) => ({
  find: (type: IndexedType, ids: ReadonlyArray<string>) =>
    all(sql<Entry>`SELECT * FROM search_documents WHERE id IN ${sql.in(ids)} AND entity_type = ${type}`),

  /** The records that concern these contacts. */
  about: (contactIds: ReadonlyArray<string>) =>
    all(sql<Pick<Entry, "entity_type" | "id">>`
      SELECT d.entity_type, d.id FROM search_subjects s CROSS JOIN search_documents d
      WHERE s.contact_id IN ${sql.in(contactIds)} AND d.number = s.number`),

  firstOfNewNumbers: (type: IndexedType, count: number) =>
    Effect.map(
      first(sql<{ edge: number | null }>`
        SELECT ${sql.literal(type === "contact" ? "min" : "max")}(number) AS edge FROM search_documents`),
      (row) => (type === "contact" ? Math.min(row?.edge ?? 0, 0) - count : Math.max(row?.edge ?? 0, 0) + 1)
    ),

  replace: Effect.fnUntraced(function* (stale: ReadonlyArray<Entry>, fresh: ReadonlyArray<Entry>) {
    yield* inChunks(stale, (chunk) =>
      run(sql`DELETE FROM search_documents WHERE number IN ${sql.in(chunk.map(({ number }) => number))}`)
    )
    yield* inChunks(stale.flatMap(subjectsOf), (chunk) =>
      run(
        sql`DELETE FROM search_subjects WHERE ${sql.or(chunk.map(({ contact_id, number }) => sql`contact_id = ${contact_id} AND number = ${number}`))}`
      )
    )
    yield* inChunks(fresh, (chunk) =>
      run(sql`INSERT INTO search_documents ${sql.insert(chunk.map((row) => ({ ...row })))}`)
    )
    yield* inChunks(fresh.flatMap(subjectsOf), (chunk) => run(sql`INSERT INTO search_subjects ${sql.insert(chunk)}`))
  }),

  clear: Effect.zipRight(run(sql`DELETE FROM search_documents`), run(sql`DELETE FROM search_subjects`))
}))
