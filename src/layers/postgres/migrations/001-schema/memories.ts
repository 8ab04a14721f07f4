import { contactsOwn, index, KEPT, links, records, unique } from "../tables.ts"

export const MEMORIES = [
  contactsOwn("notes", "is_pinned INTEGER NOT NULL, title TEXT, body TEXT NOT NULL", "is_pinned, created_at, id"),
  index("notes", "is_pinned, created_at, id, contact_id", KEPT),

  records("activity_types", "name TEXT NOT NULL, name_key TEXT NOT NULL, category TEXT, icon TEXT"),
  unique("activity_types", "name_key", KEPT),
  records(
    "activities",
    `type TEXT NOT NULL, occurred_at TEXT NOT NULL, occurred_on TEXT, activity_type_id TEXT REFERENCES activity_types (id),
    duration_minutes INTEGER, title TEXT, location TEXT, description TEXT`
  ),
  index("activities", "occurred_at, id, type", KEPT),
  index("activities", "occurred_on", `occurred_at > created_at AND ${KEPT}`),
  links("activity_participants", ["activity_id", "activities"], ["contact_id", "contacts"]),

  contactsOwn(
    "life_events",
    `event_type TEXT NOT NULL, event_type_key TEXT NOT NULL, occurred_at TEXT, is_yearly INTEGER, yearly_key TEXT,
    title TEXT NOT NULL, description TEXT`
  ),
  index("life_events", "occurred_at NULLS FIRST, id", KEPT),
  index("life_events", "yearly_key, id", `yearly_key IS NOT NULL AND ${KEPT}`),
  links("life_event_contacts", ["life_event_id", "life_events"], ["contact_id", "contacts"]),

  contactsOwn(
    "gifts",
    `name TEXT NOT NULL, status TEXT NOT NULL, direction TEXT NOT NULL, estimated_cost_minor INTEGER,
    currency TEXT NOT NULL, occasion TEXT, occasion_key TEXT, date TEXT, url TEXT, description TEXT`
  ),
  contactsOwn(
    "debts",
    `amount_minor INTEGER, remaining_minor INTEGER, item TEXT, repayments TEXT,
    currency TEXT NOT NULL, direction TEXT NOT NULL, status TEXT NOT NULL,
    incurred_at TEXT, settled_at TEXT, reason TEXT`
  )
]
