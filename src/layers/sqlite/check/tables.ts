import * as Arr from "effect/Array"
import * as Predicate from "effect/Predicate"
import { createHash, hash } from "node:crypto"
import { type File, quoted, textsOf, unlessDamaged } from "./file.ts"

/** Tables that hold nothing of their own. `Upkeep.rebuild` fills them from the records. */
export const isDerived = (table: string) =>
  table.startsWith("search_") || ["contact_keys", "totals", "total_shares"].includes(table)

export const tablesOf = (file: File) =>
  textsOf(file, "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite_%' ORDER BY name")

export const recordTablesOf = (file: File) => tablesOf(file).filter((table) => !isDerived(table))

const rowsOf = (file: File, query: string) => file.prepare(query).raw().iterate()

/** JSON would spell out each byte of a photo. */
const textOfRow = (row: unknown) =>
  JSON.stringify(Arr.ensure(row).map((cell) => (cell instanceof Uint8Array ? hash("sha1", cell) : cell)))

/** A table without rowids is kept in its primary key's index, which the schema does not list. */
const ownIndexOf = (file: File, table: string): string | undefined =>
  textsOf(file, "SELECT name FROM pragma_index_list(?) WHERE name NOT IN (SELECT name FROM sqlite_schema)", table)[0]

/** Reads the table's own pages, and no other index. */
const ownRowsOf = (file: File, table: string) => {
  const own = ownIndexOf(file, table)
  return rowsOf(
    file,
    `SELECT * FROM ${quoted(table)} ${own === undefined ? "NOT INDEXED" : `INDEXED BY ${quoted(own)}`}`
  )
}

/** How many rows each of the table's other indexes knows of, if it can be read. */
const indexedCountsOf = (file: File, table: string) =>
  textsOf(file, "SELECT name FROM pragma_index_list(?) WHERE NOT partial", table)
    .filter((index) => index !== ownIndexOf(file, table))
    .map((index) => {
      const [column = ""] = textsOf(file, "SELECT name FROM pragma_index_info(?)", index)
      const count = `SELECT count(coalesce(${quoted(column)}, 0)) FROM ${quoted(table)} INDEXED BY ${quoted(index)}`
      return unlessDamaged(() => Number(textsOf(file, count)[0]))
    })
    .filter(Predicate.isNumber)

/** Not so if a page of them cannot be read, or a table's indexes agree that some are gone. */
export const areRecordsWhole = (file: File): boolean => {
  const isWhole = (table: string) => {
    let count = 0
    for (const rows = ownRowsOf(file, table); !rows.next().done;) count++
    const indexed = indexedCountsOf(file, table)
    return indexed.length === 0 || count >= Math.min(...indexed)
  }
  return unlessDamaged(() => recordTablesOf(file).every(isWhole)) === true
}

export const digestOfRecords = (file: File): string => {
  const digest = createHash("sha256")
  for (const table of recordTablesOf(file)) for (const row of ownRowsOf(file, table)) digest.update(textOfRow(row))
  return digest.digest("hex")
}

/** The search tables number their entries anew when they are rebuilt, so an entry is known by its record instead. */
const contentQuery = (file: File, table: string) => {
  const columns = textsOf(file, "SELECT name FROM pragma_table_info(?)", table)
  const isSearch = table.startsWith("search_")
  const content = columns
    .filter((name) => name !== (isSearch ? "number" : "updated_at"))
    .map((name) => `t.${quoted(name)}`)
  if (!isSearch) return `SELECT ${content.join()} FROM ${quoted(table)} t`
  return `SELECT d.entity_type, d.id, ${content.join()} FROM ${quoted(table)} t
    LEFT JOIN search_documents d ON d.number = t.${columns.includes("number") ? "number" : "rowid"}`
}

/** Tables that FTS5 makes for itself. SQLite's integrity check compares them with `search_index`. */
export const isFtsOwn = (table: string) => table.startsWith("search_index_")

export type Contents = ReadonlyMap<string, ReadonlySet<string>>

/** For each of a CRM's tables, a short digest of each row. */
export const contentsOf = (file: File): Contents =>
  new Map(
    tablesOf(file)
      .filter((table) => !isFtsOwn(table) && table !== "search_tokens")
      .map((table) => [
        table,
        new Set(Array.from(rowsOf(file, contentQuery(file, table)), (row) => hash("sha1", textOfRow(row), "base64")))
      ])
  )
