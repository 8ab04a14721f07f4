/** Reads the texts of a card that stand for dates, numbers and choices. */
import { isBirthday, isBornAfter } from "../domain/dates/birthday.ts"
import { isPartialDate } from "../domain/dates/calendar.ts"
import { quote } from "../domain/errors.ts"
import { CONTACT_STATUSES, nameOf } from "../domain/records/contact.ts"
import { cut, fold } from "../domain/text.ts"
import type { Book } from "./book.ts"
import { addCustomField, type Card, type CardField, IN_CHINESE_CALENDAR, inWords } from "./card.ts"
import { isEmptyDate, readFileDate } from "./dates.ts"

/** A spreadsheet may group the thousands, or add decimals that are all zero. */
const wholeNumberIn = (text: string) => {
  const value = Number(fold(text).replace(/[., ](?=\d{3}$)|[.,]00?$/g, ""))
  return Number.isInteger(value) && value > 0 ? value : undefined
}

const FLAGS = new Map([
  ...["true", "yes", "y", "1", "x", "ja"].map((word) => [word, true] as const),
  ...["false", "no", "n", "0", "nein"].map((word) => [word, false] as const)
])

const ESTIMATE = /^(?:~|c|ca|circa|about|abt|around|approx|approximately|um|vers)?\.? ?([12]\d{3}) ?\??$/i
const YEAR_AND_MONTH = /^([12]\d{3})-(?:0[1-9]|1[0-2])$/

/** Short enough to be part of a title. */
export const nameOnCard = ({ fields }: Card): string =>
  cut(nameOf({ ...fields, first_name: fields.first_name ?? "" }).trim(), 400)

export const dateFrom = ({ options }: Book, text: string): string | undefined =>
  readFileDate(text, options.now.today, options.dateOrder)

export const keepUnread = (book: Book, card: Card, label: string, text: string): void => {
  book.remarks.warn(
    `${quote(nameOnCard(card))}: ${cut(label, 80)} ${quote(text)} could not be read, and is kept as a custom field.`
  )
  addCustomField(card, label, text)
}

/** A card may have its birthday among its dates, or twice. The best one counts, and none is reminded of twice. */
export const settleBirthday = (book: Book, card: Card): void => {
  const { fields, dates, customFields } = card
  const dayOf = (text = "") => dateFrom(book, text)
  const exact = customFields.find(({ name, value }) => name === "Birthday" && dayOf(value) !== undefined)
  if (exact && fields.birthday !== undefined && ESTIMATE.test(fields.birthday)) {
    customFields.splice(customFields.indexOf(exact), 1, { ...exact, value: fields.birthday })
    fields.birthday = exact.value
  }
  const dated = dates.find(({ label, date }) => fold(label) === "birthday" && dayOf(date) !== undefined)
  if (dated === undefined || dated.description !== undefined) return
  fields.birthday ??= dated.date
  if (dayOf(fields.birthday) === dayOf(dated.date)) dates.splice(dates.indexOf(dated), 1)
}

/** The card's fields as a contact has them. What cannot be read joins the card's custom fields. */
export const contactValuesOf = (book: Book, card: Card) => {
  const field = <A>(which: CardField, read: (text: string) => A | undefined) => {
    const text = card.fields[which]
    if (text === undefined || (/day$|date$/.test(which) && isEmptyDate(text))) return undefined
    const value = read(text)
    if (value === undefined) keepUnread(book, card, inWords(which), text)
    return value
  }
  const partialDate = (text: string) =>
    [text, dateFrom(book, text)].find((date) => date !== undefined && isPartialDate(date))
  const isChinese = card.fields.birthday?.endsWith(IN_CHINESE_CALENDAR)
  const birthday = (text: string) => {
    if (isChinese) return [text.slice(0, -IN_CHINESE_CALENDAR.length)].find((date) => isBirthday(date, "chinese"))
    const [, yearOfMonth] = YEAR_AND_MONTH.exec(text) ?? []
    // A birthday cannot have a month without its day.
    if (yearOfMonth) addCustomField(card, "Birthday", text)
    const year = yearOfMonth ?? ESTIMATE.exec(text)?.[1]
    const date = year ? `~${year}` : dateFrom(book, text)
    return date === undefined || isBornAfter(date, book.options.now.today) ? undefined : date
  }

  // A column called Deceased may only say yes or no.
  const isDead = FLAGS.get(fold(card.fields.deceased_date ?? ""))
  const deceased_date = isDead === undefined ? field("deceased_date", partialDate) : undefined
  const status = field("status", (text) => CONTACT_STATUSES.find((status) => status === fold(text)))
  // A date that lacks its year, or is vague about it, still tells of a death.
  const { deceased_date: death = "" } = card.fields
  const hasDied = !isEmptyDate(death) && (dateFrom(book, death) !== undefined || /[12]\d{3}/.test(death))
  return Object.assign({}, card.fields, {
    birthday: field("birthday", birthday),
    birthday_calendar: isChinese ? "chinese" : undefined,
    deceased_date,
    status: isDead || hasDied || deceased_date !== undefined ? "deceased" : status,
    met_at_date: field("met_at_date", partialDate),
    is_favorite: field("is_favorite", (text) => FLAGS.get(fold(text))),
    keep_in_touch_days: field("keep_in_touch_days", wholeNumberIn),
    tag_ids: card.tags.map((tag) => book.tag(tag))
  })
}
