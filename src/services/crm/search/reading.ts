/** Reads records as search sees them, by what `sources.ts` says of each kind. */
import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import * as Record from "effect/Record"
import { describeRelationship } from "../../../domain/records/relationship.ts"
import { BETWEEN_FIELDS, type Document, type IndexedType, type Subject } from "../../../domain/search/documents.ts"
import { bytesOfColumns, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { joined, type Source, SOURCES } from "./sources.ts"

/** Whom a record concerns, and whether it is in sight. */
export type Standing = Pick<Document, "id" | "subjects" | "state">

/** Only a contact with a great many details has more text than this. A row of the index is written in one step. */
const MOST_SEARCHED_CHARACTERS = 200_000

/** A line for each contact: the id, 1 if they are deleted, and the name. */
const SUBJECT = "c.id || CASE WHEN c.deleted_at IS NULL THEN ' 0 ' ELSE ' 1 ' END || replace(c.name, '\n', ' ')"
const subjectsIn = (lines: string | null): Array<Subject> =>
  (lines?.split("\n") ?? []).map((line) => {
    const [id = "", gone, ...name] = line.split(" ")
    return { id, name: name.join(" "), isDeleted: gone === "1" }
  })

interface StandingRow {
  readonly id: string
  readonly owners: string | null
  readonly linked: string | null
  readonly deleted_at: string | null
}

interface DocumentRow extends StandingRow {
  readonly title: string
  readonly heading: string | null
  readonly body: string | null
  readonly label_ids: string | null
  readonly labels: string | null
  readonly date: string | null
  readonly status: string | null
}

const selectsOf = (source: Source) => {
  const { table, heading = "NULL", title = heading, body, labels, owners, link, where = "TRUE" } = source
  const eachOwner = owners.map((column) => `(SELECT ${SUBJECT} FROM contacts c WHERE c.id = r.${column})`)
  const linked =
    link &&
    `(SELECT string_agg(${SUBJECT}, '\n' ORDER BY l.position)
      FROM ${link[0]} l JOIN contacts c ON c.id = l.contact_id WHERE l.${link[1]} = r.id)`
  const standing = `r.id, r.deleted_at, ${joined("\n", "NULL", ...eachOwner)} AS owners, ${linked ?? "NULL"} AS linked`
  const text = `${title} AS title, ${heading} AS heading, ${labels?.ids ?? "NULL"} AS label_ids, ${labels?.names ?? "NULL"} AS labels,
    substr(${joined(BETWEEN_FIELDS, "NULL", ...body)}, 1, ${MOST_SEARCHED_CHARACTERS}) AS body`
  const facts = `${source.date ?? "NULL"} AS date, ${source.status ?? "NULL"} AS status`
  const select = (columns: string) => `SELECT ${columns} FROM ${table} r WHERE ${where}`
  return {
    standings: select(standing),
    documents: select(`${standing}, ${text}, ${facts}`),
    sizes: select(`r.id, ${bytesOfColumns([heading, ...body])} AS bytes`)
  }
}
const SELECTS = Record.map(SOURCES, selectsOf)

const standingOf = (row: StandingRow, owners = subjectsIn(row.owners)): Standing => {
  const subjects = [...owners, ...subjectsIn(row.linked)]
  const isHidden =
    owners.some((owner) => owner.isDeleted) || (subjects.length > 0 && subjects.every((one) => one.isDeleted))
  return { id: row.id, subjects, state: row.deleted_at !== null ? "deleted" : isHidden ? "hidden" : "live" }
}

const documentOf = (entity_type: IndexedType, row: DocumentRow): Document => {
  const itself = { id: row.id, name: row.title, isDeleted: row.deleted_at !== null }
  const { id, subjects, state } = standingOf(row, entity_type === "contact" ? [itself] : undefined)
  const [from, to] = subjects
  return {
    id,
    subjects,
    state,
    entity_type,
    title:
      entity_type === "relationship" ? describeRelationship(from?.name ?? "", row.title, to?.name ?? "") : row.title,
    heading: row.heading ?? "",
    body: row.body ?? "",
    labels: { ids: row.label_ids?.split(" ") ?? [], names: row.labels ?? "" },
    date: row.date,
    status: row.status
  }
}

/** Each reads records of one type by their ids, the trash included. */
export const documentReader = Effect.map(CrmDatabase, ({ sql, all }) => {
  const rowsOf = <Row extends object>(select: string, ids: ReadonlyArray<string>) =>
    all(sql<Row>`${sql.literal(select)} AND r.id IN ${sql.in(ids)} ORDER BY r.id`)

  return {
    read: (type: IndexedType, ids: ReadonlyArray<string>) =>
      Effect.map(rowsOf<DocumentRow>(SELECTS[type].documents, ids), (rows) => rows.map((row) => documentOf(type, row))),

    standings: (type: IndexedType, ids: ReadonlyArray<string>) =>
      Effect.map(rowsOf<StandingRow>(SELECTS[type].standings, ids), (rows) => rows.map((row) => standingOf(row))),

    /** Works through the ids of as many records at a time as have a statement's worth of text. */
    inPortions: <A>(type: IndexedType, ids: Iterable<string>, work: (ids: Array<string>) => Effect.Effect<A>) =>
      Effect.map(
        inChunks(
          ids,
          Effect.fnUntraced(function* (chunk) {
            const sizes =
              chunk.length === 1 ? [] : yield* rowsOf<{ id: string; bytes: number }>(SELECTS[type].sizes, chunk)
            const bytesById = new Map(sizes.map(({ id, bytes }) => [id, bytes]))
            return yield* inChunks(chunk, work, (id) => bytesById.get(id) ?? 0)
          })
        ),
        (chunks) => chunks.flatMap((results) => results)
      )
  }
})
