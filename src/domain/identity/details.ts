/** When two records of one person say the same. A kind that is not here, such as a debt, can happen twice over. */
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { UNKNOWN_YEAR } from "../dates/birthday.ts"
import { ADDRESS_PARTS } from "../records/address.ts"
import { fold, foldedWords, isLongerThan, LABEL_LIMIT } from "../text.ts"
import { addsCountry, isSameMethod, type Method, methodKey } from "./methods.ts"

type Values = Readonly<Record<string, unknown>>

export interface Likeness {
  /** The same for all records that say the same. */
  readonly key: (record: Values) => string
  /** For two with one key. */
  readonly isSame: (a: Values, b: Values) => boolean
  /** The changes by which the one that is kept says all that the other did. */
  readonly takeOver: (kept: Values, other: Values) => Values
}

const text = (value: unknown) => (Predicate.isString(value) ? value : "")
const squeezed = (value: unknown) => text(value).replace(/\s+/g, " ").trim()

/** Whether no field has one value here and another there. */
const agreeIn =
  (...fields: ReadonlyArray<string>) =>
  (a: Values, b: Values) =>
    fields.every(
      (field) =>
        a[field] === undefined ||
        b[field] === undefined ||
        fold(JSON.stringify(a[field])) === fold(JSON.stringify(b[field]))
    )

const gapsIn =
  (...fields: ReadonlyArray<string>) =>
  (kept: Values, other: Values): Values =>
    Record.filter(other, (value, field) => fields.includes(field) && !!value && !kept[field])

/** The same where either may lack these fields. */
const apartFromGaps = (...fields: ReadonlyArray<string>) => ({
  isSame: agreeIn(...fields),
  takeOver: gapsIn(...fields)
})

/** One number that is "home" on one line and "fax" on another is "home, fax". */
const bothLabels = (kept: Values, other: Values) => {
  const known = text(kept.label).split(", ").map(fold)
  const more = text(other.label)
    .split(", ")
    .filter((label) => !known.includes(fold(label)))
  const label = [text(kept.label), ...more].filter(Boolean).join(", ")
  return label === text(kept.label) || isLongerThan(label, LABEL_LIMIT) ? {} : { label }
}

export const methodIn = ({ type, value, label }: Values): Method => ({
  type: text(type),
  value: text(value),
  label: text(label)
})

export const SAME_METHOD: Likeness = {
  key: (method) => methodKey(methodIn(method)),
  isSame: (a, b) => isSameMethod(methodIn(a), methodIn(b)),
  takeOver: (kept, other) => ({
    ...bothLabels(kept, other),
    ...(addsCountry(methodIn(kept), methodIn(other)) && { value: other.value })
  })
}

const STREET_WORDS = new Map(
  Object.entries({ st: "street", rd: "road", ave: "avenue", dr: "drive", ln: "lane", blvd: "boulevard", pl: "place" })
)

/** The folded words of a part of an address, with "St", "Rd" and "Hafenstr." written out. */
export const placeWords = (part: unknown): Array<string> =>
  foldedWords(text(part)).map((word) => STREET_WORDS.get(word) ?? word.replace(/str$/, "strasse"))

const wordsOfAddress = (address: Values) => ADDRESS_PARTS.flatMap((part) => placeWords(address[part]))

/** Where a street is, which one card may say and another leave out. */
const SURROUNDINGS = ["city", "state_province", "postal_code", "country"]

const isSameDoor = (a: Values, b: Values) =>
  a.street_line_1 !== undefined &&
  ADDRESS_PARTS.every((part) => {
    const [ours, theirs] = [a, b].map((address) => placeWords(address[part]).join(part === "postal_code" ? "" : " "))
    return ours === theirs || (SURROUNDINGS.includes(part) && (ours === "" || theirs === ""))
  })

/** Files divide an address into parts as they please, so its words count and not their places. */
const hasSameWords = (a: Values, b: Values) => wordsOfAddress(a).join(" ") === wordsOfAddress(b).join(" ")

export const gapsInAddress = (kept: Values, other: Values): Values =>
  hasSameWords(kept, other) ? {} : gapsIn(...SURROUNDINGS)(kept, other)

