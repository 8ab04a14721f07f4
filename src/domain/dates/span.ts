/** What words for a date mean: a stretch of the calendar, and how precisely it was named. */
import { addDays, addMonths, daysBetween, firstDayOf, lastDayOf, partsOf, weekdayNumberOf } from "./calendar.ts"
import { occurrenceOnOrAfter, occurrenceOnOrBefore } from "./recurrence.ts"

export type Period = "weekend" | "week" | "month" | "quarter" | "year"

export interface Span {
  /** "Two years ago" is counted to a day, but knows only its year. */
  readonly precision: "instant" | "part_of_day" | "day" | Period
  readonly first: string
  readonly last: string
  /** The day that stands for the whole: "next week" is a week from today. "May 2031" has none. */
  readonly day?: string
  /** Set when no year was said: `06-12`. */
  readonly monthDay?: string
  /** Set when only the lean chose the day, which comes round again after so many days. */
  readonly cycle?: number
  /** Set for an instant or a part of a day. */
  readonly instant?: string
  /** When a part of a day starts and ends. */
  readonly partOfDay?: readonly [string, string]
  /** Set for `00:00:00`, which is how programs write a day. */
  readonly isWholeDay?: boolean
}

/** Which way "Friday" or "15 March" points. `near` is back, except for a date that is about to come. */
export type Lean = "past" | "future" | "near"

const NEAR_DAYS = 90

export const daySpan = (day: string): Span => ({ precision: "day", first: day, last: day, day })

/** The span of `2019`, `2019-05` or `2019-05-20`. */
export const partialSpan = (date: string): Span =>
  date.length === 10
    ? daySpan(date)
    : { precision: date.length === 7 ? "month" : "year", first: firstDayOf(date), last: lastDayOf(date) }

/** The first such weekday from `date` on. Sunday is 0. */
export const weekdayFrom = (date: string, weekday: number): string =>
  addDays(date, (weekday - weekdayNumberOf(date) + 7) % 7)

const MONTHS_IN = { month: 1, quarter: 3, year: 12 }

/** The period that holds `day`, or the weekend of its week. Weeks start on Monday. */
export const periodAround = (day: string, precision: Period): Span => {
  if (precision === "week" || precision === "weekend") {
    const last = weekdayFrom(day, 0)
    return { precision, first: addDays(last, precision === "week" ? -6 : -1), last }
  }
  const first = addMonths(firstDayOf(day.slice(0, 7)), -((partsOf(day).month - 1) % MONTHS_IN[precision]))
  return { precision, first, last: addDays(addMonths(first, MONTHS_IN[precision]), -1) }
}

export const addPeriods = (day: string, count: number, period: Period): string =>
  period === "week" || period === "weekend" ? addDays(day, 7 * count) : addMonths(day, MONTHS_IN[period] * count)

/** Of the last time that something came round and the next, the one that is meant. */
export const leaning = (last: string, next: string, today: string, lean: Lean): string =>
  lean === "future" || (lean === "near" && daysBetween(today, next) <= NEAR_DAYS) ? next : last

/** The date that a month and day mean. 29 February is the 28th in common years. */
export const inLeaningYear = (monthDay: string, today: string, lean: Lean): string => {
  const yearly = { anchor_date: `1600-${monthDay}`, frequency: "yearly" } as const
  const next = occurrenceOnOrAfter(yearly, today)
  return leaning(occurrenceOnOrBefore(yearly, today) ?? next, next, today, lean)
}
