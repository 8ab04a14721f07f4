import { Address } from "../domain/records/address.ts"
import { ContactMethod } from "../domain/records/contact-method.ts"
import { CustomField } from "../domain/records/custom-field.ts"
import { FoodPreferences } from "../domain/records/food-preferences.ts"
import { Note } from "../domain/records/note.ts"
import { fold } from "../domain/text.ts"
import type { Book, Origin } from "./book.ts"
import { addDates } from "./card-dates.ts"
import { settleName } from "./card-name.ts"
import { contactValuesOf, settleBirthday } from "./card-values.ts"
import { type Card, type CardAddress, isMobs, type Labelled, MOB_UID } from "./card.ts"

/** Small numbers count the cards of one device, so they identify someone only together with the name. */
const originOf = ({ uid, fields }: Card): Origin => {
  if (uid === undefined) return {}
  const mobId = uid.startsWith(MOB_UID) ? uid.slice(MOB_UID.length) : undefined
  if (mobId !== undefined) return { source: `mob:${mobId}`, mobId }
  const name = /^\d{1,6}$/.test(uid) ? fold(` ${fields.first_name} ${fields.last_name}`) : ""
  return { source: `uid:${uid.replace(/^urn:uuid:/i, "")}${name}` }
}

/** Whether a card's source is an id that another address book may give to someone else: "contact-1", or all zeros. */
export const isReusableId = (source = ""): boolean =>
  /^contacts uid:(?:\S{1,11}|[0-]+|\D+\d{1,6})(?: #\d+)?$/.test(source)

/** Outlook lists these numbers before the person's own. */
const REACHES_NOBODY = /\b(fax|pager|assistant|callback|isdn)\b/i

const preferenceFor = ({ is_primary, rank, label = "" }: Labelled) =>
  is_primary ? 1 : rank !== undefined ? 1 / rank : REACHES_NOBODY.test(label) ? -1 : 0

/** One of each group: the most preferred, or else the first that reaches the person, or else the first. */
const primariesOf = <A extends Labelled>(items: ReadonlyArray<A>, groupOf: (item: A) => string) => {
  const chosen = new Map<string, A>()
  for (const item of items) {
    const holder = chosen.get(groupOf(item))
    if (holder === undefined || preferenceFor(item) > preferenceFor(holder)) chosen.set(groupOf(item), item)
  }
  return [...chosen.values()]
}

/** Adds all that a card has beside the contact's own fields. */
export const addDetails = (book: Book, contact_id: string, card: Card): void => {
  addDates(book, contact_id, card)
  const primaries = new Set([
    ...primariesOf(card.methods, ({ type }) => type),
    ...primariesOf(card.addresses, () => "")
  ])
  const owned = (detail: CardAddress) => Object.assign({ contact_id }, detail, { is_primary: primaries.has(detail) })
  for (const method of card.methods) book.add(ContactMethod, owned(method))
  for (const address of card.addresses) book.add(Address, owned(address))
  for (const { name, value } of card.customFields)
    book.add(CustomField, { contact_id, field_name: name, field_value: value })
  if (card.food) book.add(FoodPreferences, { contact_id, ...card.food })
  for (const body of new Set(card.notes)) book.add(Note, { contact_id, body })
}

/**
 * Adds a card's contact and all that is theirs, and returns their `ref`. `content` is what makes it the same card when
 * it is read again, by a later Mob too: so a card has no key for what it lacks.
 */
export const addCard = (
  book: Book,
  position: number,
  card: Card,
  content = JSON.stringify(card)
): string | undefined => {
  settleName(card)
  if (!isMobs(card)) settleBirthday(book, card)
  const contact_id = book.addContact(position, contactValuesOf(book, card), originOf(card), content)
  if (contact_id !== undefined) addDetails(book, contact_id, card)
  return contact_id
}

/** A list of people that a file keeps beside their cards. It names its members as that format does. */
export interface Group {
  readonly name: string
  readonly members: ReadonlyArray<string>
}

/** Makes each group a tag on those of its members who are in the book. */
export const addGroups = function* (
  book: Book,
  groups: ReadonlyArray<Group>,
  refOf: (member: string) => string | undefined
): Generator<number, void> {
  for (const { name, members } of groups) {
    for (const ref of new Set(members.flatMap((member) => refOf(member) ?? []))) {
      book.tagContact(ref, name)
      yield 1
    }
  }
}
