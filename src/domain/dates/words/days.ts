/** Words for a day or a period, where one phrase may build on another: "Tuesday last week", "the end of May". */
import * as Either from "effect/Either"
import { addDays, daysBetween, weekdayNumberOf, weekdayOf } from "../calendar.ts"
import { daySpan, inLeaningYear, periodAround, type Span, weekdayFrom } from "../span.ts"
import { addDuration, type Duration, durationFromNow, durationFromOther } from "./durations.ts"
import { pointed, readPhrase } from "./phrases.ts"
import {
  IMPOSSIBLE,
  isUnreadable,
  MONTH,
  type Reading,
  UNREADABLE,
  type Viewpoint,
  WEEKDAY,
  weekdayNamed
} from "./reading.ts"
import { readWritten, writtenSpan } from "./written.ts"

type Words = ReadonlyArray<string>
type Compound = readonly [string, (words: Words, view: Viewpoint) => Reading<Span>]

/** Each level tries several readings, so the work grows fast with the depth. */
const DEEPEST = 3
const ORDINALS = ["first", "second", "third", "fourth", "fifth"]
const YEAR = "(?:this|next|last) year|\\d{4}"
const BARE_MONTH = new RegExp(`^${MONTH}$`)
const BARE_WEEKDAY = new RegExp(`^(?:this )?${WEEKDAY}$`)
const WEEK = "(?:this|next|last) week(?:end)?"

const shifted = (duration: Duration, other: string, view: Viewpoint): Reading<Span> => {
  if (duration.seconds !== 0) return UNREADABLE
  // The other date leans so that the result is on the right side of today. "A week on Friday" counts from the next one.
  const back = addDuration(view.pivot, { ...duration, months: -duration.months, days: -duration.days })
  const isWeekOn = BARE_WEEKDAY.test(other) && duration.days >= 7
  return Either.flatMap(
    readDays(other, isWeekOn ? { ...view, lean: "future" } : { ...view, pivot: back }),
    ({ day, monthDay }) => {
      if (day === undefined) return UNREADABLE
      const moved = addDuration(day, duration)
      return Either.right({ ...daySpan(moved), monthDay: monthDay && moved.slice(5) })
    }
  )
}

/** "The week before Christmas" is all seven days, of which the furthest stands for it. */
const wholeWeek = (span: Span, { days }: Duration): Span =>
  days < 0 ? { ...span, last: addDays(span.first, 6) } : { ...span, first: addDays(span.last, -6) }

/** A day picked from a period. A bare month leans so that the day picked is on the right side of today. */
const within = (words: string, view: Viewpoint, pick: (period: Span) => string | undefined): Reading<Span> =>
  Either.flatMap(readDays(words, view), (period) => {
    if (period.first === period.last) return UNREADABLE
    const day = pick(period)
    if (day === undefined || day < period.first || day > period.last) return IMPOSSIBLE
    const isOnWrongSide = view.lean === "future" ? day < view.pivot : view.lean === "past" && day > view.pivot
    return BARE_MONTH.test(words) && isOnWrongSide
      ? within(`${view.lean === "future" ? "next" : "last"} ${words}`, view, pick)
      : Either.right({ ...daySpan(day), monthDay: BARE_MONTH.test(words) ? day.slice(5) : undefined })
  })

const middleOf = ({ precision, first, last }: Span) =>
  addDays(first, precision === "month" ? 14 : Math.floor(daysBetween(first, last) / 2))

/** "Early next week" is its first third, and "later this week" what is left of it. */
const partOf = (part: string, period: Span, { today }: Viewpoint): Reading<Span> => {
  if (period.first === period.last) return UNREADABLE
  const third = Math.floor(daysBetween(period.first, period.last) / 3)
  const isPresent = period.first <= today && today <= period.last
  if (part === "earlier" && isPresent) return Either.right({ ...period, last: today, day: period.first })
  if (part === "later" && isPresent) {
    return Either.right({
      ...period,
      first: today,
      day: addDays(today, Math.ceil(daysBetween(today, period.last) / 2))
    })
  }
  const first = part.startsWith("earl") ? period.first : addDays(period.last, -third)
  return Either.right({ precision: period.precision, first, last: addDays(first, third), day: first })
}

