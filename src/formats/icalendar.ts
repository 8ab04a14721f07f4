import { addDays, addMonths, isRealDate, partsOf } from "../domain/dates/calendar.ts"
import { occurrenceAfter, occurrenceOnOrAfter, type Recurrence } from "../domain/dates/recurrence.ts"
import { contentLines, textLine } from "./content-lines.ts"

export interface CalendarEvent {
  /** The same in every export, so that a calendar app updates the event and does not repeat it. */
  readonly uid: string
  readonly title: string
  readonly description?: string
  /** Its first day. It may be off the recurrence's schedule, as a snoozed reminder's is. */
  readonly date: string
  /** On the clocks of `timezone`. Without it, the event lasts all day. */
  readonly time?: string
  /** The time of the first day only, where that was put off. */
  readonly snoozed_time?: string
  readonly timezone?: string
  /** Earlier notices, each of which is an alarm. */
  readonly days_before?: ReadonlyArray<number>
  /** The time of an alarm on the day of an event that lasts all day. */
  readonly alarm_time?: string
  readonly recurrence?: Recurrence
  readonly updated_at: string
}

export const CALENDAR_START = contentLines([
  "BEGIN:VCALENDAR",
  "VERSION:2.0",
  "PRODID:-//Mob//Mob CRM//EN",
  "CALSCALE:GREGORIAN",
  "X-WR-CALNAME:Mob",
  "REFRESH-INTERVAL;VALUE=DURATION:PT6H"
])
export const CALENDAR_END = contentLines(["END:VCALENDAR"])

/** A calendar must have a component (RFC 5545, 3.6). This one stands in for events, and shows nothing. */
export const NO_EVENTS = contentLines([
  "BEGIN:VTIMEZONE",
  "TZID:UTC",
  "BEGIN:STANDARD",
  "DTSTART:19700101T000000",
  "TZOFFSETFROM:+0000",
  "TZOFFSETTO:+0000",
  "END:STANDARD",
  "END:VTIMEZONE"
])

const LISTED_YEARS = 50

const compact = (time: string) => time.replace(/[-:]|\.\d+/g, "")

/** What follows the name of a property that holds these days of the event. */
const daysValue = ({ time, timezone = "UTC" }: CalendarEvent, days: ReadonlyArray<string>) =>
  time === undefined
    ? `;VALUE=DATE:${days.map(compact).join(",")}`
    : `;TZID=${timezone}:${days.map((day) => compact(`${day}T${time}:00`)).join(",")}`

const triggersOf = ({ time, alarm_time, days_before = [] }: CalendarEvent) => [
  ...(time === undefined ? [] : ["PT0S"]),
  ...(alarm_time === undefined ? [] : [`PT${Number(alarm_time.slice(0, 2))}H${Number(alarm_time.slice(3))}M`]),
  ...days_before.map((days) => (days === 0 ? "PT0S" : `-P${days}D`))
]

const alarmLines = (event: CalendarEvent) =>
  [...new Set(triggersOf(event))].flatMap((trigger) => [
    "BEGIN:VALARM",
    "ACTION:DISPLAY",
    `TRIGGER:${trigger}`,
    textLine("DESCRIPTION", event.title),
    "END:VALARM"
  ])

/** The turns of a monthly rule on the 29th or 30th that fall in a February too short for them. */
const shortFebruaries = (recurrence: Recurrence, from: string) =>
  Array.from({ length: LISTED_YEARS }, (_, years) => addMonths(`${from.slice(0, 4)}-02-01`, 12 * years))
    .filter(isRealDate)
    .map((february) => occurrenceOnOrAfter(recurrence, february))
    .filter((date) => date >= from && date.slice(5, 7) === "02" && date.slice(8) !== recurrence.anchor_date.slice(8))

/**
 * iCalendar skips a day that a month lacks, where Mob takes the month's last. "The last day" says the same for the 31st
 * and 29 February. For the 29th and 30th it would take BYSETPOS, which readers get wrong, so Februaries are listed.
 */
const ruleLines = (event: CalendarEvent, recurrence: Recurrence) => {
  const { frequency, interval = 1 } = recurrence
  const { month, day } = partsOf(recurrence.anchor_date)
  const rule = `RRULE:FREQ=${frequency.toUpperCase()}${interval > 1 ? `;INTERVAL=${interval}` : ""}`
  if (frequency === "weekly" || day <= 28) return [rule]
  if (frequency === "yearly") return [month === 2 ? `${rule};BYMONTH=2;BYMONTHDAY=-1` : rule]
  if (day === 31) return [`${rule};BYMONTHDAY=-1`]
  const februaries = shortFebruaries(recurrence, event.date)
  return [`${rule};BYMONTHDAY=${day}`, februaries.length > 0 && `RDATE${daysValue(event, februaries)}`]
}

export const writeEvent = (event: CalendarEvent): string => {
  const { uid, title, description, date, time, snoozed_time, recurrence, updated_at } = event
  if (!isRealDate(addDays(date, 1))) return ""
  if (recurrence && (snoozed_time !== undefined || occurrenceOnOrAfter(recurrence, date) !== date)) {
    const next = occurrenceAfter(recurrence, date)
    const series = isRealDate(next) ? writeEvent({ ...event, date: next, snoozed_time: undefined }) : ""
    return writeEvent({ ...event, uid: `${uid}-moved`, time: snoozed_time ?? time, recurrence: undefined }) + series
  }
  return contentLines([
    "BEGIN:VEVENT",
    `UID:${uid}@mob`,
    `DTSTAMP:${compact(updated_at)}`,
    `DTSTART${daysValue(event, [date])}`,
    time === undefined ? `DTEND${daysValue(event, [addDays(date, 1)])}` : "DURATION:PT15M",
    ...(recurrence ? ruleLines(event, recurrence) : []),
    textLine("SUMMARY", title),
    textLine("DESCRIPTION", description),
    "TRANSP:TRANSPARENT",
    ...alarmLines(event),
    "END:VEVENT"
  ])
}
