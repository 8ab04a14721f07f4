/** How a kind of record lies in its table. In every query the table is called `r`. */
import * as Predicate from "effect/Predicate"
import type { Kind, Outline, Shown, Stored } from "../../../domain/schema/kind.ts"
import { bytesOfColumns } from "../../chunks.ts"

export type Row = Readonly<Record<string, unknown>>

export const fieldOf = (record: unknown, field: string): unknown =>
  Predicate.isObject(record) ? Reflect.get(record, field) : undefined

const toCell = (value: unknown) =>
  typeof value === "boolean" ? Number(value) : Array.isArray(value) ? JSON.stringify(value) : (value ?? null)

export const contactIsLive = (column: string) =>
  `NOT EXISTS (SELECT 1 FROM contacts gone WHERE gone.id = ${column} AND gone.deleted_at IS NOT NULL)`

/** The same for many rows at once: the deleted are read once, instead of each row's contact being looked up. */
export const contactsAreLive = (column: string) =>
  `coalesce(${column}, '') NOT IN (SELECT id FROM contacts WHERE deleted_at IS NOT NULL)`

const describe = (kind: Outline) => {
  const { link, shape } = kind
  const fields = ["id", ...Object.keys(shape.properties), "created_at", "updated_at", "deleted_at"]
  const columns = fields.filter((field) => field !== link?.field)
  const texts = columns.filter((column) => shape.properties[column]?.limit !== undefined)
  const hasContact = kind.contactFields.includes("contact_id")
  const contactLink = link?.otherColumn === "contact_id" ? link : undefined
  // A record is its contacts' own, except that a contact does not belong to whoever introduced them.
  const ownerFields = hasContact ? kind.contactFields : []

  const selected = columns.map((column) => `r.${column}`)
  if (hasContact) selected.push("(SELECT name FROM contacts WHERE id = r.contact_id) AS contact_name")
  if (link) {
    selected.push(`(SELECT string_agg(${link.otherColumn}, ' ' ORDER BY position) FROM ${link.table}
      WHERE ${link.ownColumn} = r.id) AS ${link.field}`)
  }

  const hasLiveLink: Array<string> = []
  if (contactLink && !hasContact) {
    const { table, ownColumn } = contactLink
    hasLiveLink.push(`r.id NOT IN (
      SELECT l.${ownColumn} FROM contacts c CROSS JOIN ${table} l
      WHERE c.deleted_at IS NOT NULL AND l.contact_id = c.id AND NOT EXISTS (
        SELECT 1 FROM ${table} other WHERE other.${ownColumn} = l.${ownColumn} AND ${contactIsLive("other.contact_id")}))`)
  }

  const visibilityBy = (isLive: (column: string) => string) => [
    ...ownerFields.map((field) => isLive(`r.${field}`)),
    ...hasLiveLink
  ]

  return {
    columns,
    /** SQL for about how much text a row has. */
    bytes: bytesOfColumns(["''", ...texts.map((column) => `r.${column}`)]),
    selectList: selected.join(", "),
    /** Conditions that hide the records of deleted contacts. */
    visibility: visibilityBy(contactIsLive),
    visibilityOfMany: visibilityBy(contactsAreLive),
    ownerFields,
    contactLink
  }
}

/** Every CRM in the process shares these. */
const descriptions = new WeakMap<Outline, ReturnType<typeof describe>>()

export const layoutOf = <A, I, Id extends string>(kind: Kind<A, I, Id>) => {
  const description = descriptions.get(kind) ?? describe(kind)
  descriptions.set(kind, description)
  const { columns, ownerFields, contactLink } = description
  const { link, shape } = kind

  const fromCell = (field: string, cell: unknown): unknown => {
    const type = shape.properties[field]?.type
    if (type === "boolean") return cell === 1
    if (type !== "array" || typeof cell !== "string") return cell
    return field === link?.field ? cell.split(" ") : JSON.parse(cell)
  }

  const linkedIds = (record: unknown): Array<string> => {
    const ids = link && fieldOf(record, link.field)
    return Array.isArray(ids) ? [...new Set(ids.filter(Predicate.isString))] : []
  }

  return {
    ...description,
    linkedIds,
    contactIdsOf: (record: Stored<A, Id>): Array<string> =>
      kind.name === "contact"
        ? [record.id]
        : ownerFields
            .map((field) => fieldOf(record, field))
            .filter(Predicate.isString)
            .concat(contactLink ? linkedIds(record) : []),
    toRow: (record: Stored<A, Id>): Row => {
      const row: Record<string, unknown> = {}
      for (const column of columns) row[column] = toCell(Reflect.get(record, column))
      for (const [column, value] of Object.entries(kind.derive?.(record) ?? {})) row[column] = value ?? null
      return row
    },
    fromRow: (row: Row): Shown<A, Id> => {
      const record: Record<string, unknown> = link && shape.required.includes(link.field) ? { [link.field]: [] } : {}
      for (const field in row) if (row[field] !== null) record[field] = fromCell(field, row[field])
      return kind.validateShown(record)
    }
  }
}
