/** Writes the SQL for a CRM's tables. Columns are spelled as for SQLite, and every key and index gains `crm` in front. */
import { CURRENT_CRM } from "../views.ts"

/** Text sorts by its bytes, as in SQLite, whatever the server's locale. */
const TYPES: Readonly<Record<string, string>> = {
  TEXT: 'text COLLATE "C"',
  INTEGER: "bigint",
  REAL: "double precision",
  BLOB: "bytea"
}

const typed = (columns: string) => columns.replace(/\b(TEXT|INTEGER|REAL|BLOB)\b/g, (type) => TYPES[type] ?? type)

const REFERENCE = /(\w+)( \w+(?: NOT NULL)?) REFERENCES (\w+) \((\w+)\)( ON DELETE CASCADE)?/g
const OWN_REFERENCE = "$1$2, FOREIGN KEY (crm, $1) REFERENCES mob_shared.$3 (crm, $4)$5 DEFERRABLE"

export const CRM_COLUMN = `crm int NOT NULL DEFAULT ${CURRENT_CRM}`

/** `REFERENCES` comes last in its column. With an empty `key`, each CRM has one row at most. */
export const table = (name: string, columns: string, key = "id") => `
  CREATE TABLE mob_shared.${name} (
    ${CRM_COLUMN}, ${typed(columns.replace(REFERENCE, OWN_REFERENCE))}, PRIMARY KEY (crm${key && `, ${key}`})
  );`

const indexOfKind = (kind: string) => (table: string, columns: string, where?: string) =>
  `CREATE ${kind} ON mob_shared.${table} (crm, ${columns}) ${where === undefined ? "" : `WHERE ${where}`};`

export const index = indexOfKind("INDEX")
export const unique = indexOfKind("UNIQUE INDEX")

/** The table of a kind of record, with its id and its stamps. */
export const records = (name: string, columns: string) =>
  table(name, `id TEXT, ${columns}, created_at TEXT NOT NULL, updated_at TEXT NOT NULL, deleted_at TEXT`)

export const KEPT = "deleted_at IS NULL"

export const CONTACT = "contact_id TEXT NOT NULL REFERENCES contacts (id)"

/** Records that each belong to a contact. */
export const contactsOwn = (name: string, columns: string, order = "id") =>
  records(name, `${CONTACT}, ${columns}`) + index(name, `contact_id, ${order}`)

type Side = readonly [column: string, table: string]

/** A record's ordered list of others. */
export const links = (name: string, [own, owners]: Side, [other, others]: Side) =>
  table(
    name,
    `${own} TEXT REFERENCES ${owners} (id) ON DELETE CASCADE, ${other} TEXT REFERENCES ${others} (id), position INTEGER NOT NULL`,
    `${own}, ${other}`
  ) + index(name, `${other}, ${own}`)

/** A table of the system's, which has no `crm` column and no view. Its keys are among its columns. */
export const systemTable = (name: string, columns: string) => `CREATE TABLE ${name} (${typed(columns)});`
