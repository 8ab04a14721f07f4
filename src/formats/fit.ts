/** Gives a file's values the types and lengths of Mob's fields. What is still wrong, validation finds. */
import * as Predicate from "effect/Predicate"
import { isBirthday } from "../domain/dates/birthday.ts"
import { isRealDate } from "../domain/dates/calendar.ts"
import { instantAt, instantOf, isStoredInstant, type Moment } from "../domain/dates/zones.ts"
import { quote } from "../domain/errors.ts"
import type { ObjectShape, Shape } from "../domain/schema/shape.ts"
import { cut, isLongerThan, splitText } from "../domain/text.ts"
import { MOST_ITEMS, TOO_MANY_ITEMS } from "./limits.ts"
import type { Remarks } from "./remarks.ts"

export type Values = Readonly<Record<string, unknown>>

/** What every kind has in common, whatever its fields. */
export interface AnyKind {
  readonly name: string
  readonly table: string
  readonly shape: ObjectShape
}

const INSTANT: Shape = { type: "string", words: "instant" }
const STAMPS = new Map(["created_at", "updated_at", "deleted_at"].map((stamp) => [stamp, INSTANT]))

/** Texts that go on in further records of their own kind when they are too long. */
const CONTINUED = new Set(["note.body", "custom_field.field_value", "task.description", "activity.description"])

/** A time without a zone is UTC, and a day without a time is its noon. */
const instantFrom = (text: string, timezone: string) => {
  if (!isRealDate(text.slice(0, 10))) return undefined
  if (text.length === 10) return instantAt(text, "12:00", timezone)
  const millis = Date.parse(text.replace(" ", "T") + (/(Z|:\d\d(\.\d+)?[+-]\d\d:?\d\d)$/i.test(text) ? "" : "Z"))
  return Number.isNaN(millis) || !isStoredInstant(instantOf(millis)) ? undefined : instantOf(millis)
}

const isDate = ({ words }: Shape) => typeof words === "function" || (words?.endsWith("_date") ?? false)

export const shapeOfField = (kind: AnyKind, field: string): Shape | undefined =>
  Object.hasOwn(kind.shape.properties, field) ? kind.shape.properties[field] : STAMPS.get(field)

export const fit = (
  kind: AnyKind,
  given: Values,
  book: { format: string; remarks: Remarks; options: { now: Moment } }
) => {
  const values: Record<string, unknown> = {}
  /** The whole of each text that had to be cut. */
  const overflow: Array<readonly [field: string, text: string]> = []
  const rests: Array<Values> = []

  const fitText = (field: string, shape: Shape, written: string) => {
    // Mob's own export comes back exactly as it went.
    const text = shape.isProse || book.format === "mob" ? written : written.trim()
    if (text === "") return undefined
    if (shape.words === "instant") {
      const instant = instantFrom(text, book.options.now.timezone)
      if (instant === undefined) book.remarks.warn(`The ${field} ${quote(text)} in ${kind.table} is not a time.`)
      return instant
    }
    if (isDate(shape)) return text.replace(/^(\d{4}-\d\d-\d\d)[T ].*/, "$1")
    if (shape.limit === undefined || !isLongerThan(text, shape.limit)) return text
    if (!CONTINUED.has(`${kind.name}.${field}`)) {
      overflow.push([field, text])
      return `${cut(text, shape.limit - 1)}…`
    }
    const [first, ...others] = splitText(text)
    for (const piece of others) rests.push({ [field]: piece })
    return first
  }

  const fitValue = (field: string, shape: Shape, value: unknown): unknown => {
    if (shape.type === "boolean") return value === 0 || value === 1 ? value === 1 : value
    if (shape.type === "array" && Array.isArray(value)) {
      if (value.length > MOST_ITEMS)
        book.remarks.warn(`${field} in ${kind.table} ${TOO_MANY_ITEMS} The rest were left out.`)
      return value
        .slice(0, MOST_ITEMS)
        .map((item) => fitValue(field, shape.items, item))
        .filter(Predicate.isNotNullable)
    }
    const isText = shape.type === "string" && (typeof value === "string" || typeof value === "number")
    return isText ? fitText(field, shape, String(value).toWellFormed()) : value
  }

  for (const field in given) {
    const shape = given[field] === undefined ? undefined : shapeOfField(kind, field)
    const value = shape && fitValue(field, shape, given[field])
    if (Predicate.isNotNullable(value)) values[field] = value
  }
  return { values, overflow, continuations: rests.map((rest) => ({ ...values, ...rest })) }
}

/** A birthday's field takes a day of either calendar, so only the whole contact tells that 30 February is none. */
export const withRealBirthday = (contact: Values, remarks: Remarks): Values => {
  const { birthday, birthday_calendar } = contact
  const [own, other] =
    birthday_calendar === "chinese" ? (["chinese", "gregorian"] as const) : (["gregorian", "chinese"] as const)
  if (typeof birthday !== "string" || isBirthday(birthday, own) || !isBirthday(birthday, other)) return contact
  remarks.warn(`The birthday ${quote(birthday)} is no day of the ${own} calendar, and was left out.`)
  return { ...contact, birthday: undefined, birthday_calendar: undefined }
}