const inYear = (words: string, yearWords: string, view: Viewpoint): Reading<Span> =>
  Either.flatMap(Either.all([readDays(words, view), readDays(yearWords, view)]), ([span, { first }]) => {
    const year = first.slice(0, 4)
    if (span.monthDay !== undefined) return writtenSpan(`${year}-${span.monthDay}`)
    return BARE_MONTH.test(words) ? writtenSpan(year + span.first.slice(4, 7)) : UNREADABLE
  })

const contradiction = (why: string) => Either.left(`contradicts itself: ${why}. Ask the user which day is meant`)

/** A weekday picks its day from a week. Beside a date it must agree, though it may settle which year is meant. */
const onWeekday = (name: string, words: string, view: Viewpoint): Reading<Span> =>
  Either.flatMap(readDays(words, view), (span) => {
    const weekday = weekdayNamed(name)
    const isWeeksAway = /week|fortnight/.test(words) && durationFromNow(words) !== undefined
    if (span.precision === "weekend") {
      const day = weekdayFrom(addDays(span.first, -1), weekday)
      return daysBetween(span.last, day) <= 1
        ? Either.right(daySpan(day))
        : contradiction(`${weekdayOf(day)} is no weekend`)
    }
    if (isWeeksAway || span.precision === "week") {
      return Either.right(daySpan(weekdayFrom(periodAround(span.first, "week").first, weekday)))
    }
    if (span.first !== span.last) return UNREADABLE
    if (weekdayNumberOf(span.first) === weekday) return Either.right(span)
    const other = span.monthDay && inLeaningYear(span.monthDay, view.today, span.first < view.today ? "future" : "past")
    const distance = (day: string) => Math.abs(daysBetween(view.today, day))
    return other && weekdayNumberOf(other) === weekday && distance(other) < distance(span.first)
      ? Either.right(daySpan(other))
      : contradiction(`${span.first} is a ${weekdayOf(span.first)}`)
  })

/** In "last Friday the 12th", the date must be on the side that "last" says. */
const onPointedWeekday = (which: string, name: string, words: string, view: Viewpoint): Reading<Span> =>
  Either.flatMap(onWeekday(name, words, pointed(which, view)), (span) =>
    (which === "last" ? span.first < view.today : span.first > view.today)
      ? Either.right(span)
      : contradiction(`${span.first} is not ${which} ${weekdayOf(span.first)}`)
  )

/** In "next 9 March" or "the coming 23rd", the word settles the year or month. */
const onPointedDay = (which: string, words: string, view: Viewpoint): Reading<Span> =>
  Either.flatMap(readDays(words, pointed(which, view)), ({ first, last, monthDay }) =>
    first === last && (monthDay !== undefined || /^\d\d?(st|nd|rd|th)$/.test(words))
      ? Either.right(daySpan(first))
      : UNREADABLE
  )

