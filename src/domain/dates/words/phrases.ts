/** The phrases that name a day or a period by themselves: "Friday", "last weekend", "next June", "Christmas". */
import * as Either from "effect/Either"
import { addDays, addMonths, daysBetween, isRealDate, lastDayOf, weekdayNumberOf } from "../calendar.ts"
import {
  addPeriods,
  daySpan,
  inLeaningYear,
  leaning,
  partialSpan,
  type Period,
  periodAround,
  type Span,
  weekdayFrom
} from "../span.ts"
import { addDuration, durationFromNow, stretchFromNow } from "./durations.ts"
import { IMPOSSIBLE, MONTH, monthNamed, type Reading, type Viewpoint, WEEKDAY, weekdayNamed } from "./reading.ts"
import { writtenSpan, yearlessSpan } from "./written.ts"

type Words = ReadonlyArray<string | undefined>
type Phrase = readonly [string, (words: Words, view: Viewpoint) => Reading<Span>]

const DAYS: Readonly<Record<string, number>> = {
  yesterday: -1,
  today: 0,
  "this day": 0,
  tomorrow: 1,
  tmr: 1,
  tmrw: 1,
  overmorrow: 2
}
const PERIODS: ReadonlyArray<Period> = ["weekend", "week", "month", "quarter", "year"]
const FEASTS: ReadonlyArray<readonly [string, string]> = [
  ["(?:christmas|xmas) eve", "12-24"],
  ["(?:christmas|xmas)(?: day)?", "12-25"],
  ["boxing day", "12-26"],
  ["new year'?s? eve|nye", "12-31"],
  ["new year'?s?(?: day)?", "01-01"],
  ["valentine'?s(?: day)?", "02-14"],
  ["hallowe'?en", "10-31"]
]

const FEAST = new RegExp(`^(?:on )?(?:${FEASTS.map(([name]) => name).join("|")})`)

/** Whether the words begin with a feast, and so say neither "last" nor "next" of it. */
export const isBareFeast = (text: string): boolean => FEAST.test(text.trim().toLowerCase().replaceAll("’", "'"))

const WHICH = "(?:(this|next|last|past|previous|coming) )?"
const PERIOD = `(${PERIODS.join("|")})`

const periodNamed = (word: string | undefined) => PERIODS.find((period) => period === word) ?? "week"
const stepOf = (which: string | undefined) =>
  which === undefined || which === "this" ? 0 : which === "next" || which === "coming" ? 1 : -1

/** "Next" and "last" lean for themselves, and never mean today. */
export const pointed = (which: string | undefined, view: Viewpoint): Viewpoint => {
  const step = stepOf(which)
  return step === 0 ? view : { ...view, pivot: addDays(view.today, step), lean: step > 0 ? "future" : "past" }
}

/** "Next Friday" is next week's, and "this coming Friday" the first to come. */
const weekday = (which: string | undefined, number: number, view: Viewpoint): Span => {
  if (which === "next") return daySpan(weekdayFrom(addDays(weekdayFrom(view.today, 0), 1), number))
  if (which === "this" && view.lean === "near")
    return daySpan(weekdayFrom(periodAround(view.today, "week").first, number))
  const { pivot, lean } = pointed(which, view)
  const day = weekdayFrom(lean === "future" ? pivot : addDays(pivot, -6), number)
  return stepOf(which) === 0 ? { ...daySpan(day), cycle: 7 } : daySpan(day)
}

/** So many periods from the present one, and the same day in it. */
const periodAt = (step: number, period: Period, { today }: Viewpoint): Span => {
  const day = addPeriods(today, step, period)
  const span = periodAround(day, period)
  if (period === "weekend") return { ...span, day: step < 0 ? span.last : span.first }
  return { ...span, day: step === 0 ? span.first : day }
}

const period = (which: string | undefined, named: Period, view: Viewpoint): Span => {
  if (named !== "weekend") return periodAt(stepOf(which), named, view)
  const isWeekday = weekdayNumberOf(view.today) % 6 !== 0
  const isOver = stepOf(which) === 0 && view.lean !== "future" && isWeekday
  const span = periodAt(isOver ? -1 : which === "coming" && isWeekday ? 0 : stepOf(which), named, view)
  return isOver ? { ...span, day: span.first } : span
}

