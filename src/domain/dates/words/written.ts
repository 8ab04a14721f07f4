/** Dates as they are written down: in figures, or with a month's name, which chrono reads. */
import { casual } from "chrono-node"
import * as Either from "effect/Either"
import { ANY_YEAR } from "../birthday.ts"
import { formatDate, isPartialDate, isRealDate, partsOf } from "../calendar.ts"
import { daySpan, inLeaningYear, partialSpan, type Span } from "../span.ts"
import { IMPOSSIBLE, MONTH, OUT_OF_RANGE, type Reading, UNREADABLE, type Viewpoint } from "./reading.ts"

const YEAR_FIRST = /^(\d{4})([-/. ])(\d\d?)\2(\d\d?)$|^(\d{4})()(\d\d)(\d\d)$/
const DAY_AND_MONTH = /^(\d\d?)([-/.])(\d\d?)(?:\2(\d+))?\.?$/
const NAMES_MONTH = new RegExp(`(?<![a-z])${MONTH}(?![a-z])|^\\d\\d?/\\d{4}$`)

export const writtenSpan = (date: string): Reading<Span> =>
  !isPartialDate(date) ? IMPOSSIBLE : /^[12]/.test(date) ? Either.right(partialSpan(date)) : OUT_OF_RANGE

export const yearlessSpan = (monthDay: string, { pivot, lean }: Viewpoint): Reading<Span> =>
  isRealDate(`${ANY_YEAR}-${monthDay}`)
    ? Either.right({ ...daySpan(inLeaningYear(monthDay, pivot, lean)), monthDay })
    : IMPOSSIBLE

const monthDayOf = (month: number, day: number) => formatDate({ year: ANY_YEAR, month, day }).slice(5)

const readDayAndMonth = ([, first, , second, year]: RegExpExecArray, view: Viewpoint): Reading<Span> => {
  const [a, b] = [Number(first), Number(second)]
  if (a !== b && a <= 12 && b <= 12) return Either.left("is ambiguous: day or month could come first. Send YYYY-MM-DD")
  if (year !== undefined && year.length !== 4) return Either.left("needs a year of four digits. Send YYYY-MM-DD")
  const monthDay = monthDayOf(Math.min(a, b), Math.max(a, b))
  return year === undefined ? yearlessSpan(monthDay, view) : writtenSpan(`${year}-${monthDay}`)
}

/** Chrono finds dates inside any text. Only a date that is the whole text is taken, so that no word is ignored. */
const parseWhole = (text: string) => {
  // From a leap year, because chrono would refuse 29 February in any other.
  const [result] = casual.parse(text, new Date(ANY_YEAR, 6, 1))
  const isWhole = result !== undefined && !result.end && /^\W*$/.test(text.replace(result.text, ""))
  const isPlain = isWhole && !result.start.isCertain("weekday") && !result.start.isCertain("hour")
  return isPlain && !result.tags().has("result/relativeDate") ? result.start : undefined
}

/** How far ahead of today a year of two digits may be, before it is taken for the last century's. */
const YEARS_AHEAD = { past: 1, near: 10, future: 50 }

const yearEndingIn = (digits: number, { today, lean }: Viewpoint) => {
  const latest = partsOf(today).year + YEARS_AHEAD[lean]
  return latest - ((latest - digits) % 100)
}

const readNamedMonth = (text: string, view: Viewpoint): Reading<Span> => {
  const parsed = parseWhole(text)
  if (parsed === undefined) return parseWhole(text.replace(/\b(29|30|31)(?!\d)/, "28")) ? IMPOSSIBLE : UNREADABLE
  const [year, month, day] = [parsed.get("year") ?? 0, parsed.get("month") ?? 0, parsed.get("day") ?? 0]
  if (!parsed.isCertain("year"))
    return parsed.isCertain("day") ? yearlessSpan(monthDayOf(month, day), view) : UNREADABLE
  const isShort = !/\d{3}|\b(bce?|ad|be)\b/.test(text)
  if (isShort && !parsed.isCertain("day")) return IMPOSSIBLE
  const date = formatDate({ year: isShort ? yearEndingIn(year % 100, view) : year, month, day })
  return writtenSpan(date.slice(0, parsed.isCertain("day") ? 10 : 7))
}

export const readWritten = (text: string, view: Viewpoint): Reading<Span> => {
  if (/^\d{4}(-\d\d)?$/.test(text)) return writtenSpan(text)
  if (/^--\d\d-\d\d$/.test(text)) return yearlessSpan(text.slice(2), view)
  const [year, , month, day] = (YEAR_FIRST.exec(text)?.slice(1) ?? []).filter((part) => typeof part === "string")
  if (year) return writtenSpan(formatDate({ year: Number(year), month: Number(month), day: Number(day) }))
  const numbers = DAY_AND_MONTH.exec(text)
  if (numbers) return readDayAndMonth(numbers, view)
  const plain = text
    .replace(/ the(?= \d)/, "")
    .replace(/ ?'(\d\d)$/, (_, digits: string) => ` ${yearEndingIn(Number(digits), view)}`)
  return NAMES_MONTH.test(text) ? readNamedMonth(plain, view) : UNREADABLE
}
