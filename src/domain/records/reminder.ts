import * as Schema from "effect/Schema"
import { daysBetween, isRealDate } from "../dates/calendar.ts"
import { isChineseBirthday } from "../dates/chinese.ts"
import { occurrenceAfter, occurrenceOnOrAfter, occurrencesBetween, type Recurrence } from "../dates/recurrence.ts"
import {
  DayAndTime,
  DaysBefore,
  FutureDate,
  hinted,
  Label,
  oneOf,
  PastDate,
  stringThat,
  Text,
  TimeOfDay,
  wholeNumber,
  withDefault
} from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind, type ShownOf } from "../schema/kind.ts"

export const ReminderStatus = oneOf("active", "snoozed", "completed", "dismissed")

export const ReminderFields = Schema.Struct({
  ...belongsToContact,
  title: Label,
  description: Schema.optional(Text),
  reminder_date: hinted(DayAndTime, 'ISO or words ("next Tuesday at 3pm")'),
  time: Schema.optional(TimeOfDay),
  days_before: Schema.optional(hinted(DaysBefore, "Earlier notices, such as [7, 1]")),
  frequency: withDefault(oneOf("one_time", "weekly", "monthly", "yearly"), "one_time"),
  interval: Schema.optional(hinted(wholeNumber(1, 100), "Every N weeks, months or years")),
  status: Schema.optional(ReminderStatus)
})
export type ReminderFields = typeof ReminderFields.Type

export const Reminder = defineKind({
  name: "reminder",
  table: "reminders",
  id: idOf("ReminderId"),
  fields: Schema.Struct({
    ...ReminderFields.fields,
    reminder_date: FutureDate,
    status: withDefault(ReminderStatus, "active"),
    is_auto_generated: withDefault(Schema.Boolean, false),
    /** The date that recurrence counts from. Snoozing and completing leave it alone. */
    anchor_date: FutureDate,
    /** The last day on which it came due and was dealt with. */
    last_triggered_on: Schema.optional(PastDate),
    /** The user has ticked off every turn up to this day. What Mob moves on by itself leaves it alone. */
    completed_through: Schema.optional(FutureDate),
    /** The time to which this turn of a recurring reminder was put off. The later ones keep `time`. */
    snoozed_time: Schema.optional(TimeOfDay),
    /** Set on the reminder of a birthday in the Chinese calendar. */
    chinese_month_day: Schema.optional(stringThat((text) => isChineseBirthday(`--${text}`), "must be MM-DD")),
    /** Set on the reminders that a contact had when they died: kept, but never raised. */
    is_silenced: withDefault(Schema.Boolean, false)
  })
})
export type Reminder = ShownOf<typeof Reminder>

export const recurrenceOf = ({
  anchor_date,
  frequency,
  interval,
  chinese_month_day
}: Reminder): Recurrence | undefined =>
  frequency === "one_time" ? undefined : { anchor_date, frequency, interval, chinese_month_day }

/** The time of day of the turn that falls on `date`. */
export const timeOn = ({ reminder_date, snoozed_time, time }: Reminder, date: string): string | undefined =>
  (date === reminder_date ? snoozed_time : undefined) ?? time

/** The days from `from` to `to` on which it falls: its own date, and every turn after that. */
export const turnsBetween = (reminder: Reminder, from: string, to: string): Array<string> => {
  const { reminder_date } = reminder
  const recurrence = recurrenceOf(reminder)
  const later = recurrence ? occurrencesBetween(recurrence, from, to).filter((date) => date > reminder_date) : []
  return from <= reminder_date && reminder_date <= to ? [reminder_date, ...later] : later
}

/** The two fields that "tomorrow at 3pm" sets. A `time` that is given as such stands. */
export const withTimeApart = <Fields extends Partial<ReminderFields>>(fields: Fields): Fields => {
  const [reminder_date, time] = fields.reminder_date?.split("T") ?? []
  return time === undefined ? fields : { ...fields, reminder_date, time: fields.time ?? time }
}

export const isOpen = ({ status }: Reminder): boolean => status === "active" || status === "snoozed"

