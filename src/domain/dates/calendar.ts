/** Arithmetic on calendar dates (`YYYY-MM-DD`). No time zone takes part, so none can shift a date. */

export const DAY_MILLIS = 86_400_000

interface DateParts {
  readonly year: number
  readonly month: number
  readonly day: number
}

const pad = (value: number, width: number) => String(value).padStart(width, "0")
const midnightUtc = (date: string) => Date.parse(`${date}T00:00:00Z`)

export const formatDate = ({ year, month, day }: DateParts): string => `${pad(year, 4)}-${pad(month, 2)}-${pad(day, 2)}`

export const partsOf = (date: string): DateParts => ({
  year: Number(date.slice(0, -6)),
  month: Number(date.slice(-5, -3)),
  day: Number(date.slice(-2))
})

export const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)

const daysInMonth = (year: number, month: number): number =>
  month === 2 ? (isLeapYear(year) ? 29 : 28) : [4, 6, 9, 11].includes(month) ? 30 : 31

export const isRealDate = (text: string): boolean => {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false
  const { year, month, day } = partsOf(text)
  return year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month)
}

/** A year, a month or a date: `2019`, `2019-05` or `2019-05-20`. */
export const isPartialDate = (text: string): boolean => [4, 7, 10].includes(text.length) && isRealDate(firstDayOf(text))

export const firstDayOf = (partialDate: string): string => `${partialDate}-01-01`.slice(0, 10)

export const addDays = (date: string, days: number): string =>
  new Date(midnightUtc(date) + days * DAY_MILLIS).toISOString().slice(0, -14)

/** The same day of a later month, or that month's last day if it is shorter. */
export const addMonths = (date: string, months: number): string => {
  const start = partsOf(date)
  const index = start.year * 12 + start.month - 1 + months
  const [year, month] = [Math.floor(index / 12), (index % 12) + 1]
  return formatDate({ year, month, day: Math.min(start.day, daysInMonth(year, month)) })
}

export const lastDayOf = (partialDate: string): string =>
  partialDate.length === 10
    ? partialDate
    : addDays(addMonths(firstDayOf(partialDate), partialDate.length === 7 ? 1 : 12), -1)

export const daysBetween = (from: string, to: string): number => (midnightUtc(to) - midnightUtc(from)) / DAY_MILLIS

export const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ")
export const MONTHS = "January February March April May June July August September October November December".split(" ")

/** Sunday is 0. */
export const weekdayNumberOf = (date: string): number => new Date(midnightUtc(date)).getUTCDay()

export const weekdayOf = (date: string): string => WEEKDAYS[weekdayNumberOf(date)] ?? ""

/** "15 March". */
export const dayAndMonthOf = (date: string): string => {
  const { month, day } = partsOf(date)
  return `${day} ${MONTHS[month - 1]}`
}
