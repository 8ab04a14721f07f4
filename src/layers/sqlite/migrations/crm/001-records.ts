import type { Migration } from "../../open-database.ts"

const table = (name: string, columns: string) => `
  CREATE TABLE ${name} (
    id TEXT PRIMARY KEY, ${columns},
    created_at TEXT NOT NULL, updated_at TEXT NOT NULL, deleted_at TEXT
  ) STRICT;`

const CONTACT = "contact_id TEXT NOT NULL REFERENCES contacts (id)"

const contactsOwn = (name: string, columns: string, order = "id") => `
  ${table(name, `${CONTACT}, ${columns}`)}
  CREATE INDEX ${name}_by_contact ON ${name} (contact_id, ${order});`

const link = (name: string, own: string, ownTable: string, other: string, otherTable: string) => `
  CREATE TABLE ${name} (
    ${own} TEXT NOT NULL REFERENCES ${ownTable} (id) ON DELETE CASCADE,
    ${other} TEXT NOT NULL REFERENCES ${otherTable} (id),
    position INTEGER NOT NULL,
    PRIMARY KEY (${own}, ${other})
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX ${name}_reversed ON ${name} (${other}, ${own});`

const PEOPLE = `
  ${table(
    "contacts",
    `first_name TEXT NOT NULL, middle_name TEXT, last_name TEXT, nickname TEXT, maiden_name TEXT,
    name TEXT NOT NULL, sort_name TEXT NOT NULL, status TEXT NOT NULL, is_favorite INTEGER NOT NULL, is_me INTEGER NOT NULL,
    birthday TEXT, birthday_month_day TEXT, deceased_date TEXT, keep_in_touch_days INTEGER,
    last_interaction_at TEXT, next_interaction_at TEXT, quiet_since TEXT, lapses_at TEXT,
    is_lapse_notified INTEGER NOT NULL DEFAULT 0,
    gender TEXT, pronouns TEXT, avatar_url TEXT, job_title TEXT, company TEXT, company_key TEXT, industry TEXT,
    met_at_date TEXT, met_at_location TEXT, met_through_contact_id TEXT, met_description TEXT, work_notes TEXT`
  )}
  CREATE INDEX contacts_listed ON contacts (status, is_favorite DESC, sort_name, id) WHERE deleted_at IS NULL;
  CREATE INDEX contacts_by_name ON contacts (status, sort_name, id) WHERE deleted_at IS NULL;
  CREATE INDEX contacts_by_creation ON contacts (status, created_at, id) WHERE deleted_at IS NULL;
  CREATE INDEX contacts_by_birthday ON contacts (birthday_month_day, sort_name, id, status)
    WHERE birthday_month_day IS NOT NULL AND deleted_at IS NULL AND status <> 'deceased';
  CREATE INDEX contacts_by_last_interaction ON contacts (status, last_interaction_at, id) WHERE deleted_at IS NULL;
  CREATE INDEX contacts_by_next_interaction ON contacts (next_interaction_at) WHERE next_interaction_at IS NOT NULL;
  CREATE INDEX contacts_by_silence ON contacts (quiet_since, id, lapses_at, is_favorite) WHERE quiet_since IS NOT NULL;
  CREATE INDEX contacts_unnotified ON contacts (quiet_since, lapses_at) WHERE quiet_since IS NOT NULL AND is_lapse_notified = 0;
  CREATE INDEX contacts_by_introducer ON contacts (met_through_contact_id) WHERE met_through_contact_id IS NOT NULL;
  CREATE UNIQUE INDEX contacts_deleted ON contacts (id) WHERE deleted_at IS NOT NULL;
  CREATE UNIQUE INDEX contacts_me ON contacts (is_me) WHERE is_me = 1;

  CREATE TABLE contact_keys (
    key TEXT NOT NULL, ${CONTACT} ON DELETE CASCADE, rank INTEGER NOT NULL, PRIMARY KEY (key, contact_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX contact_keys_by_contact ON contact_keys (contact_id);

  ${table("contact_aliases", CONTACT)}
  CREATE INDEX contact_aliases_by_contact ON contact_aliases (contact_id);

  ${table("tags", "name TEXT NOT NULL, name_key TEXT NOT NULL, color TEXT")}
  CREATE UNIQUE INDEX tags_by_name ON tags (name_key) WHERE deleted_at IS NULL;
  ${link("contact_tags", "contact_id", "contacts", "tag_id", "tags")}

  ${contactsOwn("contact_methods", "type TEXT NOT NULL, value TEXT NOT NULL, label TEXT, is_primary INTEGER NOT NULL")}
  ${contactsOwn(
    "addresses",
    `label TEXT, street_line_1 TEXT, street_line_2 TEXT, city TEXT, state_province TEXT, postal_code TEXT, country TEXT,
    place_key TEXT NOT NULL, is_primary INTEGER NOT NULL`
  )}
  ${contactsOwn("custom_fields", "field_name TEXT NOT NULL, field_group TEXT, field_value TEXT NOT NULL")}
  ${table(
    "food_preferences",
    `${CONTACT} UNIQUE, dietary_restrictions TEXT, allergies TEXT, favorite_foods TEXT, disliked_foods TEXT, notes TEXT`
  )}

  ${table("relationship_types", "name TEXT NOT NULL UNIQUE, inverse_type TEXT NOT NULL, category TEXT NOT NULL")}
  ${contactsOwn(
    "relationships",
    `related_contact_id TEXT NOT NULL REFERENCES contacts (id), relationship_type TEXT NOT NULL,
    inverse_id TEXT NOT NULL, notes TEXT`
  )}
  CREATE INDEX relationships_by_related_contact ON relationships (related_contact_id);`

