/** What each kind of field takes from the span that its words name. A failure is the rest of a sentence about them. */
import * as Either from "effect/Either"
import { isBirthday, isBornAfter } from "./birthday.ts"
import { addDays } from "./calendar.ts"
import type { Lean, Span } from "./span.ts"
import { isBareFeast } from "./words/phrases.ts"
import type { Reading } from "./words/reading.ts"
import { readSpan } from "./words/spans.ts"
import type { Calendar } from "./yearly.ts"
import { dateAt, instantAt, instantOf, middayOf, type Moment, timeAt } from "./zones.ts"

/** The day that stands for a span. For what is to come, a span that has begun gives its first day not yet past. */
const dayOf = ({ day, last }: Span, { today }: Moment, lean: Lean): Reading<string> => {
  if (day === undefined) return Either.left("names no day. Send YYYY-MM-DD")
  return Either.right(lean === "future" && day < today && today <= last ? today : day)
}

const asPreciseAs = ({ precision, day, first }: Span) =>
  (day ?? first).slice(0, precision === "year" ? 4 : precision === "month" || precision === "quarter" ? 7 : 10)

const withoutYear = (span: Span) => (span.monthDay === undefined ? asPreciseAs(span) : `--${span.monthDay}`)

export const readDate = (text: string, now: Moment, lean: Lean): Reading<string> =>
  Either.flatMap(readSpan(text, now, lean), (span) => dayOf(span, now, lean))

/**
 * A day to come, with its time of day if one was said: `2027-03-11T15:00`. The day stays as it was written, so a time
 * that falls on another day in the account's zone is left out.
 */
export const readDateAndTime = (text: string, now: Moment): Reading<string> =>
  Either.flatMap(readSpan(text, now, "future"), (span) =>
    Either.map(dayOf(span, now, "future"), (day) => {
      if (span.precision !== "instant" || span.instant === undefined || span.isWholeDay) return day
      const millis = Date.parse(span.instant)
      return dateAt(millis, now.timezone) === day ? `${day}T${timeAt(millis, now.timezone)}` : day
    })
  )

export const readTime = (text: string, now: Moment): Reading<string> => {
  const clock = readSpan(`today at ${text.trim().replace(/^at /i, "")}`, now, "past")
  return Either.isRight(clock) && clock.right.precision === "instant" && clock.right.instant !== undefined
    ? Either.right(timeAt(Date.parse(clock.right.instant), now.timezone))
    : Either.left("is not a time of day. Send 15:00 or 3pm")
}

/** A date that may be just a year or a month. */
export const readPartialDate = (text: string, now: Moment): Reading<string> =>
  Either.map(readSpan(text, now, "past"), asPreciseAs)

/** The day that stands for the words where one does, and otherwise their month or year: "back in September". */
export const readDayOrMonth = (text: string, now: Moment): Reading<string> =>
  Either.map(readSpan(text, now, "past"), (span) => span.day ?? asPreciseAs(span))

/** A date as precise as was said, for what may be past or to come. A day with no year is left as `--09-09`. */
export const readEventDate = (text: string, now: Moment): Reading<string> =>
  Either.map(readSpan(text, now, "near"), withoutYear)

const FEAST_AHEAD_DAYS = 21

/** In the weeks before it, "Boxing Day" is a plan, and nobody means the one of a year ago. */
const readOccasion = (text: string, now: Moment) => {
  const ahead = isBareFeast(text) ? Either.getOrUndefined(readSpan(text, now, "future")) : undefined
  return ahead && ahead.first <= addDays(now.today, FEAST_AHEAD_DAYS)
    ? Either.right(ahead)
    : readSpan(text, now, "past")
}

/** When something happened: an instant, or a day if no time was said. */
export const readDayOrInstant = (text: string, now: Moment): Reading<string> =>
  Either.flatMap(readOccasion(text, now), (span) => {
    if (span.instant === undefined) return dayOf(span, now, "past")
    // "This evening", said before the hour that stands for it, has happened all the same.
    const isEarly = span.precision === "part_of_day" && span.day === now.today && span.instant > now.instant
    return Either.right(isEarly ? now.instant : span.instant)
  })

export const readInstant = (text: string, now: Moment): Reading<string> =>
  Either.map(readDayOrInstant(text, now), (said) => (said.length > 10 ? said : middayOf(said, now)))

/** One end of a span, which includes the whole day, week, month or year that was named. */
export const readBound = (text: string, now: Moment, end: "start" | "end"): Reading<string> =>
  Either.map(readSpan(text, now, "past"), ({ first, last, instant, partOfDay }) => {
    if (instant !== undefined && partOfDay === undefined) return instant
    const [from = "00:00", until] = partOfDay ?? []
    if (end === "start") return instantAt(first, from, now.timezone)
    const next = until !== undefined && until > from ? last : addDays(last, 1)
    return instantOf(Date.parse(instantAt(next, until ?? "00:00", now.timezone)) - 1)
  })

/** The same for a span of days to come. */
export const readDayBound = (text: string, now: Moment, end: "start" | "end"): Reading<string> =>
  Either.map(readSpan(text, now, "future"), ({ first, last }) => (end === "start" ? first : last))

export const readBirthday = (text: string, now: Moment, calendar?: Calendar): Reading<string> => {
  const plain = text
    .trim()
    .replace(/^(?:~|about|around|circa|c\.) *(?=\d{4}$)/i, "")
    .replace(/^(?:--|\?+-)(\d\d)-?(\d\d)$/, "--$1-$2")
  // The Chinese calendar has a 30th in its second month.
  if (
    calendar === "chinese" &&
    /-02-\d\d$/.test(plain) &&
    isBirthday(plain, calendar) &&
    !isBornAfter(plain, now.today)
  )
    return Either.right(plain)
  // It would make a baby of someone whose day was only being corrected.
  if (/^(?:on )?(?:the )?\d\d?(?:st|nd|rd|th)$/i.test(plain))
    return Either.left("names no month. Send the whole birthday, with its year if that is known")
  return readSpan(plain, now, "past").pipe(
    Either.map((span) => (span.precision === "year" ? `~${asPreciseAs(span)}` : withoutYear(span))),
    Either.filterOrLeft(
      (value) => isBirthday(value),
      () => "names no day. Send 1990-03-15, --03-15 or ~1990"
    ),
    Either.filterOrLeft(
      (value) => !isBornAfter(value, now.today),
      () => "is in the future. If the year is unknown, send --MM-DD"
    )
  )
}
