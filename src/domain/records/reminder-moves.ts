/** What time, completing, snoozing and rescheduling do to a reminder. Each gives the fields that change. */
import { daysBetween, isRealDate } from "../dates/calendar.ts"
import { occurrenceAfter, occurrenceOnOrAfter } from "../dates/recurrence.ts"
import { isOpen, recurrenceOf, type Reminder } from "./reminder.ts"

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
