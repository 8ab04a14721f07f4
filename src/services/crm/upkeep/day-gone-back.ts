import * as Effect from "effect/Effect"
import { daysBetween } from "../../../domain/dates/calendar.ts"
import { occurrenceOnOrAfter } from "../../../domain/dates/recurrence.ts"
import { dateAt } from "../../../domain/dates/zones.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import { StoredSettings } from "../../../domain/records/settings.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { Birthdays } from "../reports/birthdays.ts"
import type { Edit } from "../store/journal.ts"
import { tableOf } from "../store/table.ts"
import { type Chore, zoneLeftIn } from "./chore.ts"

/** After a move to a zone where it is still the day before, what only that day's end had closed is due again. */
export const dayGoneBack = Effect.gen(function* () {
  const { sql } = yield* CrmDatabase
  const settings = yield* Settings
  const birthdays = yield* Birthdays
  const reminders = yield* tableOf(Reminder)

  const refresh = Effect.fnUntraced(function* (edits: ReadonlyArray<Edit>) {
    const { today, millis, timezone } = yield* settings.now
    const days = daysBetween(today, dateAt(millis, zoneLeftIn(edits) ?? timezone))
    if (days <= 0) return
    const isUnticked = sql`coalesce(r.completed_through, '') < ${today} AND r.deleted_at IS NULL`
    const isTheirDay = sql`r.contact_id IN (SELECT r.id FROM contacts r WHERE ${yield* birthdays.within(today, days - 1)})`
    for (const reminder of yield* reminders.select({
      where: [isUnticked, isTheirDay, "r.is_auto_generated = 1 AND r.status = 'active'"]
    })) {
      const reminder_date = occurrenceOnOrAfter({ ...reminder, frequency: "yearly" }, today)
      yield* reminders.save(reminder, { reminder_date })
    }
    const wasClosed = sql`r.status = 'completed' AND r.reminder_date >= ${today} AND r.last_triggered_on = r.reminder_date`
    for (const reminder of yield* reminders.select({ where: [isUnticked, wasClosed] }))
      yield* reminders.save(reminder, { status: "active", last_triggered_on: undefined })
  })
  return { follows: { kinds: [StoredSettings.name], refresh } } satisfies Chore
})
