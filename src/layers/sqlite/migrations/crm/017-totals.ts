import type { Migration } from "../../open-database.ts"

// The totals are filled in when the CRM opens. The indexes let a call pass over what is not due.
export const totals: Migration = ({ script }) =>
  script(`
    CREATE TABLE totals (mark TEXT PRIMARY KEY, count INTEGER NOT NULL) STRICT, WITHOUT ROWID;
    CREATE TABLE total_shares (contact_id TEXT PRIMARY KEY, marks TEXT NOT NULL) STRICT, WITHOUT ROWID;

    DROP INDEX contacts_unnotified;
    CREATE INDEX contacts_unnotified ON contacts (lapses_at, quiet_since) WHERE quiet_since IS NOT NULL AND is_lapse_notified = 0;
    CREATE INDEX contacts_by_lapse ON contacts (lapses_at) WHERE lapses_at IS NOT NULL;
    CREATE INDEX reminders_own ON reminders (frequency, reminder_date, time, id)
      WHERE status IN ('active', 'snoozed') AND is_silenced = 0 AND deleted_at IS NULL AND is_auto_generated = 0;
    CREATE INDEX activities_planned ON activities (occurred_on) WHERE occurred_at > created_at AND deleted_at IS NULL;`)
