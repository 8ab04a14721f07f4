import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { instantOf } from "../../../../domain/dates/zones.ts"
import type { Migration } from "../../open-database.ts"

/** The settings become a record like any other. Only a CRM that has been used has them, and anything to rebuild. */
export const upkeep: Migration = Effect.fnUntraced(function* ({ sql, run, script }) {
  const now = instantOf(yield* Clock.currentTimeMillis)
  yield* script(`
    CREATE TABLE upkeep (derived_version INTEGER NOT NULL) STRICT;
    INSERT INTO upkeep SELECT 1 FROM settings;
    ALTER TABLE settings RENAME TO earlier_settings;
    CREATE TABLE settings (
      id TEXT PRIMARY KEY, timezone TEXT NOT NULL, inactivity_days INTEGER NOT NULL,
      default_currency TEXT NOT NULL, calendar_secret TEXT NOT NULL,
      created_at TEXT NOT NULL, updated_at TEXT NOT NULL, deleted_at TEXT
    ) STRICT;`)
  yield* run(sql`INSERT INTO settings
    SELECT 'settings', timezone, inactivity_days, default_currency, calendar_secret, ${now}, ${now}, NULL FROM earlier_settings`)
  yield* script("DROP TABLE earlier_settings;")
})
