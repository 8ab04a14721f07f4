/** Dates as address books and spreadsheets write them. */
import { isBirthday } from "../domain/dates/birthday.ts"
import { addDays, partsOf } from "../domain/dates/calendar.ts"
import { foldedWords } from "../domain/text.ts"
import { monthNamed } from "./month-names.ts"

export const DATE_ORDERS = ["dmy", "mdy"] as const
export type DateOrder = (typeof DATE_ORDERS)[number]

const WEEKDAY = /^\p{L}+(day|tag),? |^(mon|tue|wed|thu|fri|sat|sun)\.?,? /iu
const TIME = /(?:T\d\d[\d:.]*|,? +\d\d?:\d\d[\d:.]*(?: ?[ap]m)?) ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i
const YEAR_FIRST = /^(\d{4}|-)[-/.年 ]+(\d\d?)[-/.月 ]+(\d\d?)[.日]?$|^(\d{4}|--)(\d\d)(\d\d)$/
const YEAR_LAST = /^(\d\d?)[-/. ]+(\d\d?)(?:[-/. ]+(\d{4}|\d\d))?\.?$/
/** Apple and others write these for an unknown year. */
const NO_YEAR = /^(-+|000[0-4]|1604)$/

/** The year before the first of each Japanese era. */
const ERAS = new Map([
  ["大正", 1911],
  ["昭和", 1925],
  ["平成", 1988],
  ["令和", 2018]
])

const fromEra = (written: string, era: string, year: string) => {
  const start = ERAS.get(era)
  return start === undefined ? written : `${start + (Number(year) || 1)}年`
}

const bare = (text: string) =>
  text.length > 60
    ? ""
    : text
        .normalize("NFKC")
        .trim()
        .replace(TIME, "")
        .replace(/[년월일] ?/g, (unit) => "年月日".charAt("년월일".indexOf(unit.charAt(0))))
        .replace(/^(\D\D) ?(\d\d?|元)年/, fromEra)
        .replace(/ ?г(ода|\.)?$|(?<=^\d\d?月\d\d?)日$/, "")
        .replace(/^(?=\d\d?月)/, "- ")
        .replace(WEEKDAY, "")

/** Outlook's ways of saying that there is no date. */
export const isEmptyDate = (text: string): boolean => /^[0\s./-]*$/.test(text) || /\b4501\b/.test(text)

/** Which order a date in numbers proves, or `either` if it reads two ways. */
export const orderShownBy = (text: string): DateOrder | "either" | undefined => {
  const [first = 0, second = 0] = YEAR_LAST.exec(bare(text))?.slice(1, 3).map(Number) ?? []
  if (first === second || Math.min(first, second) > 12 || first * second === 0 || Math.max(first, second) > 31) return
  return first > 12 ? "dmy" : second > 12 ? "mdy" : "either"
}

type Parts = readonly [year: string | undefined, month: string | number | undefined, day: string | undefined]

const partsFromWords = (text: string): Parts | undefined => {
  const words = foldedWords(
    text.replace(/(?<=\d)(st|nd|rd|th|er)\b/gi, "").replace(/(?<=\d)(?=\p{L})|(?<=\p{L})(?=\d)/gu, " ")
  )
  const [name, ...otherWords] = words.filter((word) => !/^(\d+|of|de|the)$/.test(word))
  const numbers = words.filter((word) => /^\d+$/.test(word))
  if (name === undefined || otherWords.length > 0 || numbers.length > 2) return undefined
  const [day, year] = numbers[0]?.length === 4 ? numbers.toReversed() : numbers
  return [year, monthNamed(name), day]
}

const partsFrom = (text: string, order: DateOrder | undefined): Parts | undefined => {
  const yearFirst = YEAR_FIRST.exec(text.replace(/^--(?=\d\d?-)/, "- "))?.filter(Boolean)
  if (yearFirst) return [yearFirst[1], yearFirst[2], yearFirst[3]]
  const [, first, second, year] = YEAR_LAST.exec(text) ?? []
  if (first === undefined) return partsFromWords(text)
  const shown = orderShownBy(text)
  const chosen = shown === "either" ? order : (shown ?? "dmy")
  return chosen && (chosen === "dmy" ? [year, second, first] : [year, first, second])
}

/** The count of days that a spreadsheet shows when a date loses its format. */
const fromSerial = (text: string) => (/^[1-5]\d{4}$/.test(text) ? addDays("1899-12-30", Number(text)) : undefined)

/** `1990-03-15`, or `--03-15` when there is no year. A year of two digits is the latest that is not in the future. */
export const readFileDate = (written: string, today: string, order?: DateOrder): string | undefined => {
  const text = bare(written)
  const [year, month, day] = partsFrom(text, order) ?? []
  if (month === undefined || day === undefined) return fromSerial(text)
  const monthDay = [month, day].map((part) => String(part).padStart(2, "0")).join("-")
  const century = Math.floor(partsOf(today).year / 100)
  const options =
    year === undefined || NO_YEAR.test(year)
      ? [`--${monthDay}`]
      : year.length === 2
        ? [century, century - 1].map((start) => `${start}${year}-${monthDay}`).filter((date) => date <= today)
        : [`${year}-${monthDay}`]
  return options.find((date) => isBirthday(date) && /^[-12]/.test(date))
}
