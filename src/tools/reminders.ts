import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Reminder, ReminderFields, ReminderStatus } from "../domain/records/reminder.ts"
import { DayAndTime, Days, DayShift, withDefault } from "../domain/schema/fields.ts"
import { pagingFields } from "../domain/schema/paging.ts"
import { Reminders, UPCOMING_REMINDER_DAYS } from "../services/crm/records/reminders.ts"
import { Attention } from "../services/crm/reports/attention.ts"
import { Birthdays } from "../services/crm/reports/birthdays.ts"
import { tagFilter } from "./contacts.ts"
import { contactFilter, listFields, recordActions, targetAction } from "./framework/record-actions.ts"
import { defineManageTool, defineTool, NoArguments, operation } from "./framework/tool.ts"

export const reminderManage = defineManageTool({
  name: "reminder_manage",
  title: "Manage reminders",
  description:
    '"Remind me to call Lisa next Tuesday". create needs contact_id ("me" if it is about nobody), title and reminder_date; frequency defaults to one_time. id may be words from it. complete ends a one-time reminder and moves a recurring one to its next date, snooze needs new_date, move shifts it by days (negative: earlier), dismiss stops it. Each birthday has one already (id "birthday" with contact_id), whose days_before can be updated. For a to-do with no date use task_manage.',
  tags: ["reminders", "core"],
  actions: {
    ...recordActions(Reminder, Reminders, ReminderFields, { hasForm: true, kept: ["status"] }),
    list: operation({
      access: "read",
      input: Schema.Struct({ ...contactFilter, status: Schema.optional(ReminderStatus), ...listFields }),
      handler: (filter) => Effect.flatMap(Reminders, (reminders) => reminders.list(filter))
    }),
    complete: targetAction(Reminder, Reminders, NoArguments, (reminders, { id }) => reminders.complete(id)),
    snooze: targetAction(Reminder, Reminders, Schema.Struct({ new_date: DayAndTime }), (reminders, { id, new_date }) =>
      reminders.snooze(id, new_date)
    ),
    move: targetAction(Reminder, Reminders, Schema.Struct({ days: DayShift }), (reminders, { id, days }) =>
      reminders.move(id, days)
    ),
    dismiss: targetAction(Reminder, Reminders, NoArguments, (reminders, { id }) => reminders.dismiss(id))
  }
})

export const upcomingReminders = defineTool({
  name: "upcoming_reminders",
  title: "Upcoming reminders",
  description: `Reminders due within days_ahead (default ${UPCOMING_REMINDER_DAYS}), soonest first, with the overdue ones unless include_overdue is false.`,
  tags: ["reminders", "core"],
  access: "read",
  input: Schema.Struct({
    days_ahead: withDefault(Days, UPCOMING_REMINDER_DAYS),
    include_overdue: withDefault(Schema.Boolean, true),
    ...pagingFields
  }),
  handler: (filter) => Effect.flatMap(Reminders, (reminders) => reminders.upcoming(filter))
})

export const upcomingBirthdays = defineTool({
  name: "upcoming_birthdays",
  title: "Upcoming birthdays",
  description: "Birthdays within days_ahead (default 30), soonest first, with the age each person turns.",
  tags: ["reminders", "core"],
  access: "read",
  input: Schema.Struct({ days_ahead: withDefault(Days, 30), ...pagingFields }),
  handler: (filter) => Effect.flatMap(Birthdays, (birthdays) => birthdays.upcoming(filter))
})

export const contactsNeedingAttention = defineTool({
  name: "contacts_needing_attention",
  title: "Who needs attention",
  description:
    '"Who haven\'t I talked to in a while?" People last contacted longer ago than their keep_in_touch_days, or else the inactivity_days setting (30), longest first. days overrides both. Someone never contacted shows only if they are a favourite or have keep_in_touch_days.',
  tags: ["contacts", "core"],
  access: "read",
  input: Schema.Struct({
    days: Schema.optional(Days),
    ...tagFilter,
    is_favorite: Schema.optional(Schema.Boolean),
    ...pagingFields
  }),
  handler: (filter) => Effect.flatMap(Attention, (attention) => attention.needingAttention(filter))
})
