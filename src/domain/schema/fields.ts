/** The kinds of value that records and tool arguments are made of. */
import * as Schema from "effect/Schema"
import { isBirthday } from "../dates/birthday.ts"
import { isPartialDate, isRealDate } from "../dates/calendar.ts"
import { isStoredInstant } from "../dates/zones.ts"
import { isCurrency } from "../money.ts"
import { isLongerThan, LABEL_LIMIT, TEXT_LIMIT } from "../text.ts"
import { idOf } from "./ids.ts"
import { withTraits } from "./shape.ts"

export const hinted = <A, I>(schema: Schema.Schema<A, I>, hint: string) => withTraits(schema, { hint })

/** Optional as an argument, always present in the record. */
export const withDefault = <A extends string | number | boolean>(schema: Schema.Schema<A>, value: NoInfer<A>) =>
  Schema.optionalWith(withTraits(schema, { default: value }), { default: () => value })

/** A string that passes `test`. The message follows the argument's name. */
export const stringThat = (test: (text: string) => boolean, message: string) =>
  Schema.String.pipe(Schema.filter((text) => test(text) || message))

const textUpTo = (limit: number) =>
  withTraits(
    stringThat((text) => text !== "" && !isLongerThan(text, limit), `must have 1 to ${limit} characters`),
    { limit }
  )

/** A name, title or label. */
export const Label = textUpTo(LABEL_LIMIT)
/** A URL, handle or other single value, which may be long. */
export const Value = textUpTo(TEXT_LIMIT)
export const Text = withTraits(Value, { isProse: true })
/** Words to search for. Spaces alone are a query with no words, which matches nothing. */
export const Query = withTraits(Text, { mayBeBlank: true })

/** One of `choices`. Unlike a union of literals, it keeps its traits when it is made optional. */
export const oneOf = <const Choices extends readonly [string, ...Array<string>]>(...choices: Choices) =>
  Schema.Literal(...choices).pipe(Schema.filter(() => true))

export const wholeNumber = (least: number, most: number) =>
  withTraits(
    Schema.Number.pipe(
      Schema.filter(
        (value) =>
          (Number.isInteger(value) && value >= least && value <= most) ||
          `must be a whole number from ${least} to ${most}`
      )
    ),
    { isInteger: true }
  )

export const Days = wholeNumber(0, 36_500)
/** How far to move a date: later, or earlier if negative. */
export const DayShift = wholeNumber(-3660, 3660)
export const Cadence = wholeNumber(1, 36_500)

export const listOf = <A, I>(item: Schema.Schema<A, I>, limit = 200) => withTraits(Schema.Array(item), { limit })

export const AnyOf = hinted(listOf(Label, 30), "Synonyms, of which one must match")

export const CalendarDate = stringThat(isRealDate, "must be a date, as YYYY-MM-DD")
const hint = "ISO date or words"
export const PastDate = withTraits(CalendarDate, { words: "past_date", hint })
export const FutureDate = withTraits(CalendarDate, { words: "future_date", hint })
export const PartialDate = withTraits(stringThat(isPartialDate, "must be YYYY, YYYY-MM or YYYY-MM-DD"), {
  words: "partial_date",
  hint: "A date, or just 2019 or 2019-05"
})
export const PastDayOrMonth = withTraits(PartialDate, { words: "past_day_or_month", hint })
export const Instant = withTraits(stringThat(isStoredInstant, "must be an instant in UTC"), { words: "instant", hint })
/** In either calendar. Whether it fits its own is for whoever has both fields to check. */
export const Birthday = withTraits(
  stringThat((text) => isBirthday(text) || isBirthday(text, "chinese"), "must be 1990-03-15, --03-15 or ~1990"),
  { words: ({ birthday_calendar }) => (birthday_calendar === "chinese" ? "chinese_birthday" : "birthday") }
)

const isTime = (text: string) => /^([01]\d|2[0-3]):[0-5]\d$/.test(text)
/** On the clocks of the account's zone, wherever that is at the time. */
export const TimeOfDay = withTraits(stringThat(isTime, "must be a time, as 15:00"), { words: "time" })
/** `2027-03-11`, or `2027-03-11T15:00` if the words had a time. */
export const DayAndTime = withTraits(
  stringThat(
    (text) => isRealDate(text.slice(0, 10)) && (text.length === 10 || isTime(text.slice(11))),
    "must be a date"
  ),
  { words: "day_and_time" }
)
export const DayOrInstant = withTraits(
  stringThat((text) => isRealDate(text) || isStoredInstant(text), "must be a date or an instant"),
  { words: "day_or_instant" }
)
export const MOST_NOTICES = 10
/** Earlier notices, as days before the day itself. */
export const DaysBefore = listOf(wholeNumber(0, 365), MOST_NOTICES)

export const Currency = withTraits(stringThat(isCurrency, "must be an ISO 4217 code, such as USD or EUR"), {
  words: "upper_case",
  hint: "ISO 4217, such as EUR"
})
export const MinorAmount = wholeNumber(0, Number.MAX_SAFE_INTEGER)

const ContactIdBrand = idOf("ContactId")
export type ContactId = typeof ContactIdBrand.Type
/** As an argument it also takes a name, an email address, `me`, a relation or a description. */
export const ContactId = withTraits(ContactIdBrand, { words: "contact", hint: 'Id, name or "me"' })
