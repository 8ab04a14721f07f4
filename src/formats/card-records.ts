import { ANY_YEAR, isBornAfter } from "../domain/dates/birthday.ts"
import { isPartialDate } from "../domain/dates/calendar.ts"
import { occurrenceOnOrAfter } from "../domain/dates/recurrence.ts"
import { quote } from "../domain/errors.ts"
import { Address } from "../domain/records/address.ts"
import { ContactMethod } from "../domain/records/contact-method.ts"
import { CONTACT_STATUSES } from "../domain/records/contact.ts"
import { CustomField } from "../domain/records/custom-field.ts"
import { Note } from "../domain/records/note.ts"
import { Reminder } from "../domain/records/reminder.ts"
import { cut, fold } from "../domain/text.ts"
import type { Book, Origin } from "./book.ts"
import { settleName } from "./card-name.ts"
import { addCustomField, type Card, type CardAddress, type CardField, inWords, type Labelled, MOB_UID } from "./card.ts"
import { isEmptyDate, readFileDate } from "./dates.ts"

/** Small numbers count the cards of one device, so they identify someone only together with the name. */
const originOf = ({ uid, fields }: Card): Origin => {
  if (uid === undefined) return {}
  const mobId = uid.startsWith(MOB_UID) ? uid.slice(MOB_UID.length) : undefined
  if (mobId !== undefined) return { source: `mob:${mobId}`, mobId }
  const name = /^\d{1,6}$/.test(uid) ? fold(` ${fields.first_name} ${fields.last_name}`) : ""
  return { source: `uid:${uid.replace(/^urn:uuid:/i, "")}${name}` }
}

/** Outlook lists these numbers before the person's own. */
const REACHES_NOBODY = /\b(fax|pager|assistant|callback|isdn)\b/i

const preferenceFor = ({ is_primary, label = "" }: Labelled) => (is_primary ? 2 : REACHES_NOBODY.test(label) ? 0 : 1)

/** One of each group: the first that is preferred, or else the first that reaches the person, or else the first. */
const primariesOf = <A extends Labelled>(items: ReadonlyArray<A>, groupOf: (item: A) => string) => {
  const chosen = new Map<string, A>()
  for (const item of items) {
    const holder = chosen.get(groupOf(item))
    if (holder === undefined || preferenceFor(item) > preferenceFor(holder)) chosen.set(groupOf(item), item)
  }
  return [...chosen.values()]
}

/** A spreadsheet may group the thousands, or add decimals that are all zero. */
const wholeNumberIn = (text: string) => {
  const value = Number(fold(text).replace(/[., ](?=\d{3}$)|[.,]00?$/g, ""))
  return Number.isInteger(value) && value > 0 ? value : undefined
}

const FLAGS = new Map([
  ...["true", "yes", "y", "1", "x", "ja"].map((word) => [word, true] as const),
  ...["false", "no", "n", "0", "nein"].map((word) => [word, false] as const)
])

/**
 * Adds a card's contact and all that is theirs, and returns their `ref`. `content` is what makes it the same card when
 * it is read again.
 */
export const addCard = (
  book: Book,
  position: number,
  card: Card,
  content = JSON.stringify(card)
): string | undefined => {
  const { today } = book.options.now
  settleName(card)
  const { first_name, last_name } = card.fields
  const name = cut([first_name, last_name].filter(Boolean).join(" "), 400)
  const dateFrom = (text: string) => readFileDate(text, today, book.options.dateOrder)

  const readOrKeep = <A>(label: string, text: string, read: (text: string) => A | undefined) => {
    const value = read(text)
    if (value !== undefined) return value
    book.remarks.warn(
      `${quote(name)}: ${cut(label, 80)} ${quote(text)} could not be read, and is kept as a custom field.`
    )
    addCustomField(card, label, text)
  }
  const field = <A>(which: CardField, read: (text: string) => A | undefined) => {
    const text = card.fields[which]
    return text === undefined || (/day$|date$/.test(which) && isEmptyDate(text))
      ? undefined
      : readOrKeep(inWords(which), text, read)
  }
  const partialDate = (text: string) => [text, dateFrom(text)].find((date) => date !== undefined && isPartialDate(date))

  const deceased_date = field("deceased_date", partialDate)
  const status = field("status", (text) => CONTACT_STATUSES.find((status) => status === fold(text)))
  const readValues = {
    birthday: field("birthday", (text) => {
      const birthday = /^~?[12]\d{3}$/.test(text) ? `~${text.slice(-4)}` : dateFrom(text)
      return birthday === undefined || isBornAfter(birthday, today) ? undefined : birthday
    }),
    deceased_date,
    status: deceased_date === undefined ? status : "deceased",
    met_at_date: field("met_at_date", partialDate),
    is_favorite: field("is_favorite", (text) => FLAGS.get(fold(text))),
    keep_in_touch_days: field("keep_in_touch_days", wholeNumberIn),
    tag_ids: card.tags.map((tag) => book.tag(tag))
  }
  const contact_id = book.addContact(position, Object.assign({}, card.fields, readValues), originOf(card), content)
  if (contact_id === undefined) return undefined

  for (const { label, date: text } of card.dates.filter(({ date }) => !isEmptyDate(date))) {
    const anchor_date = readOrKeep(label, text, dateFrom)?.replace(/^--/, `${ANY_YEAR}-`)
    if (anchor_date === undefined) continue
    const schedule = { anchor_date, frequency: "yearly" } as const
    const title = fold(label) === "anniversary" ? `${name}'s anniversary` : label
    const description = text.includes(anchor_date.slice(0, 4)) ? `Since ${anchor_date}` : undefined
    book.add(Reminder, {
      contact_id,
      title,
      description,
      ...schedule,
      reminder_date: occurrenceOnOrAfter(schedule, today)
    })
  }
  const primaries = new Set([
    ...primariesOf(card.methods, ({ type }) => type),
    ...primariesOf(card.addresses, () => "")
  ])
  const owned = (detail: CardAddress) => Object.assign({ contact_id }, detail, { is_primary: primaries.has(detail) })
  for (const method of card.methods) book.add(ContactMethod, owned(method))
  for (const address of card.addresses) book.add(Address, owned(address))
  for (const { name, value } of card.customFields)
    book.add(CustomField, { contact_id, field_name: name, field_value: value })
  for (const body of new Set(card.notes)) book.add(Note, { contact_id, body })
  return contact_id
}
