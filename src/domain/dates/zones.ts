import * as DateTime from "effect/DateTime"
import * as Option from "effect/Option"
import { DAY_MILLIS, daysBetween } from "./calendar.ts"

/** Now, as one account sees it. */
export interface Moment {
  readonly millis: number
  /** In UTC, the form in which instants are stored. */
  readonly instant: string
  readonly today: string
  readonly timezone: string
}

/** The zone's IANA name in its proper case, if there is such a zone. */
export const zoneNamed = (name: string): string | undefined => {
  if (!/^[a-z]/i.test(name)) return undefined
  const id = Option.getOrUndefined(DateTime.zoneMakeNamed(name))?.id
  // Intl answers with older spellings (Asia/Calcutta for Asia/Kolkata), so the user's stands unless only case differs.
  return id === undefined || id.toLowerCase() === name.toLowerCase() ? id : name
}

const REMEMBERED_DAYS = 10_000
const midnightOffsets = new Map<string, number>()

const lookUpOffset = (millis: number, timezone: string) =>
  Math.round(DateTime.zonedOffset(DateTime.unsafeMakeZoned(millis, { timeZone: timezone })) / 60_000) * 60_000

const midnightOffset = (day: number, timezone: string) => {
  const key = `${day} ${timezone}`
  const offset = midnightOffsets.get(key) ?? lookUpOffset(day * DAY_MILLIS, timezone)
  if (midnightOffsets.size >= REMEMBERED_DAYS) midnightOffsets.clear()
  midnightOffsets.set(key, offset)
  return offset
}

/** In milliseconds. Intl is slow, so it is asked about an exact instant only on a day when the clocks change. */
export const offsetAt = (millis: number, timezone: string): number => {
  if (timezone === "UTC") return 0
  const day = Math.floor(millis / DAY_MILLIS)
  const offset = midnightOffset(day, timezone)
  return offset === midnightOffset(day + 1, timezone) ? offset : lookUpOffset(millis, timezone)
}

export const instantOf = (millis: number): string => new Date(millis).toISOString()

export const dateAt = (millis: number, timezone: string): string =>
  instantOf(millis + offsetAt(millis, timezone)).slice(0, 10)

/** What the zone's clocks show: `15:00`. */
export const timeAt = (millis: number, timezone: string): string =>
  instantOf(millis + offsetAt(millis, timezone)).slice(11, 16)

export const momentAt = (millis: number, timezone: string): Moment => ({
  millis,
  instant: instantOf(millis),
  today: dateAt(millis, timezone),
  timezone
})

/** The instant so many whole days before now. */
export const daysBefore = (now: Moment, days: number): string => instantOf(now.millis - days * DAY_MILLIS)

/** How many days of the account's calendar have begun since an instant. */
export const daysSince = (instant: string, now: Moment): number =>
  daysBetween(dateAt(Date.parse(instant), now.timezone), now.today)

/** The instant at which the zone's clocks show `time`. A repeated time is its first; a skipped one moves forward. */
export const instantAt = (date: string, time: string, timezone: string): string => {
  const wall = Date.parse(`${date}T${time}Z`)
  const before = wall - offsetAt(wall - DAY_MILLIS, timezone)
  const after = wall - offsetAt(wall + DAY_MILLIS, timezone)
  return instantOf([before, after].find((millis) => millis + offsetAt(millis, timezone) === wall) ?? before)
}

/** The instant that stands for a day: its noon, or now if it is today. */
export const middayOf = (day: string, now: Moment): string =>
  day === now.today ? now.instant : instantAt(day, "12:00", now.timezone)

export const isStoredInstant = (text: string): boolean => /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/.test(text)

/** A stored instant as results give it: `2027-03-10T13:00:00+01:00`. */
export const withOffset = (instant: string, timezone: string): string => {
  const millis = Date.parse(instant)
  const offset = offsetAt(millis, timezone)
  const wall = (offset === 0 ? instant : instantOf(millis + offset)).replace(/(\.000)?Z$/, "")
  return `${wall}${offset < 0 ? "-" : "+"}${offset === 0 ? "00:00" : instantOf(Math.abs(offset)).slice(11, 16)}`
}
