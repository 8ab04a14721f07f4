import * as Schema from "effect/Schema"
import { isChineseBirthday } from "../dates/chinese.ts"
import { occurrencesBetween, type Recurrence } from "../dates/recurrence.ts"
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
