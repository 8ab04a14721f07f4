/** The time of day in a text: "at 3pm", "15:00 CET", "in the evening". */
import { casual } from "chrono-node"

export interface Clock {
  /** `15:00`, which may be no real time. */
  readonly time: string
  /** Set when only a part of the day was said. */
  readonly partOfDay?: readonly [string, string]
  readonly isWholeDay?: boolean
  /** Whether it is in the evening or the night that follows, which goes on past midnight. */
  readonly isNight: boolean
  /** "Midnight" ends a day that is named, where "00:00" begins it. */
  readonly isMidnight?: boolean
  /** "At 9" may as well be twelve hours later. */
  readonly isEitherHalf?: boolean
  readonly zone?: string
}

/** The time that stands for each part of the day, and when the part starts and ends. */
const PARTS: Readonly<Record<string, readonly [string, string, string]>> = {
  morning: ["06:00", "00:00", "12:00"],
  lunchtime: ["12:30", "11:30", "14:30"],
  afternoon: ["15:00", "12:00", "18:00"],
  evening: ["20:00", "17:00", "00:00"],
  night: ["20:00", "17:00", "05:00"]
}
const TONIGHT = ["22:00", "17:00", "05:00"] as const
const PART = /\b(?:in the |at )?(morning|lunchtime|afternoon|evening|night)\b|\btonight\b/

const HOUR_OF_PART = /^(\d\d?) (?=in the |at night|tonight|last night|this (?:morn|after|even))/
const AT = "(?:\\b(?:at|around|about|by) |@ ?)"
const MERIDIEM = "[ap]\\.?m\\b\\.?"
const TIME = new RegExp(
  `${AT}?(?<![\\d:./+-])(?:(?:12 )?(?<word>noon|midday|midnight)|` +
    `(?=\\d\\d?:\\d\\d|[\\d.]+ ?(?:${MERIDIEM}|o'?clock)|(?<=\\bat )\\d\\d?(?:\\.?\\d\\d)?(?![\\w/-]))` +
    `(?<hour>\\d\\d?)(?:[:.]?(?<minute>\\d\\d)(?<second>:\\d\\d(?:\\.\\d+)?)?)?(?![\\d:])` +
    `(?: ?o'?clock)?(?: ?(?<meridiem>${MERIDIEM}))?)`
)
const ZONE = /^ ?\(?((?:gmt|utc)?[+-]\d\d?(?::?\d\d)?|[a-z]{1,5}\b)\)?/

/** When the clocks of a zone such as "PST" or "+02:00" show this time, if chrono knows the zone. */
export const millisIn = (zone: string, day: string, time: string): number | undefined => {
  const [result] = casual.parse(
    `${day} at 12:00:00 ${zone.replace(/^z$/, "utc").replace(/^[+-]/, "utc$&").toUpperCase()}`
  )
  const offset = result?.start.isCertain("timezoneOffset") ? result.start.get("timezoneOffset") : null
  return offset === null ? undefined : Date.parse(`${day}T${time}Z`) - offset * 60_000
}

/** The hour out of 24. With nothing else to go by, "at 3" is in the afternoon and "03:00" is not. */
const hourOf = ({ word, hour = "", second, meridiem }: Partial<Record<string, string>>, part: string | undefined) => {
  if (word !== undefined) return word === "midnight" ? 0 : 12
  const said = Number(hour)
  if (meridiem?.startsWith("a")) return said > 12 ? Number.NaN : said % 12
  if (said > 12 || (meridiem === undefined && hour.startsWith("0"))) return said
  if (meridiem !== undefined) return (said % 12) + 12
  if (part === "morning") return said % 12
  if (part === "night") return said === 12 || said < 5 ? said % 12 : said + 12
  if (part === "afternoon" || part === "evening") return (said % 12) + 12
  return said <= 6 && second === undefined ? said + 12 : said
}

const pad = (hour: number) => String(hour).padStart(2, "0")

/** The time of day, if there is one, and the words that are left for the day. */
export const splitClock = (text: string): { readonly clock?: Clock; readonly rest: string } => {
  const [partWords, partName] = PART.exec(text) ?? []
  const part = partWords && (partName ?? "night")
  const isNight = part === "night" || part === "evening"
  const dayWords = text
    .replace(HOUR_OF_PART, "at $1 ")
    .replace(/\blast (?=night|evening)/, "yesterday ")
    .replace(/\bthis (?=morn|after|even|lunch)/, "today ")
  const withoutPart = dayWords.replace(PART, partName ? "" : "today")
  const found = TIME.exec(withoutPart)
  if (!found?.groups) {
    const [time, ...partOfDay] = PARTS[partName ?? ""] ?? TONIGHT
    return { clock: part ? { time, partOfDay, isNight } : undefined, rest: withoutPart }
  }
  const after = withoutPart.slice(found.index + found[0].length)
  const [zoneWords = "", named] = ZONE.exec(after) ?? []
  const zone = named !== undefined && millisIn(named, "2000-01-01", "12:00") !== undefined ? named : undefined
  const { word, hour = "", minute, second = "", meridiem } = found.groups
  const time = `${pad(hourOf(found.groups, part))}:${minute ?? "00"}${second}`
  const isEitherHalf = /^([7-9]|1[01])$/.test(hour) && (minute ?? meridiem ?? part) === undefined
  return {
    clock: {
      time,
      isWholeDay: time.startsWith("00:00:00"),
      isNight,
      isMidnight: word === "midnight",
      isEitherHalf,
      zone
    },
    rest: `${withoutPart.slice(0, found.index)} ${after.slice(zone ? zoneWords.length : 0)}`
  }
}
