/** Reads dates as people say them. A failure is the rest of a sentence that starts with the text. */
import { casual, type ParsedComponents, type ParsingReference } from "chrono-node"
import * as Either from "effect/Either"
import { ANY_YEAR, isBirthday, isBornAfter } from "./birthday.ts"
import { addDays, firstDayOf, formatDate, isPartialDate, isRealDate, lastDayOf, partsOf } from "./calendar.ts"
import { occurrenceOnOrAfter, occurrenceOnOrBefore } from "./recurrence.ts"
import { instantAt, instantOf, type Moment, offsetAt } from "./zones.ts"

/** Which way "Friday" or "15 March" points. */
export type Lean = "past" | "future"

type Reading<A> = Either.Either<A, string>

interface Said {
  /** `2019`, `2019-05`, `2019-05-20`, or `--05-20` when no year was said. */
  readonly date: string
  readonly time?: string
  /** Set when the text fixes the instant whatever the account's zone. */
  readonly millis?: number
}

const UNREADABLE = Either.left('is not a date that Mob can read. Send YYYY-MM-DD, or words such as "next Tuesday"')
const IMPOSSIBLE = Either.left("is impossible: the calendar has no such day or time")
const ISO = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i
const DAY_AND_MONTH = /(?<![\d:./-])(\d\d?)([-/.])(\d\d?)(?:\2(\d+))?(?![\d:]| ?[ap]m\b)/i

/** Everyday phrases that chrono refuses or misreads, as it wants them. */
const REPHRASINGS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^day (?=after|before)/i, "the $&"],
  [/^last night$/i, "yesterday evening"],
  [/^(just|right) now$|^(earlier|later) today$/i, "today"],
  [/\ba fortnight\b/i, "2 weeks"],
  [/ from today$/i, " from now"],
  [/^(\d+|an?|one|two|three|four|five|six) (day|week|month|year)s?$/i, "in $&"],
  [/^in (\d{4})$/i, "$1"]
]

const checked = (said: Said): Reading<Said> => {
  const isRealTime = said.time === undefined || !Number.isNaN(Date.parse(`2000-01-01T${said.time}Z`))
  const isReal = said.date.startsWith("--") ? isBirthday(said.date) : isPartialDate(said.date)
  if (!isReal || !isRealTime || Number.isNaN(said.millis)) return IMPOSSIBLE
  return /^(--|[12])/.test(said.date) ? Either.right(said) : Either.left("is outside the years 1000 to 2999")
}

const withoutYear = (month: number, day: number) => `-${formatDate({ year: ANY_YEAR, month, day }).slice(4)}`

const readIso = ([, year, month, day, time, offset]: RegExpExecArray): Said => {
  const date = formatDate({ year: Number(year), month: Number(month), day: Number(day) })
  const zone = offset?.toUpperCase().replace(/^([+-]\d\d)$/, "$1:00")
  return { date, time, millis: zone === undefined ? undefined : Date.parse(`${date}T${time}${zone}`) }
}

const readDayAndMonth = ([, first, , second, year]: RegExpExecArray): Reading<string> => {
  const [a, b] = [Number(first), Number(second)]
  if (a !== b && a <= 12 && b <= 12) return Either.left("is ambiguous: day or month could come first. Send YYYY-MM-DD")
  if (year !== undefined && year.length !== 4) return Either.left("needs a year of four digits. Send YYYY-MM-DD")
  const [month, day] = [Math.min(a, b), Math.max(a, b)]
  return Either.right(year === undefined ? withoutYear(month, day) : formatDate({ year: Number(year), month, day }))
}

/** Chrono finds dates inside any text. Only a date that is the whole text is taken, so that no word is ignored. */
const parseFrom = (reference: ParsingReference, text: string): ParsedComponents | undefined => {
  const [result] = casual.parse(text, reference)
  if (result === undefined || result.end) return undefined
  return /^(?:\W|\b(?:on|at|in|the|by)\b)*$/i.test(text.replace(result.text, "")) ? result.start : undefined
}

