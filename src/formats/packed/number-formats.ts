/** A workbook stores dates, and often phone numbers and postcodes, as numbers. Only the cell's format tells. */
import { addDays } from "../../domain/dates/calendar.ts"

/** The formats that every workbook has without listing them (ECMA-376, 18.8.30), as far as they differ here. */
export const builtInFormat = (id: number): string => {
  if (id === 16 || id === 56) return "d-mmm"
  if (id === 17) return "mmm-yy"
  if ([18, 19, 20, 21, 32, 33, 45, 46, 47].includes(id)) return "h:mm"
  if (id === 9 || id === 10) return "0%"
  return id === 14 || id === 15 || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
    ? "yyyy-mm-dd"
    : "General"
}

const LAST_DAY = 2_958_465
const LITERAL = /"[^"]*"|\\.|_.|\*.|\[[^\]]*\]/g

/** Excel counts a 29 February in 1900, which had none. */
const dayOf = (serial: number, isFrom1904: boolean) =>
  addDays(isFrom1904 ? "1904-01-01" : serial < 61 ? "1899-12-31" : "1899-12-30", Math.floor(serial + 1e-8))

/** Fills a format such as `00000` or `"+"0 000-0000`. */
const inMask = (digits: string, format: string) => {
  const tokens = format.match(/"[^"]*"|\\.|\[[^\]]*\]|./g) ?? []
  const firstPlace = tokens.findIndex((token) => /^[0#]$/.test(token))
  let left = digits
  const filled = [...tokens.entries()].toReversed().map(([index, token]) => {
    if (!/^[0#]$/.test(token)) return token.replace(/^\[.*|^\\|"/g, "")
    const taken = index === firstPlace ? left : left.slice(-1)
    left = left.slice(0, left.length - taken.length)
    return taken || token.replace("#", "")
  })
  return filled.toReversed().join("").trim()
}

/** A number as its cell shows it, but whole and with dates in one order. */
export const shown = (stored: string, format: string, isFrom1904: boolean): string => {
  const number = Number(stored)
  if (stored.trim() === "" || !Number.isFinite(number)) return stored
  const codes = format.replace(LITERAL, "").replace(/General|AM\/PM|E[+-]/gi, "")
  const [hasYear, hasDay] = [/[ye]/i.test(codes), /d/i.test(codes)]
  if ((hasYear || hasDay) && number >= 0 && number < LAST_DAY) {
    if (number < 1 && !isFrom1904) return ""
    const date = dayOf(number, isFrom1904)
    // Typed without a year, a date gets the year of its typing, and a format that hides it.
    return !hasYear ? `-${date.slice(4)}` : hasDay ? date : date.slice(0, 7)
  }
  if (/h.*m/i.test(codes) && number >= 0 && number < 1)
    return new Date(Math.round(number * 86_400) * 1000).toISOString().slice(11, 16)
  if (codes.includes("%")) return `${Number((number * 100).toPrecision(15))}%`
  if (!Number.isInteger(number) || number < 0 || number >= 1e21) return String(Number(number.toPrecision(15)))
  const digits = /^\d+$/.test(stored) ? stored : String(number)
  const sections = format.split(";")
  const limit = Number(/^\[<=(\d+)\]/.exec(format)?.[1] ?? Infinity)
  const mask = sections[number > limit ? 1 : 0] ?? ""
  return /^[-+() /]*[0#][-0#+() /]*$/.test(mask.replace(LITERAL, "")) && !/[_*]/.test(mask)
    ? inMask(digits, mask)
    : digits
}
