import { DAY_MILLIS } from "../domain/dates/calendar.ts"
import { instantOf, type Moment, offsetAt } from "../domain/dates/zones.ts"
import { contentLines } from "./content-lines.ts"

const STEP_MILLIS = 14 * DAY_MILLIS
const YEAR_MILLIS = 366 * DAY_MILLIS
const YEARS_AHEAD = 10
const MINUTE_MILLIS = 60_000

const offsetText = (offset: number) =>
  (offset < 0 ? "-" : "+") + instantOf(Math.abs(offset)).slice(11, 16).replace(":", "")

const observance = (millis: number, from: number, to: number) => {
  const name = to > from ? "DAYLIGHT" : "STANDARD"
  const start = instantOf(millis + from).replace(/[-:]|\..*/g, "")
  return [
    `BEGIN:${name}`,
    `DTSTART:${start}`,
    `TZOFFSETFROM:${offsetText(from)}`,
    `TZOFFSETTO:${offsetText(to)}`,
    `END:${name}`
  ]
}

/** The minute at which the clocks change, between two at which they differ. */
const changeBetween = (early: number, late: number, timezone: string): number => {
  if (late - early <= MINUTE_MILLIS) return late
  const middle = early + Math.floor((late - early) / MINUTE_MILLIS / 2) * MINUTE_MILLIS
  return offsetAt(middle, timezone) === offsetAt(early, timezone)
    ? changeBetween(middle, late, timezone)
    : changeBetween(early, middle, timezone)
}

/** The zone that timed events name (RFC 5545, 3.6.5), with its changes from last year to ten years on. */
export const writeZone = ({ today, timezone }: Moment): string => {
  const start = Date.parse(`${today.slice(0, 4)}-01-01`) - YEAR_MILLIS
  const first = offsetAt(start, timezone)
  const lines = observance(-first, first, first)
  for (let millis = start; millis < start + (YEARS_AHEAD + 2) * YEAR_MILLIS; millis += STEP_MILLIS) {
    const [from, to] = [offsetAt(millis, timezone), offsetAt(millis + STEP_MILLIS, timezone)]
    if (from !== to) lines.push(...observance(changeBetween(millis, millis + STEP_MILLIS, timezone), from, to))
  }
  return contentLines(["BEGIN:VTIMEZONE", `TZID:${timezone}`, ...lines, "END:VTIMEZONE"])
}