const fixesInstant = (parsed: ParsedComponents) => parsed.isCertain("hour") && parsed.isCertain("timezoneOffset")

/**
 * Chrono counts "the day after tomorrow" in the machine's zone whatever zone it is given. So days are counted from noon
 * of the account's today in the machine's zone, and only words such as "2 hours ago" from the real instant.
 */
const parseWhole = (text: string, now: Moment): ParsedComponents | undefined => {
  const parsed = parseFrom({ instant: new Date(`${now.today}T12:00:00`) }, text)
  if (parsed === undefined || !fixesInstant(parsed)) return parsed
  return parseFrom({ instant: new Date(now.millis), timezone: offsetAt(now.millis, now.timezone) / 60_000 }, text)
}

/** Counting months from the 31st, chrono runs over a shorter month's end into the next. */
const withoutOverrun = (date: string, text: string, today: string) => {
  const countsMonths = /\b(months?|years?)\b/i.test(text) && !/\b(this|days?|weeks?|of)\b|\d{4}/i.test(text)
  const { day } = partsOf(date)
  return countsMonths && partsOf(today).day > 28 && day <= 3 ? addDays(date, -day) : date
}

const readWords = (text: string, now: Moment, lean: Lean): Reading<Said> => {
  // A year is added first, because chrono would place 29 February in this year and refuse it.
  const inAnyYear = /\d{4}/.test(text) ? undefined : parseWhole(`${text} ${ANY_YEAR}`, now)
  const parsed = inAnyYear?.get("year") === ANY_YEAR && inAnyYear.isCertain("day") ? inAnyYear : parseWhole(text, now)
  if (parsed === undefined) return parseWhole(text.replace(/\b(29|30|31)(?!\d)/, "28"), now) ? IMPOSSIBLE : UNREADABLE
  const part = (name: Parameters<ParsedComponents["get"]>[0]) => parsed.get(name) ?? 0
  const [year, month, day] = [part("year"), part("month"), part("day")]
  const hasTime = parsed.isCertain("hour") || /morning|noon|evening|night/i.test(text)
  const time = hasTime
    ? instantOf(((part("hour") * 60 + part("minute")) * 60 + part("second")) * 1000).slice(11, 19)
    : undefined
  const date = withoutOverrun(formatDate({ year, month, day }), text, now.today)

  if (fixesInstant(parsed)) {
    return Either.right({ date, time, millis: parsed.date().getTime() })
  }
  if (parsed === inAnyYear || (parsed.isCertain("day") && parsed.isCertain("month") && !parsed.isCertain("year"))) {
    return Either.right({ date: withoutYear(month, day), time })
  }
  if (parsed.isCertain("weekday") && !parsed.isCertain("day") && !/\b(next|last|past)\b/i.test(text)) {
    const weekly = { anchor_date: addDays(date, -14), frequency: "weekly" } as const
    const nearest = lean === "past" ? occurrenceOnOrBefore(weekly, now.today) : occurrenceOnOrAfter(weekly, now.today)
    return Either.right({ date: nearest ?? date, time })
  }
  if (parsed.isCertain("month") && !parsed.isCertain("day") && !/\b(months?|years?)\b/i.test(text)) {
    const thisYear = partsOf(now.today).year
    const shift = Math.sign(month - partsOf(now.today).month)
    const leaning = lean === "past" ? thisYear - Math.max(shift, 0) : thisYear + Math.max(-shift, 0)
    return Either.right({
      date: formatDate({ year: parsed.isCertain("year") ? year : leaning, month, day }).slice(0, 7)
    })
  }
  return Either.right({ date, time })
}