/** What the calendar makes of a reminder whose snooze has ended, or whose date is past and has been told of. */
export const caughtUp = (reminder: Reminder, today: string): Partial<Reminder> => {
  const { reminder_date, is_auto_generated } = reminder
  const recurrence = recurrenceOf(reminder)
  if (reminder_date >= today) return { status: "active" }
  if (is_auto_generated && recurrence) {
    return {
      status: "active",
      reminder_date: occurrenceOnOrAfter(recurrence, today),
      last_triggered_on: reminder_date,
      snoozed_time: undefined
    }
  }
  return reminder.status === "snoozed"
    ? { status: "active" }
    : { status: "completed", last_triggered_on: reminder_date }
}

/** A birthday further off than this has just been, whether or not Mob saw it pass. */
const JUST_BEEN_DAYS = 330

/** A birthday's reminder moves on by itself, so ticking it off is for the one that has been while that is the nearer. */
const hasJustBeen = ({ is_auto_generated, reminder_date, last_triggered_on }: Reminder, today: string) => {
  const ahead = daysBetween(today, reminder_date)
  const behind = last_triggered_on === undefined ? Infinity : daysBetween(last_triggered_on, today)
  return is_auto_generated && (ahead > JUST_BEEN_DAYS || behind < ahead)
}

/** A recurring reminder goes on to its first turn after both today and its date, while the calendar has one. */
export const completed = (reminder: Reminder, today: string): Partial<Reminder> => {
  if (reminder.status === "completed") return {}
  if (hasJustBeen(reminder, today)) {
    const [, completed_through] = [today, reminder.completed_through ?? today].sort()
    return { status: "active", completed_through }
  }
  const [earlier = today, later = today] = [today, reminder.reminder_date].sort()
  const recurrence = recurrenceOf(reminder)
  const next = recurrence && occurrenceAfter(recurrence, later)
  const done = { last_triggered_on: earlier, completed_through: later, snoozed_time: undefined }
  return next !== undefined && isRealDate(next)
    ? { ...done, status: "active", reminder_date: next }
    : { ...done, status: "completed" }
}

/** One that is opened again on or after its day counts as triggered, so that having been told does not close it anew. */
export const withStatus = (reminder: Reminder, status: Reminder["status"], today: string): Partial<Reminder> => {
  if (status === "completed") return completed(reminder, today)
  const isReopened = status === "active" && !isOpen(reminder) && reminder.reminder_date <= today
  return isReopened ? { status, last_triggered_on: reminder.reminder_date } : { status }
}

/** Puts off this turn until `2027-03-11` or `2027-03-11T15:00`. */
export const snoozed = ({ frequency }: Reminder, until: string, today: string): Partial<Reminder> => {
  const [reminder_date, time] = until.split("T")
  return {
    status: reminder_date === today ? "active" : "snoozed",
    reminder_date,
    is_silenced: false,
    ...(frequency === "one_time" ? time && { time } : { snoozed_time: time })
  }
}

/** The same at the time of day that this turn has. A one-time reminder simply has a new date. */
export const moved = (reminder: Reminder, date: string, today: string): Partial<Reminder> =>
  reminder.frequency === "one_time"
    ? { reminder_date: date, anchor_date: date, status: "active", is_silenced: false }
    : { ...snoozed(reminder, date, today), snoozed_time: reminder.snoozed_time }

/** A new date is a new anchor, and so is the current one when the frequency changes, unless it is only a snooze. */
export const rescheduled = (before: Reminder, after: Reminder): Partial<Reminder> | undefined => {
  const isMoved = after.reminder_date !== before.reminder_date
  if (!isMoved && after.frequency === before.frequency && after.interval === before.interval) return undefined
  const keepsAnchor = !isMoved && (before.status === "snoozed" || after.frequency === before.frequency)
  return {
    anchor_date: keepsAnchor ? before.anchor_date : after.reminder_date,
    interval: after.frequency === "one_time" ? undefined : after.interval,
    status: "active",
    is_silenced: false,
    snoozed_time: undefined
  }
}

export const presentReminder = ({
  anchor_date,
  completed_through,
  chinese_month_day,
  snoozed_time,
  is_silenced,
  ...reminder
}: Reminder) => ({
  ...reminder,
  time: snoozed_time ?? reminder.time,
  is_silenced: is_silenced || undefined
})
