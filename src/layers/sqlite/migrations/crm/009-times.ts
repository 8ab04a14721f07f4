import * as Effect from "effect/Effect"
import { dateAt, timeAt } from "../../../../domain/dates/zones.ts"
import type { Migration } from "../../open-database.ts"

const COLUMNS = `
  ALTER TABLE activities ADD COLUMN occurred_on TEXT;
  ALTER TABLE contacts ADD COLUMN birthday_calendar TEXT;
  ALTER TABLE settings ADD COLUMN birthday_days_before TEXT;
  ALTER TABLE life_events ADD COLUMN is_yearly INTEGER;
  ALTER TABLE life_events ADD COLUMN yearly_key TEXT;
  ALTER TABLE reminders ADD COLUMN time TEXT;
  ALTER TABLE reminders ADD COLUMN snoozed_time TEXT;
  ALTER TABLE reminders ADD COLUMN days_before TEXT;
  ALTER TABLE reminders ADD COLUMN completed_through TEXT;
  ALTER TABLE reminders ADD COLUMN chinese_month_day TEXT;`

const LIVE = "status IN ('active', 'snoozed') AND is_silenced = 0 AND deleted_at IS NULL"

const INDEXES = `
  DROP INDEX reminders_live;
  CREATE INDEX reminders_live ON reminders (reminder_date, time, id, contact_id, is_auto_generated, frequency, status)
    WHERE ${LIVE};
  CREATE INDEX reminders_recurring ON reminders (reminder_date)
    WHERE ${LIVE} AND frequency <> 'one_time' AND is_auto_generated = 0;
  CREATE INDEX reminders_with_notices ON reminders (id) WHERE days_before IS NOT NULL AND deleted_at IS NULL;
  CREATE INDEX life_events_by_date ON life_events (occurred_at, id) WHERE deleted_at IS NULL;
  CREATE INDEX life_events_yearly ON life_events (yearly_key, id) WHERE yearly_key IS NOT NULL AND deleted_at IS NULL;
  CREATE INDEX tasks_due ON tasks (due_date, id) WHERE status <> 'completed' AND deleted_at IS NULL;`

/** Until now, all that marked an interaction given only a day was that it was at noon. */
export const times: Migration = Effect.fnUntraced(function* ({ script, sql, all, run }) {
  yield* script(COLUMNS + INDEXES)
  const instants = yield* all(sql<{ occurred_at: string; timezone: string }>`
    SELECT DISTINCT occurred_at, timezone FROM activities, settings WHERE occurred_at LIKE '%:00.000Z'`)
  for (const { occurred_at, timezone } of instants) {
    const millis = Date.parse(occurred_at)
    if (timeAt(millis, timezone) !== "12:00") continue
    yield* run(sql`
      UPDATE activities SET occurred_on = ${dateAt(millis, timezone)} WHERE occurred_at = ${occurred_at} AND deleted_at IS NULL`)
  }
})
