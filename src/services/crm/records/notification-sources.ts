import * as Effect from "effect/Effect"
import { DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { occurrenceOnOrBefore } from "../../../domain/dates/recurrence.ts"
import { daysSince, type Moment } from "../../../domain/dates/zones.ts"
import { type Notice, Notification } from "../../../domain/records/notification.ts"
import { recurrenceOf, Reminder } from "../../../domain/records/reminder.ts"
import { cut } from "../../../domain/text.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { Attention } from "../reports/attention.ts"
import { storeOf } from "../store/store.ts"
import { tableOf } from "../store/table.ts"
import { noticesAhead } from "./notices-ahead.ts"
import { LIVE_REMINDER } from "./reminders.ts"
import { Settings } from "./settings.ts"

interface LapseRow {
  readonly id: string
  readonly name: string
  readonly quiet_since: string
  readonly keep_in_touch_days: number | null
  readonly is_raised: number
  /** When the user was last told of any lapse with this person. */
  readonly raised_at: string | null
}

/** Logging or deleting an old interaction moves the start of a silence, but makes no new lapse. */
const isUntold = ({ quiet_since, keep_in_touch_days, is_raised, raised_at }: LapseRow, inactivityDays: number) =>
  !is_raised &&
  (raised_at === null ||
    Date.parse(raised_at) < Date.parse(quiet_since) + (keep_in_touch_days ?? inactivityDays) * DAY_MILLIS)

const followUp = ({ id, name, quiet_since }: LapseRow, now: Moment): Notice => {
  const days = daysSince(quiet_since, now)
  const title = `You haven't talked to ${cut(name, 400)} in ${days} ${days === 1 ? "day" : "days"}`
  return { type: "follow_up", title, contact_id: id, source_type: "inactivity", source_id: id, occurrence: quiet_since }
}

/** Raises a notification once for each birthday, due reminder and lapse. Only asking for them does, so that none is raised unseen. */
export class NotificationSources extends Effect.Service<NotificationSources>()("NotificationSources", {
  effect: Effect.gen(function* () {
    const { sql, all, run } = yield* CrmDatabase
    const settings = yield* Settings
    const attention = yield* Attention
    const reminders = yield* storeOf(Reminder)
    const notifications = yield* tableOf(Notification)

    const ahead = yield* noticesAhead

    const raisedFor = (source: string) =>
      sql`SELECT 1 FROM notifications n WHERE n.source_type = ${source} AND n.source_id = r.id`

    const dueReminders = Effect.fnUntraced(function* ({ today }: Moment) {
      const due = yield* reminders.select({
        where: [
          LIVE_REMINDER,
          sql`r.reminder_date <= ${today} AND r.is_auto_generated = 0`,
          sql`(r.frequency <> 'one_time' OR NOT EXISTS (${raisedFor("reminder")} AND n.occurrence = r.reminder_date))`
        ],
        orderBy: "r.reminder_date, r.id"
      })
      const notices: Array<Notice> = []
      for (const reminder of due) {
        const { id, title, description, contact_id, reminder_date } = reminder
        // A recurring reminder that was never completed is raised again when its next turn comes.
        const recurrence = recurrenceOf(reminder)
        const latest = recurrence && occurrenceOnOrBefore(recurrence, today)
        const occurrence = latest !== undefined && latest > reminder_date ? latest : reminder_date
        const raised = yield* notifications.count([
          sql`r.source_type = 'reminder' AND r.source_id = ${id} AND r.occurrence = ${occurrence}`
        ])
        if (raised === 0)
          notices.push({
            type: "reminder",
            title,
            body: description,
            contact_id,
            source_type: "reminder",
            source_id: id,
            occurrence
          })
      }
      return notices
    })

    const lapses = Effect.fnUntraced(function* (now: Moment) {
      const { inactivity_days } = yield* settings.get
      const unnotified = (yield* attention.waysToLapse(now)).map(
        (way) => sql`SELECT r.id FROM contacts r WHERE r.quiet_since IS NOT NULL AND r.is_lapse_notified = 0 AND ${way}`
      )
      const rows = yield* all(sql<LapseRow>`
        SELECT r.id, r.name, r.quiet_since, r.keep_in_touch_days,
          EXISTS (${raisedFor("inactivity")} AND n.occurrence = r.quiet_since) AS is_raised,
          (SELECT max(n.created_at) FROM notifications n WHERE n.source_type = 'inactivity' AND n.source_id = r.id) AS raised_at
        FROM contacts r WHERE r.id IN (${sql.join(" UNION ALL ", false)(unnotified)})
        ORDER BY r.quiet_since, r.lapses_at NULLS FIRST, r.id`)
      // The flag only spares later calls from looking at these contacts again.
      yield* inChunks(rows, (chunk) =>
        run(sql`UPDATE contacts SET is_lapse_notified = 1 WHERE id IN ${sql.in(chunk.map(({ id }) => id))}`)
      )
      return rows.filter((row) => isUntold(row, inactivity_days)).map((row) => followUp(row, now))
    })

    return {
      raise: Effect.gen(function* () {
        const now = yield* settings.now
        // Lists show the newest first, so the least pressing are made first.
        const notices = [yield* lapses(now), yield* ahead(now), yield* dueReminders(now)].flat()
        yield* inChunks(notices, (chunk) =>
          Effect.flatMap(Effect.forEach(chunk, notifications.draft), notifications.insertAll)
        )
      })
    }
  })
}) {}
