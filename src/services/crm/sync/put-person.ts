/** Writes what differs between a person's stored card and the one that a device has sent. */
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { Contact } from "../../../domain/records/contact.ts"
import type { Image } from "../../../domain/records/photo.ts"
import type { SyncedCard } from "../../../domain/records/synced-card.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { uniqueKey } from "../../../domain/text.ts"
import type { Detail } from "../../../formats/vcard/spelling.ts"
import {
  categoriesIn,
  detailsIn,
  fieldsIn,
  NAME_FIELDS,
  noteIn,
  SENT_FIELDS
} from "../../../formats/vcard/synced/meaning.ts"
import {
  asSent,
  isRespelling,
  meaningKey,
  pairUp,
  SAME_MEANING,
  SAME_OR_EDITED,
  saysLabel
} from "../../../formats/vcard/synced/pairing.ts"
import { isSendable } from "../../../formats/vcard/synced/photo.ts"
import type { Lines } from "../../../formats/vcard/synced/text.ts"
import { giveWayInTime } from "../../chunks.ts"
import { ContactDetails } from "../records/contact-details.ts"
import { Contacts } from "../records/contacts.ts"
import { Notes } from "../records/notes.ts"
import { Photos } from "../records/photos.ts"
import { Tags } from "../records/tags.ts"
import { tableOf } from "../store/table.ts"
import { detailsOf, diedBy, type StoredDetail } from "./sent.ts"

export interface Versions {
  /** A new card has no lines here. */
  readonly before: Lines
  readonly after: Lines
  readonly image?: Image
}

/** The changes that give these fields the values that they have in `after`. */
const changesTo = <A extends object, Field extends keyof A & string>(after: A, fields: ReadonlyArray<Field>) => ({
  ...Record.fromIterableWith(fields, (field) => [field, after[field]]),
  clear: fields.filter((field) => after[field] === undefined)
})

const writeFields = Effect.fnUntraced(function* (contact: Contact, { before, after }: Versions) {
  const [old, now] = [fieldsIn(before, diedBy(contact)), fieldsIn(after, diedBy(contact))]
  const changed = SENT_FIELDS.filter((field) => old[field] !== now[field])
  const isRenamed = NAME_FIELDS.some((field) => changed.includes(field))
  // A name is written whole, since a card may divide it otherwise than the record does.
  const fields = SENT_FIELDS.filter((field) =>
    NAME_FIELDS.some((part) => part === field) ? isRenamed : changed.includes(field) && field !== "birthday"
  )
  const { update } = yield* Contacts
  const status = contact.status === "archived" ? "active" : undefined
  if (fields.length > 0 || status) yield* update(contact.id, { ...changesTo(now, fields), status })
  if (!changed.includes("birthday")) return
  const calendar = contact.birthday_calendar === "chinese" && now.birthday ? "gregorian" : undefined
  // An imported date of death that cannot be right would refuse every birthday.
  yield* Effect.ignore(update(contact.id, { ...changesTo(now, ["birthday"]), birthday_calendar: calendar }))
})

const addDetail = (contact_id: ContactId, detail: Detail) =>
  Effect.flatMap(ContactDetails, ({ methods, addresses }) =>
    detail.type === "address"
      ? Effect.asVoid(addresses.create({ ...detail, contact_id }))
      : Effect.asVoid(methods.create({ ...detail, contact_id }))
  )

const editDetail = Effect.fnUntraced(function* (record: StoredDetail, old: Detail, now: Detail) {
  const { methods, addresses } = yield* ContactDetails
  const differs = (field: keyof Detail) => old[field] !== now[field]
  const common = [
    ...(differs("label") && !saysLabel(now, record) ? ["label" as const] : []),
    ...(differs("is_primary") ? ["is_primary" as const] : [])
  ]
  if (now.type === "address") {
    const isStreetEdited = differs("street_line_1") || differs("street_line_2")
    const fields = [
      ...common,
      ...ADDRESS_PARTS.filter((part) => (part.startsWith("street") ? isStreetEdited : differs(part)))
    ]
    const is_correction = meaningKey(old) === meaningKey(now)
    if (fields.length > 0) yield* addresses.update(record.id, { ...changesTo(now, fields), is_correction })
  } else {
    const content = isRespelling(record, now) ? [] : (["type", "value"] as const).filter(differs)
    const fields = [...common, ...content]
    if (fields.length > 0) yield* methods.update(record.id, changesTo(now, fields))
  }
})

const writeDetails = Effect.fnUntraced(function* (contactId: ContactId, { before, after }: Versions) {
  const { methods, addresses } = yield* ContactDetails
  const [old, now] = [detailsIn(before), detailsIn(after)]
  const stored = old.length === 0 ? [] : ((yield* detailsOf([contactId])).get(contactId) ?? [])
  const records = pairUp(old, asSent(stored), SAME_MEANING)
  yield* giveWayInTime
  const versions = pairUp(old, now, SAME_OR_EDITED)
  for (const [line, { record }] of records) {
    const version = versions.get(line)
    yield* version
      ? editDetail(record, line, version)
      : (record.type === "address" ? addresses : methods).remove(record.id)
  }
  const known = new Set([...records.keys()].map((line) => versions.get(line)))
  for (const detail of now) if (!known.has(detail)) yield* addDetail(contactId, detail)
})

/** Gives the id of the note that is the card's from now on. */
const writeNote = Effect.fnUntraced(function* (contact_id: ContactId, versions: Versions, noteId: string | undefined) {
  const notes = yield* Notes
  const [old, body] = [noteIn(versions.before), noteIn(versions.after)]
  const linked = old === undefined ? undefined : noteId
  if (old === body) return noteId
  if (body !== undefined)
    return (yield* linked ? notes.update(linked, { body }) : notes.create({ contact_id, body })).id
  if (linked) yield* notes.remove(linked)
  return noteId
})

const writePhoto = Effect.fnUntraced(function* (contactId: ContactId, { before, image }: Versions) {
  const photos = yield* Photos
  if (image) return void (yield* photos.set(contactId, image.bytes))
  const known = before.length === 0 ? undefined : yield* photos.get(contactId)
  if (known && isSendable(known)) yield* photos.remove(contactId)
})

const addCategories = Effect.fnUntraced(function* (contactId: ContactId, { before, after }: Versions) {
  const tags = yield* Tags
  const known = new Set(categoriesIn(before).map(uniqueKey))
  for (const name of categoriesIn(after)) if (!known.has(uniqueKey(name))) yield* tags.tagContact(contactId, name)
})

/** Someone who is in the trash or archived comes back. */
const contactFor = Effect.fnUntraced(function* (card: SyncedCard | undefined, versions: Versions) {
  const contacts = yield* Contacts
  const known = card?.contact_id && (yield* (yield* tableOf(Contact)).find(card.contact_id))
  if (!known) return (yield* contacts.create({ ...fieldsIn(versions.after), is_favorite: false })).id
  if (known.deleted_at !== undefined) yield* contacts.restore(known.id)
  yield* writeFields(known, versions)
  return known.id
})

export const putPerson = Effect.fnUntraced(function* (card: SyncedCard | undefined, versions: Versions) {
  const contact_id = yield* contactFor(card, versions)
  yield* writeDetails(contact_id, versions)
  yield* writePhoto(contact_id, versions)
  yield* addCategories(contact_id, versions)
  return { contact_id, note_id: yield* writeNote(contact_id, versions, card?.note_id) }
})
