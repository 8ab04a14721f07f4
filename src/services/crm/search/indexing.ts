import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { type Document, ENTITY_TYPES, type EntityType, indexedText, namesOf } from "../../../domain/search/documents.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import type { Edit } from "../store/journal.ts"
import { documentReader, SOURCES } from "./sources.ts"

/** The kinds whose text counts as their contact's. */
const DETAILS = new Set(["contact_method", "address", "custom_field", "food_preferences"])
const RECORD_TYPES = ENTITY_TYPES.filter((type) => type !== "contact")

const entryOf = (document: Document) => ({
  facts: {
    entity_type: document.entity_type,
    id: document.id,
    state: document.state,
    contact_ids: document.subjects.map(({ id }) => id).join(" "),
    names: namesOf(document).join(" ")
  },
  text: indexedText(document)
})
type Entry = ReturnType<typeof entryOf>
type Indexed = { readonly number: number } & Entry["facts"] & Entry["text"]

const agrees = (known: Readonly<Record<string, unknown>>, values: object) =>
  Object.entries(values).every(([column, value]) => known[column] === value)

/** Keeps the search index in line with the records. Contacts have the negative numbers in it, so they can be read apart. */
export class SearchIndex extends Effect.Service<SearchIndex>()("SearchIndex", {
  effect: Effect.gen(function* () {
    const { sql, all, first, run } = yield* CrmDatabase
    const read = yield* documentReader

    // FTS5 ignores a rowid that is bound as a float, and writes a segment whenever one is lower than the last.
    const insertText = (rows: ReadonlyArray<readonly [number, Entry]>) =>
      rows.length === 0
        ? Effect.void
        : run(
            sql`INSERT INTO search_index ${sql.insert(
              rows.toSorted(([a], [b]) => a - b).map(([number, { text }]) => ({ rowid: BigInt(number), ...text }))
            )}`
          )

    const remove = (table: string, numbers: ReadonlyArray<number>) =>
      numbers.length === 0
        ? Effect.void
        : run(sql`DELETE FROM ${sql.literal(table)} WHERE rowid IN ${sql.in(numbers.map(BigInt))}`)

    const firstOfNewNumbers = (type: EntityType, count: number) =>
      Effect.map(
        first(sql<{ edge: number | null }>`
          SELECT ${sql.literal(type === "contact" ? "min" : "max")}(number) AS edge FROM search_documents`),
        (row) => (type === "contact" ? Math.min(row?.edge ?? 0, 0) - count : Math.max(row?.edge ?? 0, 0) + 1)
      )

    /** Writes only what differs. Returns the ids of those already known whose name or state has changed. */
    const refreshChunk = Effect.fnUntraced(function* (type: EntityType, ids: ReadonlyArray<string>) {
      const entries = new Map((yield* read(type, ids)).map((document) => [document.id, entryOf(document)]))
      const known = yield* all(sql<Indexed>`
        SELECT d.*, i.name, i.heading, i.body, i.marks FROM search_documents d CROSS JOIN search_index i
        WHERE d.id IN ${sql.in(ids)} AND d.entity_type = ${type} AND i.rowid = d.number`)
      const staleIn = (part: keyof Entry) =>
        known.filter((old) => {
          const entry = entries.get(old.id)
          return entry === undefined || !agrees(old, entry[part])
        })
      const stale = { facts: staleIn("facts"), text: staleIn("text") }
      const knownIds = new Set(known.map(({ id }) => id))
      const fresh = [...entries.values()].filter(({ facts }) => !knownIds.has(facts.id))
      const start = fresh.length === 0 ? 0 : yield* firstOfNewNumbers(type, fresh.length)
      const toWrite = (part: keyof Entry) => [
        ...stale[part].flatMap(({ id, number }) =>
          Arr.fromNullable(entries.get(id)).map((entry) => [number, entry] as const)
        ),
        ...fresh.map((entry, index) => [start + index, entry] as const)
      ]

      yield* remove(
        "search_documents",
        stale.facts.map(({ number }) => number)
      )
      yield* remove(
        "search_index",
        stale.text.map(({ number }) => number)
      )
      const facts = toWrite("facts").map(([number, entry]) => ({ number, ...entry.facts }))
      if (facts.length > 0) yield* run(sql`INSERT INTO search_documents ${sql.insert(facts)}`)
      yield* insertText(toWrite("text"))
      const isRenamed = (old: Indexed) => old.name !== entries.get(old.id)?.text.name
      return [...stale.facts, ...stale.text.filter(isRenamed)].map(({ id }) => id)
    })

    const refresh = (type: EntityType, ids: ReadonlyArray<string>) =>
      Effect.map(
        inChunks(new Set(ids), (chunk) => refreshChunk(type, chunk)),
        Arr.flatten
      )

    /** The `wanted` column of the rows that have one of `ids` in `column`. */
    const lookUp = (table: string, wanted: string, column: string, ids: ReadonlyArray<string>) =>
      Effect.map(
        inChunks(ids, (chunk) =>
          all(
            sql<{ id: string }>`SELECT ${sql(wanted)} AS id FROM ${sql(table)} WHERE ${sql(column)} IN ${sql.in(chunk)}`
          )
        ),
        (chunks) => chunks.flat().map(({ id }) => id)
      )

    const recordsOf = Effect.fnUntraced(function* (type: EntityType, contactIds: ReadonlyArray<string>) {
      const { table, owners, link } = SOURCES[type]
      const owned = yield* Effect.forEach(owners, (column) => lookUp(table, "id", column, contactIds))
      return [...owned.flat(), ...(link ? yield* lookUp(...link, "contact_id", contactIds) : [])]
    })

    return {
      follow: Effect.fnUntraced(function* (changes: ReadonlyArray<Edit>) {
        const byKind = Arr.groupBy(changes, ({ kind }) => (DETAILS.has(kind) ? "detail" : kind))
        const changed = (kind: string) => byKind[kind]?.map(({ id }) => id) ?? []
        const contacts = [
          ...changed("contact"),
          ...(byKind.detail?.flatMap(({ contactIds }) => contactIds) ?? []),
          ...(byKind.tag ? yield* lookUp("contact_tags", "contact_id", "tag_id", changed("tag")) : [])
        ]
        // A record is hidden with its contact, and answers to their name.
        const altered = contacts.length === 0 ? [] : yield* refresh("contact", contacts)
        for (const type of RECORD_TYPES) {
          const ids = [
            ...changed(type),
            ...(altered.length === 0 ? [] : yield* recordsOf(type, altered)),
            ...(type === "activity" && byKind.activity_type
              ? yield* lookUp("activities", "id", "activity_type_id", changed("activity_type"))
              : [])
          ]
          if (ids.length > 0) yield* refresh(type, ids)
        }
      }),

      /** Makes the index anew from the records. */
      rebuild: Effect.gen(function* () {
        yield* run(sql`DELETE FROM search_documents`)
        yield* run(sql`DELETE FROM search_index`)
        for (const type of ENTITY_TYPES) {
          const rows = yield* all(sql<{ id: string }>`SELECT id FROM ${sql(SOURCES[type].table)} ORDER BY id`)
          yield* refresh(
            type,
            rows.map(({ id }) => id)
          )
        }
      })
    }
  })
}) {}