export const SAME_ADDRESS: Likeness = {
  key: (address) => wordsOfAddress(address).slice(0, 2).join(" ") || fold(text(address.label)),
  isSame: (a, b) => hasSameWords(a, b) || isSameDoor(a, b),
  takeOver: (kept, other) => ({ ...bothLabels(kept, other), ...gapsInAddress(kept, other) })
}

export const SAME_CUSTOM_FIELD: Likeness = {
  key: ({ field_name, field_value }) => `${fold(text(field_name))}\n${squeezed(field_value)}`,
  ...apartFromGaps("field_group")
}

export const SAME_PET: Likeness = {
  key: ({ name }) => fold(text(name)),
  ...apartFromGaps("species", "breed", "birthday", "notes")
}

export const SAME_NOTE: Likeness = {
  key: ({ body }) => squeezed(body),
  isSame: agreeIn("title"),
  takeOver: gapsIn("title", "is_pinned")
}

/** An imported anniversary has its contact's name in its title, and two cards may spell that differently. */
const titleOf = ({ title, contact_name }: Values) =>
  contact_name === undefined ? fold(text(title)) : fold(text(title)).replace(fold(text(contact_name)), "…")

const isClosed = ({ status }: Values) => status === "completed" || status === "dismissed"

const isYearless = ({ anchor_date }: Values) => text(anchor_date).startsWith(`${UNKNOWN_YEAR}-`)

/** An anniversary of no known year is the one that has its day and a year. */
export const SAME_REMINDER: Likeness = {
  key: ({ anchor_date, frequency, interval = 1 }) =>
    JSON.stringify([text(anchor_date).slice(frequency === "yearly" && interval === 1 ? 5 : 0), frequency, interval]),
  isSame: (a, b) =>
    (a.anchor_date === b.anchor_date || isYearless(a) || isYearless(b)) &&
    (titleOf(a) === titleOf(b) || fold(text(a.title)) === fold(text(b.title))) &&
    agreeIn("time")(a, b),
  takeOver: (kept, other) => ({
    ...gapsIn("description", "time", "days_before")(kept, other),
    ...(isYearless(kept) && !isYearless(other) && { anchor_date: other.anchor_date })
  })
}

/** A reminder that is still to be raised is never given up for one that is not. */
export const SAME_REMINDER_AND_STATE: Likeness = {
  ...SAME_REMINDER,
  key: (reminder) => JSON.stringify([SAME_REMINDER.key(reminder), isClosed(reminder), reminder.is_auto_generated]),
  isSame: (a, b) => SAME_REMINDER.isSame(a, b) && agreeIn("description", "is_silenced", "days_before")(a, b)
}

const withoutYear = (date: unknown) => text(date).replace(/^\d{4}(?=-\d\d-)/, "-")
const lacksYear = ({ occurred_at }: Values) => text(occurred_at).startsWith("--")

/** As with reminders, an anniversary of no known year is the one that has its day and a year. */
export const SAME_LIFE_EVENT: Likeness = {
  key: ({ event_type, title, occurred_at, related_contact_ids = [] }) =>
    JSON.stringify([foldedWords(text(event_type)), fold(text(title)), withoutYear(occurred_at), related_contact_ids]),
  isSame: (a, b) =>
    (a.occurred_at === b.occurred_at || lacksYear(a) || lacksYear(b)) && agreeIn("description", "is_yearly")(a, b),
  takeOver: (kept, other) => ({
    ...gapsIn("description", "is_yearly")(kept, other),
    ...(lacksYear(kept) && { occurred_at: other.occurred_at })
  })
}

export const SAME_TASK: Likeness = {
  key: ({ title, due_date, status, priority, completed_at }) =>
    JSON.stringify([fold(text(title)), due_date, status, priority, completed_at]),
  ...apartFromGaps("description")
}

const GIFT_EXTRAS = ["description", "url", "occasion", "estimated_cost_minor"]

export const SAME_GIFT: Likeness = {
  key: ({ name, status, direction, date, currency }) =>
    JSON.stringify([fold(text(name)), status, direction, date, currency]),
  // Flowers that were given on no known day may have been given twice.
  isSame: (a, b) => (a.status === "idea" || a.date !== undefined) && agreeIn(...GIFT_EXTRAS)(a, b),
  takeOver: gapsIn(...GIFT_EXTRAS)
}
