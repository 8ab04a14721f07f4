/** The Chinese calendar, whose months follow the moon. A leap month has no birthdays: they fall in the month it repeats. */
import solarLunar from "solarlunar"
import { addDays, addMonths, formatDate, partsOf } from "./calendar.ts"

/** After so many years the moon is back on the same dates, to within a day. It carries the library's tables on. */
const CYCLE_YEARS = 19

const FIRST_YEAR = 1901
const LAST_YEAR = 2099

const monthOf = (year: number, month: number) => {
  const start = solarLunar.lunar2solar(year, month, 1)
  if (start === -1) throw new Error(`The Chinese calendar has no month ${month} in ${year}`)
  const first = formatDate({ year: start.cYear, month: start.cMonth, day: start.cDay })
  return { first, days: solarLunar.monthDays(year, month) }
}

const months = new Map<number, ReturnType<typeof monthOf>>()

/** The Gregorian date of a month and day (`04-08`) in a Chinese year. A month of 29 days gives its last for the 30th. */
export const chineseDate = (year: number, monthDay: string): string => {
  const beyond = year - Math.min(Math.max(year, FIRST_YEAR), LAST_YEAR)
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
