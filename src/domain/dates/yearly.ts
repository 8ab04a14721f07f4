/**
 * A day that comes round every year has a key that an index can sort: `03-15`, or `c04-08` in the Chinese calendar.
 * Within one year of one calendar, the order of the keys is that of their dates.
 */
import { formatDate, isLeapYear, partsOf } from "./calendar.ts"
import { chineseDate, chineseYearOf } from "./chinese.ts"

export type Calendar = "gregorian" | "chinese"

export const CHINESE_MARK = "c"

export const yearlyKey = (monthDay: string, calendar?: Calendar): string =>
  calendar === "chinese" ? CHINESE_MARK + monthDay : monthDay

export const calendarOfKey = (key: string): Calendar => (key.startsWith(CHINESE_MARK) ? "chinese" : "gregorian")

export const yearIn = (date: string, calendar?: Calendar): number =>
  calendar === "chinese" ? chineseYearOf(date) : partsOf(date).year

/** The key's date in a year of its calendar. 29 February is marked on the 28th in common years. */
export const dateOfKey = (key: string, year: number): string => {
  if (calendarOfKey(key) === "chinese") return chineseDate(year, key.slice(CHINESE_MARK.length))
  const { month, day } = partsOf(`${year}-${key}`)
  return formatDate({ year, month, day: key === "02-29" && !isLeapYear(year) ? 28 : day })
}

/** The keys from `first` to `last` in one year of their calendar. */
export interface KeyRange {
  readonly year: number
  readonly first: string
  readonly last: string
}

const GREGORIAN_MONTHS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]

const keysOf = (calendar: Calendar) =>
  GREGORIAN_MONTHS.flatMap((days, month) =>
    Array.from({ length: calendar === "chinese" ? 30 : days }, (_, day) =>
      yearlyKey(formatDate({ year: 0, month: month + 1, day: day + 1 }).slice(5), calendar)
    )
  )

const KEYS = { gregorian: keysOf("gregorian"), chinese: keysOf("chinese") }

/** How many of the keys, which are in order, come before the first that passes. */
const countBefore = (keys: ReadonlyArray<string>, passes: (key: string) => boolean) => {
  let [low, high] = [0, keys.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (passes(keys[middle] ?? "")) high = middle
    else low = middle + 1
  }
  return low
}

/** The keys that fall from one date to another, both included, soonest first. */
export const keyRanges = (calendar: Calendar, from: string, to: string): Array<KeyRange> => {
  const keys = KEYS[calendar]
  const firstYear = yearIn(from, calendar)
  return Array.from({ length: yearIn(to, calendar) - firstYear + 1 }, (_, years) => firstYear + years).flatMap(
    (year) => {
      const first = keys[countBefore(keys, (key) => dateOfKey(key, year) >= from)]
      const last = keys[countBefore(keys, (key) => dateOfKey(key, year) > to) - 1]
      return first === undefined || last === undefined || first > last ? [] : [{ year, first, last }]
    }
  )
}

/** The same with each key only the first time that it comes. */
export const nextKeyRanges = (calendar: Calendar, from: string, to: string): Array<KeyRange> => {
  const [one, two] = keyRanges(calendar, from, to)
  if (one === undefined || two === undefined) return one ? [one] : []
  const before = KEYS[calendar][KEYS[calendar].indexOf(one.first) - 1]
  return before === undefined ? [one] : [one, { ...two, last: two.last < before ? two.last : before }]
}
