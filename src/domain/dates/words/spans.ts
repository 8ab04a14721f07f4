/** Reads words for a date, once, as a span. */
import * as Either from "effect/Either"
import { addDays, isRealDate } from "../calendar.ts"
import { daySpan, type Lean, type Span } from "../span.ts"
import { dateAt, instantAt, instantOf, type Moment, timeAt } from "../zones.ts"
import { type Clock, millisIn, splitClock } from "./clock.ts"
import { readDays } from "./days.ts"
import { addDuration, type Duration, durationFromNow, durationFromOther, stretchFromNow } from "./durations.ts"
import { IMPOSSIBLE, OUT_OF_RANGE, type Reading, UNREADABLE } from "./reading.ts"

const LONGEST_TEXT = 100
/** Until then, people still count the hours with the evening before. */
const DAWN = "05:00"
/** A time of day that is nearer ahead than behind is a plan, even in a field for what has happened. */
const SOON_MILLIS = 12 * 3_600_000

const tidied = (text: string) =>
  text
    .replace(/\s+/g, " ")
    .replace(/^[\s,"']+|[\s,"'.!?]+$/g, "")
    .replace(/^\((.*)\)$/, "$1")
    .replace(/\bthis (?=coming|past)/, "")
    .replace(/\bupcoming\b/, "coming")

const instantSpan = (millis: number, { timezone }: Moment): Span => ({
  ...daySpan(dateAt(millis, timezone)),
  precision: "instant",
  instant: instantOf(millis)
})

const later = (instant: string, duration: Duration, now: Moment) => {
  const day = dateAt(Date.parse(instant), now.timezone)
  const days = Date.parse(addDuration(day, duration)) - Date.parse(day)
  return instantSpan(Date.parse(instant) + days + duration.seconds * 1000, now)
}

const atClock = (span: Span, clock: Clock, now: Moment, lean: Lean): Reading<Span> => {
  const { time, zone, isNight, partOfDay, isWholeDay } = clock
  if (Number.isNaN(Date.parse(`2000-01-01T${time}Z`))) return IMPOSSIBLE
  if (span.day === undefined) return UNREADABLE
  const on = (day: string): Span => {
    const millis = zone === undefined ? undefined : millisIn(zone, day, time)
    const instant = millis === undefined ? instantAt(day, time, now.timezone) : instantOf(millis)
    const precision = partOfDay ? "part_of_day" : "instant"
    return { ...daySpan(day), monthDay: span.monthDay, precision, instant, partOfDay, isWholeDay }
  }
  const isAhead = (day: string, millis = 0) => Date.parse(on(day).instant ?? "") - now.millis > millis
  const isBeforeDawn = timeAt(now.millis, now.timezone) < DAWN
  const day = addDays(span.day, Number(isNight && time < DAWN))
  if (span.cycle !== undefined) {
    if (lean === "future") return Either.right(on(isAhead(day, -1) ? day : addDays(day, span.cycle)))
    return Either.right(on(isAhead(day, isBeforeDawn ? 0 : SOON_MILLIS) ? addDays(day, -span.cycle) : day))
  }
  if (!isBeforeDawn) return Either.right(on(day))
  // "Tonight" and "this afternoon" are still the day before's, and "last night" has happened.
  const dayBefore = addDays(day, -1)
  const isLateInDay = isNight || (partOfDay !== undefined && time >= "12:00")
  const isOfDayBefore =
    lean === "future"
      ? isNight && span.day === now.today && isAhead(dayBefore)
      : isLateInDay && span.day <= now.today && isAhead(day)
  return Either.right(on(isOfDayBefore ? dayBefore : day))
}

/** A time with no day is the nearest on the side to which the field leans. */
const atBareClock = (clock: Clock, now: Moment, lean: Lean): Reading<Span> => {
  const at = (time: string) => atClock({ ...daySpan(now.today), cycle: 1 }, { ...clock, time }, now, lean)
  if (!clock.isEitherHalf) return at(clock.time)
  const halves = [at(clock.time), at(`${Number.parseInt(clock.time) + 12}:00`)] as const
  return Either.map(Either.all(halves), ([am, pm]) => {
    const distance = ({ instant = "" }: Span) => {
      const ahead = Date.parse(instant) - now.millis
      return lean === "future" ? ahead : ahead > 0 ? Infinity : -ahead
    }
    return distance(pm) < distance(am) ? pm : am
  })
}

/** "Friday at midnight" is Friday's last minute, so that it is on Friday too. Today's has happened only as its first. */
const atMidnightOf = (span: Span, clock: Clock, now: Moment, lean: Lean) =>
  atClock(span, lean !== "future" && span.day === now.today ? clock : { ...clock, time: "23:59" }, now, lean)

const read = (text: string, now: Moment, lean: Lean): Reading<Span> => {
  if (/^(just |right )?now$/.test(text)) return Either.right(instantSpan(now.millis, now))
  const fromNow = durationFromNow(text) ?? stretchFromNow(text)
  if (fromNow && fromNow.seconds !== 0) return Either.right(later(now.instant, fromNow, now))
  const [duration, other] = durationFromOther(text) ?? []
  if (duration && other && duration.seconds !== 0) {
    return Either.flatMap(read(other, now, lean), ({ instant }) =>
      instant === undefined ? UNREADABLE : Either.right(later(instant, duration, now))
    )
  }
  const { clock, rest } = splitClock(text.replace(/(?<=\d)t(?=\d\d:)/, " "))
  const view = { today: now.today, pivot: now.today, lean, depth: 0 }
  if (clock === undefined) return readDays(text, view)
  const dayWords = tidied(rest).replace(/ (?:on|at|-)$|^- /, "")
  if (dayWords === "") return atBareClock(clock, now, lean)
  const atTime = clock.isMidnight && !clock.isNight ? atMidnightOf : atClock
  return Either.flatMap(readDays(dayWords, view), (span) => atTime(span, clock, now, lean))
}

const isInRange = (day: string) => isRealDate(day) && /^[12]/.test(day)

export const readSpan = (text: string, now: Moment, lean: Lean): Reading<Span> => {
  if (text.length > LONGEST_TEXT) return UNREADABLE
  const words = tidied(text.normalize("NFKC").toLowerCase().replaceAll("’", "'"))
  // Counting far enough leaves the dates that JavaScript has, which throws.
  return Either.try(() => read(words, now, lean)).pipe(
    Either.getOrElse((): Reading<Span> => OUT_OF_RANGE),
    Either.flatMap((span) => (isInRange(span.first) && isInRange(span.last) ? Either.right(span) : OUT_OF_RANGE))
  )
}
