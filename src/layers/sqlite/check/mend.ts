/**
 * Gives a damaged file new indexes and empty derived tables. SQLite cannot drop what it cannot read, so these are struck
 * from the schema instead, and their pages left behind until a VACUUM. It is one transaction in the file itself: a copy
 * put in its place would lose what a running server writes meanwhile.
 */
import * as Effect from "effect/Effect"
import { StorageError } from "../../../domain/errors.ts"
import { type File, quoted, unlessDamaged, withFile } from "./file.ts"
import { complaintsOf } from "./findings.ts"
import { areRecordsWhole, digestOfRecords, isDerived, isFtsOwn, recordTablesOf, tablesOf } from "./tables.ts"

interface Entry {
  readonly type: string
  readonly name: string
  readonly tbl_name: string
  /** An index that a table's own constraint makes has none. */
  readonly sql: string | null
}

const editingSchema = (file: File, edit: () => void) => {
  file.pragma("writable_schema = ON")
  edit()
  file.pragma("writable_schema = RESET")
}

const strike = (file: File, name: string) => file.prepare("DELETE FROM sqlite_schema WHERE name = ?").run(name)

/** An index that cannot be made by a statement of its own takes over the empty page of a new table. */
const restart = (file: File, index: string) => {
  file.exec("CREATE TABLE spare_page (key PRIMARY KEY) WITHOUT ROWID")
  editingSchema(file, () => {
    const spare = "SELECT rootpage FROM sqlite_schema WHERE name = 'spare_page'"
    file.prepare(`UPDATE sqlite_schema SET rootpage = (${spare}) WHERE name = ?`).run(index)
    strike(file, "spare_page")
  })
  file.exec(`REINDEX ${quoted(index)}`)
}

const renewIndexes = (file: File) => {
  const entries = file
    .prepare<[], Entry>("SELECT type, name, tbl_name, sql FROM sqlite_schema ORDER BY type = 'index', rowid")
    .all()
  const remade = entries.filter(({ type, tbl_name, sql }) => isDerived(tbl_name) || (type === "index" && sql !== null))
  editingSchema(file, () => remade.forEach(({ name }) => strike(file, name)))
  for (const { name, sql } of remade) if (sql !== null && !isFtsOwn(name)) file.exec(sql)
  for (const entry of entries) if (entry.type === "index" && !remade.includes(entry)) restart(file, entry.name)
}

/** Whoever opens the CRM next fills the derived tables, even if this process gets no further. */
const markForRebuilding = (file: File) => {
  const tables = tablesOf(file)
  if (tables.includes("upkeep")) file.exec("UPDATE upkeep SET derived_version = 0")
  if (tables.includes("search_index"))
    file.exec("INSERT INTO search_index (search_index, rank) VALUES ('secure-delete', 1)")
}

const mendFile = (file: File) => {
  file.unsafeMode(true).exec("PRAGMA secure_delete = ON; PRAGMA synchronous = FULL; PRAGMA foreign_keys = OFF")
  // A transaction that has met damage may write no more, so looking for it takes one of its own.
  if (!areRecordsWhole(file.exec("BEGIN"))) return false
  const isFreeListDamaged = complaintsOf(file).some((line) => /freelist/i.test(line))
  if (file.inTransaction) file.exec("ROLLBACK")
  // New pages come from that list, which only a VACUUM can mend.
  if (isFreeListDamaged) file.exec("VACUUM")

  const before = digestOfRecords(file.exec("BEGIN IMMEDIATE"))
  renewIndexes(file)
  const isSound = recordTablesOf(file).every((table) => complaintsOf(file, table).length === 0)
  if (!isSound || digestOfRecords(file) !== before) return false
  markForRebuilding(file)
  file.exec("COMMIT; VACUUM; PRAGMA wal_checkpoint(TRUNCATE)")
  return true
}

/** It commits only if every record reads exactly as before. Otherwise closing the file rolls it back. */
export const mend = (path: string) =>
  Effect.flatMap(
    withFile(path, (file) => unlessDamaged(() => mendFile(file))),
    (outcome) => (outcome === true ? Effect.void : new StorageError({ reason: "damaged" }))
  )