const read = (input: string, now: Moment, lean: Lean): Reading<Said> => {
  if (input.length > 100) return UNREADABLE
  const text = REPHRASINGS.reduce((said, [phrase, instead]) => said.replace(phrase, instead), input.trim())
  if (/^(\d{4}(-\d\d)?|--\d\d-\d\d)$/.test(text)) return checked({ date: text })
  const iso = ISO.exec(text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3"))
  if (iso) return checked(readIso(iso))
  const numbers = DAY_AND_MONTH.exec(text)
  if (!numbers) return Either.flatMap(readWords(text, now, lean), checked)
  return Either.flatMap(readDayAndMonth(numbers), (date) =>
    Either.flatMap(numbers[0] === text ? Either.right({ date }) : readWords(text, now, lean), checked)
  )
}

const inLeaningYear = (date: string, today: string, lean: Lean) => {
  if (!date.startsWith("--")) return date
  const yearly = { anchor_date: `1600${date.slice(1)}`, frequency: "yearly" } as const
  return (lean === "past" ? occurrenceOnOrBefore(yearly, today) : undefined) ?? occurrenceOnOrAfter(yearly, today)
}

const wholeDate = (date: string, now: Moment, lean: Lean): Reading<string> =>
  Either.liftPredicate(inLeaningYear(date, now.today, lean), isRealDate, () => "names no day. Send YYYY-MM-DD")

export const readDate = (text: string, now: Moment, lean: Lean): Reading<string> =>
  Either.flatMap(read(text, now, lean), ({ date }) => wholeDate(date, now, lean))

/** "Last month" knows no day, and "two years ago" no month. */
const asPreciseAs = (text: string, date: string) => {
  if (/\d{4}|\b(days?|weeks?|of)\b/i.test(text)) return date
  return date.slice(0, /\bmonths?\b/i.test(text) ? 7 : /\byears?\b/i.test(text) ? 4 : 10)
}

/** A date that may be just a year or a month. */
export const readPartialDate = (text: string, now: Moment): Reading<string> =>
  Either.map(read(text, now, "past"), ({ date }) => asPreciseAs(text, inLeaningYear(date, now.today, "past")))

/** When something happened. A day with no time is its noon, except today, which is now. */
export const readInstant = (text: string, now: Moment): Reading<string> =>
  Either.flatMap(read(text, now, "past"), ({ date, time, millis }) =>
    Either.map(wholeDate(date, now, "past"), (day) => {
      if (millis !== undefined) return instantOf(millis)
      if (time === undefined && day === now.today) return now.instant
      const instant = instantAt(day, time ?? "12:00", now.timezone)
      // "This evening", said in the evening but before chrono's hour for it, has happened all the same.
      return day === now.today && instant > now.instant && !/\d/.test(text) ? now.instant : instant
    })
  )

/** One end of a span that includes the whole day, month or year that was named. */
export const readBound = (text: string, now: Moment, end: "start" | "end"): Reading<string> =>
  Either.map(read(text, now, "past"), ({ date, time, millis }) => {
    if (millis !== undefined) return instantOf(millis)
    const day = inLeaningYear(date, now.today, "past")
    const period = /^(this|last|next) /i.test(text) ? asPreciseAs(text, day) : day
    const first = firstDayOf(period)
    if (time !== undefined || end === "start") return instantAt(first, time ?? "00:00", now.timezone)
    return instantOf(Date.parse(instantAt(addDays(lastDayOf(period), 1), "00:00", now.timezone)) - 1)
  })

export const readBirthday = (text: string, now: Moment): Reading<string> => {
  const plain = text
    .trim()
    .replace(/^(?:~|about|around|circa|c\.) *(?=\d{4}$)/i, "")
    .replace(/^(?:--|\?+-)(\d\d)-?(\d\d)$/, "--$1-$2")
  return read(plain, now, "past").pipe(
    Either.map(({ date }) => asPreciseAs(plain, date).replace(/^\d{4}$/, "~$&")),
    Either.filterOrLeft(isBirthday, () => "names no day. Send 1990-03-15, --03-15 or ~1990"),
    Either.filterOrLeft(
      (value) => !isBornAfter(value, now.today),
      () => "is in the future. If the year is unknown, send --MM-DD"
    )
  )
}
