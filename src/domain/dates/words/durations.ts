/** Lengths of time in words. Chrono's own arithmetic runs over a short month's end, and counts in the machine's zone. */
import { addDays, addMonths } from "../calendar.ts"

export interface Duration {
  readonly months: number
  readonly days: number
  readonly seconds: number
}

/** A duration, and the smallest unit that it was said in. */
interface SaidDuration extends Duration {
  readonly precision: "day" | "month" | "year"
}

const NUMBERS = "zero one two three four five six seven eight nine ten eleven twelve".split(" ")
const ROUGH_NUMBERS: Readonly<Record<string, number>> = { half: 0.5, couple: 2, few: 3, several: 7 }

const UNITS: ReadonlyArray<readonly [string, keyof Duration, number]> = [
  ["seconds?|secs?|s", "seconds", 1],
  ["minutes?|mins?|m", "seconds", 60],
  ["hours?|hrs?|h", "seconds", 3600],
  ["days?|d", "days", 1],
  ["weeks?|wks?|w", "days", 7],
  ["fortnights?", "days", 14],
  ["months?|mons?|mos?", "months", 1],
  ["quarters?|qtrs?", "months", 3],
  ["years?|yrs?|y", "months", 12]
]

const COUNT = `\\d{1,6}(?:\\.\\d+)? ?|(?:${NUMBERS.join("|")}|half(?: an?)?|(?:a )?couple(?: of)?|(?:a )?few|several|an?|the) `
const UNIT = UNITS.map(([names]) => names).join("|")
const TERM = `(?:${COUNT})(?:${UNIT})`
const TERMS = new RegExp(`(${COUNT})(?:${UNITS.map(([names]) => `(${names})`).join("|")})(?![a-z])`, "g")

/** The pattern of "3 days" or "a year and two months". */
export const DURATION = `(?:(?:about|around|roughly) |~)?${TERM}(?:,? ?(?:and )?${TERM}){0,3}`

const countOf = (words: string) => {
  const word = words.replace(/^a (?=\w)/, "").split(" ")[0] ?? ""
  if (/^\d/.test(word)) return Number(word)
  return ROUGH_NUMBERS[word] ?? (NUMBERS.includes(word) ? NUMBERS.indexOf(word) : 1)
}

/** What words that fit `DURATION` come to, forward (1) or back (-1). Half a month is two weeks. */
const durationOf = (words: string, direction: number): SaidDuration => {
  const sum = { months: 0, days: 0, seconds: 0 }
  let isInYears = true
  for (const [, count = "", ...units] of words.matchAll(TERMS)) {
    const [, part, size] = UNITS[units.findIndex(Boolean)] ?? []
    if (part && size) sum[part] += countOf(count) * size
    // A part of a day is hours. A part of a week is only roughly meant.
    if (part === "days" && size === 1) sum.seconds += (countOf(count) % 1) * 86_400
    isInYears &&= size === 12 && Number.isInteger(countOf(count))
  }
  return {
    precision: isInYears ? "year" : sum.days + sum.seconds === 0 && sum.months > 0 ? "month" : "day",
    months: direction * Math.floor(sum.months),
    days: direction * Math.floor(sum.days + (sum.months % 1) * 28),
    seconds: direction * Math.round(sum.seconds)
  }
}

export const addDuration = (day: string, { months, days }: Duration): string => addDays(addMonths(day, months), days)

const FORWARD = `(?:(?:in|within|after|for) |\\+ ?)?(${DURATION})(?:'?s? time| later| after| out| from (?:now|today))?`
const BACK = `(${DURATION}) (?:ago|before|earlier|back)|- ?(${DURATION})`
const FROM_NOW = new RegExp(`^(?:${FORWARD}|${BACK})$`)

/** "In 3 days" or "two hours ago". */
export const durationFromNow = (text: string): SaidDuration | undefined => {
  const [, forward, ago, minus] = FROM_NOW.exec(text) ?? []
  const words = forward ?? ago ?? minus
  return words === undefined || words.startsWith("the ") ? undefined : durationOf(words, forward ? 1 : -1)
}

const counted = (words: string) => (/[ \d]/.test(words) ? words : `a ${words}`)

const FROM_OTHER = new RegExp(`^(${DURATION}|day|week|month) (before|after|(?:from|on)(?= ))(?: (.+))?$`)
const SUM = new RegExp(`^(.+) ([+-]) ?(${DURATION})$`)
const STRETCH = new RegExp(`^(?:in )?(?:the )?(last|past|next) (${DURATION}|${UNIT})$`)

/** "The past two weeks" or "the next hour". Plain "last week" is a week of the calendar, and no stretch. */
export const stretchFromNow = (text: string): SaidDuration | undefined => {
  const [, which, words] = STRETCH.exec(text) ?? []
  if (words === undefined || /^(in )?(last|(the )?next) (week|month|quarter|year)$/.test(text)) return undefined
  return durationOf(counted(words), which === "next" ? 1 : -1)
}

/** "Two days before Friday", as the duration and "Friday". */
export const durationFromOther = (text: string): readonly [Duration, string] | undefined => {
  const [, start, sign, length] = SUM.exec(text) ?? []
  if (start && length) return [durationOf(length, sign === "-" ? -1 : 1), start]
  const [, words, joint, other = "today"] = FROM_OTHER.exec(text) ?? []
  if (words === undefined) return undefined
  return [durationOf(counted(words), joint === "before" ? -1 : 1), other]
}
