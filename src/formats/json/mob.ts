/** Mob's own document: the settings, and every table's records as they are stored. */
import * as Predicate from "effect/Predicate"
import { InvalidInput, quote } from "../../domain/errors.ts"
import { affixIn } from "../../domain/identity/titles.ts"
import { Contact } from "../../domain/records/contact.ts"
import { FormerDetail } from "../../domain/records/former-detail.ts"
import { mapKinds } from "../../domain/records/kinds.ts"
import { Photo } from "../../domain/records/photo.ts"
import type { SettingsFields } from "../../domain/records/settings.ts"
import { type Book, JUST_BEGUN, type Origin, type Reading } from "../book.ts"
import { type AnyKind, shapeOfField, type Values } from "../fit.ts"
import { addPhoto, type Embedded, MISSING_PHOTOS } from "../photos.ts"
import type { Files } from "./files.ts"
import { isTable, tableIn } from "./long-list.ts"
import { objectIn, textIn } from "./values.ts"

const FORMAT_VERSION = 1

const KINDS = mapKinds((kind): AnyKind => kind)

/** The document is written in pieces, with one record to a line. */
export const mobDocument = {
  start: (exported_at: string, settings: SettingsFields) =>
    JSON.stringify({ format_version: FORMAT_VERSION, exported_at, settings }).slice(0, -1),
  startList: ({ table }: AnyKind) => `,\n${JSON.stringify(table)}:[`,
  records: (records: ReadonlyArray<unknown>, isFirst: boolean) =>
    (isFirst ? "" : ",") + records.map((record) => `\n${JSON.stringify(record)}`).join(","),
  endList: "]",
  end: "}\n"
}

/** Tells Mob's own document by its first bytes. */
export const beginsAsMobDocument = (head: string): boolean => /^\s*\{\s*"format_version"/.test(head)

interface Dialect {
  readonly originOf: (id: string) => Origin
  /** The record in today's fields, or nothing if Mob makes it by itself. */
  readonly translate?: (kind: AnyKind, record: Values) => Values | undefined
  readonly files?: Files
}

const warnOfUnknown = (book: Book, names: ReadonlyArray<string>, where: string) => {
  for (const name of names) book.remarks.warn(`${quote(name)} in ${where} is not known to Mob, and was left out.`)
}

/** Until contacts had a prefix and a suffix, imports kept them in custom fields. Those stay, and the first counts. */
const affixesIn = function* (customFields: unknown) {
  const byContact = new Map<unknown, Values>()
  for (const item of tableIn(customFields)) {
    yield JUST_BEGUN
    const { contact_id, field_name, field_value, deleted_at } = objectIn(item)
    const value = textIn(field_value) ?? ""
    const affix = deleted_at ? undefined : affixIn(textIn(field_name) ?? "", value)
    if (affix !== undefined) byContact.set(contact_id, { [affix]: value.trim(), ...byContact.get(contact_id) })
  }
  return byContact
}

/** Its digest is never taken from the file, but worked out from the image. */
const readPhoto = function* (book: Book, file: Embedded | undefined, values: Values, origin: Origin | undefined) {
  if (file) yield* addPhoto(book, file, values, origin)
  else book.remarks.tally(MISSING_PHOTOS)
}

/** Reads a document that has a list for each table. */
export const readTables = function* (tables: Values, book: Book, { originOf, translate, files }: Dialect): Reading {
  warnOfUnknown(
    book,
    Object.keys(tables).filter((name) => !KINDS.some(({ table }) => table === name)),
    "the document"
  )
  const total = KINDS.reduce((sum, { table }) => sum + tableIn(tables[table]).length, 0)
  // Every Mob that has those fields writes this list too.
  const affixes = yield* affixesIn(FormerDetail.table in tables ? [] : tables.custom_fields)
  let done = 0
  for (const kind of KINDS) {
    const list = tables[kind.table] ?? []
    if (!isTable(list)) return new InvalidInput({ message: `The document is damaged: ${kind.table} is not a list.` })
    let position = 0
    for (const item of tableIn(list)) {
      position++
      yield done++ / total
      const { id, ...record } = objectIn(item)
      const values = translate ? translate(kind, { id, ...record }) : record
      if (values === undefined) continue
      const isPhoto = kind.table === Photo.table
      const isUnknown = (field: string) =>
        Predicate.isNotNullable(values[field]) && !shapeOfField(kind, field) && !(isPhoto && field === "data_url")
      warnOfUnknown(book, Object.keys(values).filter(isUnknown), kind.table)
      const ref = textIn(id)
      // Without an id, only its content can tell that a record has been imported before.
      const origin = ref === undefined ? { source: JSON.stringify(item) } : { ref, ...originOf(ref) }
      if (kind.table === Contact.table)
        book.addContact(position, { ...affixes.get(id), ...values }, origin, JSON.stringify(values))
      else if (isPhoto) yield* readPhoto(book, files?.(values.data_url), values, ref === undefined ? undefined : origin)
      else book.addUnchecked(kind, values, origin)
    }
  }
}

export const readMob = function* (document: Values, book: Book, files: Files): Reading {
  // `with_photos` is the link that data_export adds to a document which it gives without them.
  const { format_version, exported_at, settings, with_photos, ...tables } = document
  book.format = "mob"
  const version = Number(textIn(format_version))
  if (version !== FORMAT_VERSION) {
    return new InvalidInput({
      message:
        version > FORMAT_VERSION
          ? `This export has format_version ${version} and comes from a newer Mob; this one reads ${FORMAT_VERSION}. Upgrade Mob, then import it.`
          : `The document's format_version is not one that Mob has written. This Mob reads ${FORMAT_VERSION}.`
    })
  }
  if (tables.contacts === undefined)
    return new InvalidInput({ message: "The document is damaged: it has no contacts list." })
  book.settings = objectIn(settings)
  return yield* readTables(tables, book, { originOf: (id) => ({ source: `mob:${id}`, mobId: id }), files })
}