const COMPOUNDS: ReadonlyArray<Compound> = [
  [
    "(?:the )?(start|beginning|first day|end|last day|middle|mid)(?: of |[ -])(.+)",
    ([edge = "", period = ""], view) =>
      within(period, view, (span) =>
        edge.startsWith("mid") ? middleOf(span) : /end|last/.test(edge) ? span.last : span.first
      )
  ],
  [
    "(early|earlier|late|later) (?:in )?(.+)",
    ([part = "", period = ""], view) => Either.flatMap(readDays(period, view), (span) => partOf(part, span, view))
  ],
  [
    `(?:the )?(${ORDINALS.join("|")}|[1-5](?:st|nd|rd|th)|last) (${WEEKDAY}) (?:of|in) (.+)`,
    ([nth = "", name = "", period = ""], view) =>
      within(period, view, ({ first, last }) => {
        const weeks = ORDINALS.includes(nth) ? ORDINALS.indexOf(nth) : Number.parseInt(nth) - 1
        return weekdayFrom(nth === "last" ? addDays(last, -6) : addDays(first, 7 * weeks), weekdayNamed(name))
      })
  ],
  [
    "(?:the )?(\\d\\d?|first)(?:st|nd|rd|th)? (?:of )?((?:the|this|next|last) month)",
    ([number = "", period = ""], view) =>
      within(period, view, ({ first }) => addDays(first, number === "first" ? 0 : Number(number) - 1))
  ],
  [
    `(?:the )?(${WEEKDAY}|weekend) (before|after) (.+)`,
    ([name = "", way, other = ""], view) =>
      Either.flatMap(readDays(other, view), ({ first, last }) => {
        if (first !== last) return UNREADABLE
        const from = addDays(first, way === "before" ? -7 : 1)
        if (name !== "weekend") return Either.right(daySpan(weekdayFrom(from, weekdayNamed(name))))
        const span = periodAround(weekdayFrom(from, way === "before" ? 0 : 6), "weekend")
        return Either.right({ ...span, day: span.first })
      })
  ],
  [
    "(?:the )?(week|weekend) (?:of|beginning|starting) (.+)",
    ([period, day = ""], view) =>
      Either.flatMap(readDays(day, view), ({ first, last }) => {
        const span = periodAround(first, period === "week" ? "week" : "weekend")
        return first === last ? Either.right({ ...span, day: first < span.first ? span.first : first }) : UNREADABLE
      })
  ],
  [
    `(${WEEKDAY}|today|tomorrow) (week|fortnight)`,
    ([day = "", length], view) => shifted({ months: 0, days: length === "week" ? 7 : 14, seconds: 0 }, day, view)
  ],
  [
    `(${WEEK}|today|tomorrow|yesterday),? (?:on )?(${WEEKDAY})`,
    ([days = "", name = ""], view) => onWeekday(name, days, view)
  ],
  [
    `(next|last) (${WEEKDAY}),? (?:of )?(.+)`,
    ([which = "", name = "", days = ""], view) => onPointedWeekday(which, name, days, view)
  ],
  ["(next|coming|last|past) (.+)", ([which = "", days = ""], view) => onPointedDay(which, days, view)],
  [`(?:this )?(${WEEKDAY}),? (?:of )?(.+)`, ([name = "", days = ""], view) => onWeekday(name, days, view)],
  [`(.+?),? \\(?(${WEEKDAY})\\)?`, ([days = "", name = ""], view) => onWeekday(name, days, view)],
  [`(.+?),? (?:of |in )?(${YEAR})`, ([days = "", year = ""], view) => inYear(days, year, view)],
  [`(${YEAR}),? (?:on |in )?(.+)`, ([year = "", days = ""], view) => inYear(days, year, view)]
]

const PATTERNS = COMPOUNDS.map(([pattern, read]) => [new RegExp(`^(?:${pattern})$`), read] as const)

/** The first reading that makes sense of the words, if only to refuse them. */
export const readDays = (text: string, outer: Viewpoint): Reading<Span> => {
  if (outer.depth > DEEPEST) return UNREADABLE
  const view = { ...outer, depth: outer.depth + 1 }
  const phrase = readPhrase(text, view)
  if (phrase) return phrase
  const [duration, other] = durationFromOther(text) ?? []
  if (duration && other) {
    const reading = shifted(duration, other, view)
    return /^the week (before|after) /.test(text) ? Either.map(reading, (span) => wholeWeek(span, duration)) : reading
  }
  for (const [pattern, read] of PATTERNS) {
    const words = pattern.exec(text)
    const reading = words ? read(words.slice(1), view) : UNREADABLE
    if (!isUnreadable(reading)) return reading
  }
  const bare = text.replace(/^(?:on|at|in|by|over|during|the) /, "")
  return bare === text ? readWritten(text, view) : readDays(bare, outer)
}
