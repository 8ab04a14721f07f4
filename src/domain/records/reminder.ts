import * as Schema from "effect/Schema"
import { isRealDate } from "../dates/calendar.ts"
import { occurrenceAfter, occurrenceOnOrAfter, type Recurrence } from "../dates/recurrence.ts"
import { FutureDate, hinted, Label, oneOf, PastDate, Text, wholeNumber, withDefault } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind, type ShownOf } from "../schema/kind.ts"

export const ReminderStatus = oneOf("active", "snoozed", "completed", "dismissed")

export const ReminderFields = Schema.Struct({
  ...belongsToContact,
  title: Label,
  description: Schema.optional(Text),
  reminder_date: hinted(FutureDate, 'ISO or words ("next Tuesday")'),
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
    status: withDefault(ReminderStatus, "active"),
    is_auto_generated: withDefault(Schema.Boolean, false),
    /** The date that recurrence counts from. Snoozing and completing leave it alone. */
    anchor_date: FutureDate,
    /** The last day on which it came due and was dealt with. */
    last_triggered_on: Schema.optional(PastDate),
    /** Set on the reminders that a contact had when they died: kept, but never raised. */
    is_silenced: withDefault(Schema.Boolean, false)
  })
})
export type Reminder = ShownOf<typeof Reminder>

export const recurrenceOf = ({ anchor_date, frequency, interval }: Reminder): Recurrence | undefined =>
  frequency === "one_time" ? undefined : { anchor_date, frequency, interval }

export const isOpen = ({ status }: Reminder): boolean => status === "active" || status === "snoozed"

/** What the calendar makes of a reminder whose snooze has ended, or whose date is past and has been told of. */
export const caughtUp = (reminder: Reminder, today: string): Partial<Reminder> => {
  const { reminder_date, is_auto_generated } = reminder
  const recurrence = recurrenceOf(reminder)
  if (reminder_date >= today) return { status: "active" }
  if (is_auto_generated && recurrence) {
    return { status: "active", reminder_date: occurrenceOnOrAfter(recurrence, today), last_triggered_on: reminder_date }
  }
  return reminder.status === "snoozed"
    ? { status: "active" }
    : { status: "completed", last_triggered_on: reminder_date }
}

/** A recurring reminder goes on to its first turn after both today and its date, while the calendar has one. */
export const completed = (reminder: Reminder, today: string): Partial<Reminder> => {
  if (reminder.status === "completed") return {}
  const [earlier = today, later = today] = [today, reminder.reminder_date].sort()
  const recurrence = recurrenceOf(reminder)
  const next = recurrence && occurrenceAfter(recurrence, later)
  return next !== undefined && isRealDate(next)
    ? { status: "active", reminder_date: next, last_triggered_on: earlier }
    : { status: "completed", last_triggered_on: earlier }
}

/** A new date is a new anchor, and so is the current one when the frequency changes, unless it is only a snooze. */
export const rescheduled = (before: Reminder, after: Reminder): Partial<Reminder> | undefined => {
  const isMoved = after.reminder_date !== before.reminder_date
  if (!isMoved && after.frequency === before.frequency && after.interval === before.interval) return undefined
  const keepsAnchor = !isMoved && (before.status === "snoozed" || after.frequency === before.frequency)
  return {
    anchor_date: keepsAnchor ? before.anchor_date : after.reminder_date,
    interval: after.frequency === "one_time" ? undefined : after.interval,
    status: "active",
    is_silenced: false
  }
}

export const presentReminder = ({ anchor_date, is_silenced, ...reminder }: Reminder) => ({
  ...reminder,
  is_silenced: is_silenced || undefined
})