const HISTORY = `
  ${contactsOwn("notes", "is_pinned INTEGER NOT NULL, title TEXT, body TEXT NOT NULL", "is_pinned, created_at, id")}
  CREATE INDEX notes_listed ON notes (is_pinned, created_at, id, contact_id) WHERE deleted_at IS NULL;

  ${table("activity_types", "name TEXT NOT NULL, name_key TEXT NOT NULL, category TEXT, icon TEXT")}
  CREATE UNIQUE INDEX activity_types_by_name ON activity_types (name_key) WHERE deleted_at IS NULL;
  ${table(
    "activities",
    `type TEXT NOT NULL, occurred_at TEXT NOT NULL, activity_type_id TEXT REFERENCES activity_types (id),
    duration_minutes INTEGER, title TEXT, location TEXT, description TEXT`
  )}
  CREATE INDEX activities_listed ON activities (occurred_at, id, type) WHERE deleted_at IS NULL;
  ${link("activity_participants", "activity_id", "activities", "contact_id", "contacts")}

  ${contactsOwn("life_events", "event_type TEXT NOT NULL, event_type_key TEXT NOT NULL, occurred_at TEXT, title TEXT NOT NULL, description TEXT")}
  ${link("life_event_contacts", "life_event_id", "life_events", "contact_id", "contacts")}

  ${contactsOwn(
    "gifts",
    `name TEXT NOT NULL, status TEXT NOT NULL, direction TEXT NOT NULL, estimated_cost_minor INTEGER,
    currency TEXT NOT NULL, occasion TEXT, occasion_key TEXT, date TEXT, url TEXT, description TEXT`
  )}
  ${contactsOwn(
    "debts",
    `amount_minor INTEGER NOT NULL, currency TEXT NOT NULL, direction TEXT NOT NULL, status TEXT NOT NULL,
    incurred_at TEXT, settled_at TEXT, reason TEXT`
  )}`

const AGENDA = `
  ${contactsOwn(
    "reminders",
    `reminder_date TEXT NOT NULL, anchor_date TEXT NOT NULL, frequency TEXT NOT NULL, interval INTEGER,
    status TEXT NOT NULL, is_auto_generated INTEGER NOT NULL, is_silenced INTEGER NOT NULL, last_triggered_on TEXT,
    title TEXT NOT NULL, description TEXT`
  )}
  CREATE INDEX reminders_live ON reminders (reminder_date, id, contact_id, is_auto_generated, frequency, status)
    WHERE status IN ('active', 'snoozed') AND is_silenced = 0 AND deleted_at IS NULL;
  CREATE INDEX reminders_snoozed ON reminders (reminder_date) WHERE status = 'snoozed' AND deleted_at IS NULL;
  CREATE INDEX reminders_automatic ON reminders (reminder_date) WHERE is_auto_generated = 1 AND deleted_at IS NULL;
  CREATE UNIQUE INDEX reminders_one_birthday ON reminders (contact_id) WHERE is_auto_generated = 1;

  ${table(
    "tasks",
    `contact_id TEXT REFERENCES contacts (id), due_date TEXT, priority TEXT NOT NULL, status TEXT NOT NULL,
    completed_at TEXT, title TEXT NOT NULL, description TEXT`
  )}
  CREATE INDEX tasks_by_contact ON tasks (contact_id);

  ${table(
    "notifications",
    `contact_id TEXT REFERENCES contacts (id), type TEXT NOT NULL, source_type TEXT, source_id TEXT, occurrence TEXT,
    is_read INTEGER NOT NULL, read_at TEXT, title TEXT NOT NULL, body TEXT`
  )}
  CREATE INDEX notifications_by_contact ON notifications (contact_id);
  CREATE INDEX notifications_unread ON notifications (id, contact_id) WHERE is_read = 0 AND deleted_at IS NULL;
  CREATE UNIQUE INDEX notifications_once ON notifications (source_type, source_id, occurrence);

  CREATE TABLE settings (
    id INTEGER PRIMARY KEY CHECK (id = 1), timezone TEXT NOT NULL, inactivity_days INTEGER NOT NULL,
    default_currency TEXT NOT NULL, calendar_secret TEXT NOT NULL
  ) STRICT;`

export const records: Migration = ({ script }) => script(PEOPLE + HISTORY + AGENDA)
