/** The Chinese calendar, whose months follow the moon. A leap month has no birthdays: they fall in the month it repeats. */
import { MAX_SUPPORTED_YEAR, MIN_SUPPORTED_YEAR, toGregorian } from "lunar"
import { addDays, addMonths, daysBetween, partsOf } from "./calendar.ts"

/** After so many years the moon is back on the same dates, to within a day. It carries the library's tables on. */
const CYCLE_YEARS = 19

const lookUp = (year: number, month: number, day: number) =>
  toGregorian({ year, month, day }, { timezone: "UTC" }).date.toISOString().slice(0, 10)

const monthOf = (year: number, month: number) => {
  const first = lookUp(year, month, 1)
  try {
    return { first, days: daysBetween(first, lookUp(year, month, 30)) + 1 }
  } catch {
    return { first, days: 29 }
  }
}

const months = new Map<number, ReturnType<typeof monthOf>>()

/** The Gregorian date of a month and day (`04-08`) in a Chinese year. A month of 29 days gives its last for the 30th. */
export const chineseDate = (year: number, monthDay: string): string => {
  const beyond = year - Math.min(Math.max(year, MIN_SUPPORTED_YEAR + 1), MAX_SUPPORTED_YEAR - 1)
  const yearsOff = Math.sign(beyond) * Math.ceil(Math.abs(beyond) / CYCLE_YEARS) * CYCLE_YEARS
  const { month, day } = partsOf(`${year}-${monthDay}`)
  const key = (year - yearsOff) * 12 + month
  const known = months.get(key) ?? monthOf(year - yearsOff, month)
  months.set(key, known)
  return addMonths(addDays(known.first, Math.min(day, known.days) - 1), 12 * yearsOff)
}

/** A Chinese year has the number of the Gregorian one in which it begins. */
export const chineseYearOf = (date: string): number => {
  const { year } = partsOf(date)
  return date < chineseDate(year, "01-01") ? year - 1 : year
}

/** `1940-04-08` or `--04-08`. Any month may have 30 days, and none has 31. */
export const isChineseBirthday = (text: string): boolean =>
  /^(-|[12]\d{3})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|30)$/.test(text)
