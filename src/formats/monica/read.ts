/** The JSON export of Monica 3.6 to 4.x. Only what is named here is read, so the user's secrets never are. */
import { isCurrency } from "../../domain/money.ts"
import { Activity, ActivityType } from "../../domain/records/activity.ts"
import { Note } from "../../domain/records/note.ts"
import { Relationship } from "../../domain/records/relationship.ts"
import { type Book, JUST_BEGUN, type Reading } from "../book.ts"
import { inWords } from "../card.ts"
import type { Values } from "../fit.ts"
import type { Files } from "../json/files.ts"
import { objectIn, textIn } from "../json/values.ts"
import { FURTHER_PHOTOS } from "../photos.ts"
import { ATTACHMENTS_LEFT_OUT } from "../remarks.ts"
import { avatarOf, readContact } from "./contact.ts"
import { dayIn, itemsIn, type Monica, type MonicaRecord, recordIn } from "./records.ts"

/** The types that the importer would not know as Mob's own, or by their everyday meaning. */
const RELATIONSHIP_TYPES = new Map<unknown, string>(
  Object.entries({ inlovewith: "in_love_with", lovedby: "in_love_with" })
)

const lookUpIn = function* (tables: Values) {
  const indexes = new Map<string, Map<unknown, Values>>()
  for (const [table, rows] of Object.entries(tables)) {
    const index = new Map<unknown, Values>()
    for (const row of itemsIn(rows)) {
      const { uuid, properties } = recordIn(row)
      index.set(uuid, properties)
      yield JUST_BEGUN
    }
    if (index.size > 0) indexes.set(table, index)
  }
  return (table: string, uuid: unknown) => (uuid === undefined ? undefined : indexes.get(table)?.get(uuid)) ?? {}
}

const activityReader = ({ book, lookUp }: Monica) => {
  const typeRefs = new Map<unknown, string>()
  const typeRefOf = (uuid: unknown) => {
    const nameOf = ({ name, translation_key }: Values) =>
      textIn(name) ?? (inWords(textIn(translation_key) ?? "") || undefined)
    const type = lookUp("activity_types", uuid)
    const fields = { name: nameOf(type), category: nameOf(lookUp("activity_type_categories", type.category)) }
    if (fields.name !== undefined && !typeRefs.has(uuid))
      typeRefs.set(uuid, book.add(ActivityType, fields, { source: `monica:${textIn(uuid)}` }))
    return typeRefs.get(uuid)
  }
  return ({ properties: it, stamps, origin }: MonicaRecord, participant_contact_ids: ReadonlyArray<string>) => {
    const fields = { title: it.summary, description: it.description, occurred_at: dayIn(it.happened_at) }
    book.add(
      Activity,
      { type: "activity", ...fields, activity_type_id: typeRefOf(it.type), participant_contact_ids, ...stamps },
      origin
    )
  }
}

/** Mob has no journal. An entry is a note on the user's own card, or failing that an activity with nobody. */
const readJournalEntry = (book: Book, item: unknown, me: string | undefined) => {
  const { properties, stamps, origin } = recordIn(item)
  const title = textIn(properties.title) ?? "Journal entry"
  const body = textIn(properties.post) ?? textIn(properties.comment)
  const occurred_at = dayIn(properties.date)
  if (body === undefined) return book.remarks.tally("Journal entries without text, which were left out")
  book.remarks.tally(`Journal entries kept as ${me ? "notes on your own card" : "activities with no participant"}`)
  if (me)
    book.add(Note, { contact_id: me, title, body, ...stamps, created_at: occurred_at ?? stamps.created_at }, origin)
  else
    book.add(
      Activity,
      { type: "other", title, description: body, occurred_at, participant_contact_ids: [], ...stamps },
      origin
    )
}

export const readMonica = function* (document: Values, book: Book, files: Files): Reading {
  book.format = "monica"
  const { collection, properties } = recordIn(document.account)
  const users = collection("user")
  const user = recordIn(users.find((item) => recordIn(item).uuid === document.exported_by) ?? users[0]).properties
  const currency = textIn(objectIn(user.currency).iso ?? user.currency)?.toUpperCase() ?? ""
  const contacts = collection("contact")
  const lookUp = yield* lookUpIn({
    ...objectIn(objectIn(document.account).instance),
    contacts,
    activities: collection("activity"),
    photos: collection("photo")
  })
  const monica = { book, lookUp, files, currency: isCurrency(currency) ? currency : book.options.currency }

  let me: string | undefined
  const avatars = new Set<unknown>()
  const participants = new Map<unknown, Array<string>>()
  for (const [index, item] of contacts.entries()) {
    const progress = index / contacts.length + JUST_BEGUN
    yield progress
    const record = recordIn(item)
    const isMe = record.uuid !== undefined && record.uuid === user.me_contact
    const ref = yield* readContact(monica, index + 1, record, isMe, progress)
    if (ref === undefined) continue
    if (isMe) me = ref
    avatars.add(avatarOf(record))
    for (const uuid of record.collection("activity")) {
      if (!participants.get(uuid)?.push(ref)) participants.set(uuid, [ref])
    }
  }

  const readActivity = activityReader(monica)
  for (const item of collection("activity")) {
    const activity = recordIn(item)
    readActivity(activity, participants.get(activity.uuid) ?? [])
    participants.delete(activity.uuid)
    yield 1
  }
  book.remarks.tally("References to activities that are not in the file", participants.size)

  for (const item of collection("relationship")) {
    const { properties: it, stamps, origin } = recordIn(item)
    // Monica's names read backwards: it is `of_contact` who is the parent of `contact_is`.
    const sides = { contact_id: it.of_contact, related_contact_id: it.contact_is }
    book.add(
      Relationship,
      { ...sides, relationship_type: RELATIONSHIP_TYPES.get(it.type) ?? it.type, ...stamps },
      origin
    )
    yield 1
  }
  for (const entry of itemsIn(properties.journal_entries)) {
    readJournalEntry(book, entry, me)
    yield 1
  }
  book.remarks.tally(
    FURTHER_PHOTOS,
    collection("photo").filter((item) => !avatars.has(recordIn(item).uuid ?? null)).length
  )
  book.remarks.tally(ATTACHMENTS_LEFT_OUT, collection("document").length)
}