const month = (which: string | undefined, number: string, view: Viewpoint): Span => {
  const { lean } = pointed(which, view)
  const from = addMonths(stepOf(which) === 0 ? view.pivot : view.today, stepOf(which)).slice(0, 7)
  if (which === "this" && lean !== "future") {
    // Looking back in January, "this December" has just ended.
    const hasJustBeen = lean === "past" && Number(number) - Number(from.slice(5)) > 9
    return partialSpan(`${Number(from.slice(0, 4)) - Number(hasJustBeen)}-${number}`)
  }
  const endOf = (way: "past" | "future") => lastDayOf(inLeaningYear(`${number}-01`, `${from}-01`, way).slice(0, 7))
  return partialSpan(leaning(endOf("past"), endOf("future"), view.pivot, lean).slice(0, 7))
}

/** "The 31st" is in the nearest month that has one. */
const dayOfMonth = (number: string, { pivot, lean }: Viewpoint): Reading<Span> => {
  const nearest = (step: number) =>
    [0, 1, 2]
      .map((months) => `${addMonths(pivot, step * months).slice(0, 8)}${number.padStart(2, "0")}`)
      .find((date) => isRealDate(date) && (step > 0 ? date >= pivot : date <= pivot))
  const [last, next] = [nearest(-1), nearest(1)]
  if (last === undefined || next === undefined) return IMPOSSIBLE
  const isAhead = lean === "future" || (lean === "near" && daysBetween(pivot, next) < daysBetween(last, pivot))
  return Either.right(daySpan(isAhead ? next : last))
}

const feast = (which: string | undefined, monthDay: string, view: Viewpoint): Reading<Span> => {
  if (which === undefined) return yearlessSpan(monthDay, view)
  // "This Christmas" is the one that was just had, or else the one to come.
  const { pivot, lean } = pointed(which, view)
  const isRecent = which === "this" && lean !== "future"
  return writtenSpan(
    isRecent ? inLeaningYear(monthDay, addMonths(pivot, -6), "future") : inLeaningYear(monthDay, pivot, lean)
  )
}

const { right } = Either

const PHRASES: ReadonlyArray<Phrase> = [
  [
    `(?:earlier |later )?(${Object.keys(DAYS).join("|")})`,
    ([word = ""], { today }) => right(daySpan(addDays(today, DAYS[word] ?? 0)))
  ],
  [`${WHICH}(${WEEKDAY})`, ([which, name = ""], view) => right(weekday(which, weekdayNamed(name), view))],
  [
    `(${WEEKDAY}) (after next|before last)`,
    ([name = "", way], view) => {
      const [which, days] = way === "after next" ? ["next", 7] : ["last", -7]
      return right(daySpan(addDays(weekday(which, weekdayNamed(name), view).first, days)))
    }
  ],
  [`(?:the )?${WHICH}${PERIOD}`, ([which, name], view) => right(period(which, periodNamed(name), view))],
  [
    `(?:the )?${PERIOD} (after next|before last)`,
    ([name, way], view) => right(periodAt(way === "after next" ? 2 : -2, periodNamed(name), view))
  ],
  [`${WHICH}(${MONTH})`, ([which, name = ""], view) => right(month(which, monthNamed(name), view))],
  [`(?:the )?(\\d\\d?)(?:st|nd|rd|th)`, ([number = ""], view) => dayOfMonth(number, view)],
  ...FEASTS.map(([name, monthDay]): Phrase => [
    `(?:the )?${WHICH}(?:${name})`,
    ([which], view) => feast(which, monthDay, view)
  ])
]

const PATTERNS = PHRASES.map(([pattern, read]) => [new RegExp(`^(?:${pattern})$`), read] as const)

export const readPhrase = (text: string, view: Viewpoint): Reading<Span> | undefined => {
  const duration = durationFromNow(text)
  if (duration?.seconds === 0) {
    return right({ ...daySpan(addDuration(view.today, duration)), precision: duration.precision })
  }
  const stretch = stretchFromNow(text)
  if (stretch?.seconds === 0) {
    const day = addDuration(view.today, stretch)
    const [first = day, last = day] = [day, view.today].sort()
    return right({ precision: stretch.precision, first, last, day })
  }
  for (const [pattern, read] of PATTERNS) {
    const words = pattern.exec(text)
    if (words) return read(words.slice(1), view)
  }
  return undefined
}
