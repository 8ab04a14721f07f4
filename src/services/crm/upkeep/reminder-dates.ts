import * as Effect from "effect/Effect"
import type { Moment } from "../../../domain/dates/zones.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { caughtUp } from "../../../domain/records/reminder-moves.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { LIVE_REMINDER } from "../records/reminders.ts"
import { Settings } from "../records/settings.ts"
import type { Edit } from "../store/journal.ts"
import { type Conditions, tableOf } from "../store/table.ts"
import type { Chore } from "./chore.ts"

/** One that was triggered already is open because the user opened it again. */
const WAS_TOLD = `coalesce(r.last_triggered_on, '') <> r.reminder_date AND EXISTS (SELECT 1 FROM notifications n
  WHERE n.source_type = 'reminder' AND n.source_id = r.id AND n.occurrence = r.reminder_date AND n.is_read = 1)`

/** A birthday that is past moves on, a snooze ends, and a past one-time reminder that was told of is completed. */
export const reminderDates = Effect.gen(function* () {
  const { sql } = yield* CrmDatabase
  const settings = yield* Settings
  const reminders = yield* tableOf(Reminder)

  const waysToBeOutdated = (today: string) => [
    sql`r.is_auto_generated = 1 AND r.reminder_date < ${today} AND r.deleted_at IS NULL`,
    sql`r.status = 'snoozed' AND r.reminder_date <= ${today} AND r.deleted_at IS NULL`,
    sql`${sql.literal(LIVE_REMINDER)} AND r.reminder_date < ${today} AND r.frequency = 'one_time' AND ${sql.literal(WAS_TOLD)}`
  ]

  const moveOn = Effect.fnUntraced(function* (today: string, where: Conditions) {
    yield* inChunks(
      yield* reminders.select({ where }),
      Effect.forEach((reminder) => reminders.save(reminder, caughtUp(reminder, today)))
    )
  })

  const daily = ({ today }: Moment) =>
    Effect.forEach(
      waysToBeOutdated(today),
      (way) => moveOn(today, [sql`r.id IN (SELECT r.id FROM reminders r WHERE ${way})`]),
      { discard: true }
    )

  const refresh = Effect.fnUntraced(function* (edits: ReadonlyArray<Edit>) {
    const { today } = yield* settings.now
    yield* inChunks(new Set(edits.flatMap(({ contactIds }) => contactIds)), (ids) =>
      moveOn(today, [sql`r.contact_id IN ${sql.in(ids)}`, sql.or(waysToBeOutdated(today))])
    )
  })

  return { follows: { kinds: [Reminder.name, Notification.name], refresh }, daily } satisfies Chore
})
