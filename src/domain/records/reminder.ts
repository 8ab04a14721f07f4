import * as Schema from "effect/Schema"
import { FutureDate, hinted, Label, oneOf, PastDate, Text, wholeNumber, withDefault } from "../fields.ts"
import { idOf } from "../ids.ts"
import { belongsToContact, defineKind, type ShownOf } from "../kind.ts"
import type { Recurrence } from "../recurrence.ts"

export const ReminderStatus = oneOf("active", "snoozed", "completed", "dismissed")

export const ReminderFields = Schema.Struct({
  ...belongsToContact,
  title: Label,
  description: Schema.optional(Text),
  reminder_date: hinted(FutureDate, 'ISO or words ("next Tuesday")'),
  frequency: withDefault(oneOf("one_time", "weekly", "monthly", "yearly"), "one_time"),
  interval: Schema.optional(hinted(wholeNumber(1, 100), "Every N weeks, months or years"))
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

export const presentReminder = ({ anchor_date, is_silenced, ...reminder }: Reminder) => ({
  ...reminder,
  is_silenced: is_silenced || undefined
})
