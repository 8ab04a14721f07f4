import { CONTACT, contactsOwn, index, KEPT, links, records, table, unique } from "../tables.ts"

const OTHER_NAMES =
  "middle_name TEXT, last_name TEXT, name_prefix TEXT, name_suffix TEXT, nickname TEXT, maiden_name TEXT"

export const PEOPLE = [
  records(
    "contacts",
    `first_name TEXT NOT NULL, ${OTHER_NAMES}, name TEXT NOT NULL, sort_name TEXT NOT NULL,
    status TEXT NOT NULL, is_favorite INTEGER NOT NULL, is_me INTEGER NOT NULL,
    birthday TEXT, birthday_calendar TEXT, birthday_month_day TEXT, deceased_date TEXT, keep_in_touch_days INTEGER,
    last_interaction_at TEXT, next_interaction_at TEXT, quiet_since TEXT, lapses_at TEXT,
    is_lapse_notified INTEGER NOT NULL DEFAULT 0, interaction_count INTEGER NOT NULL DEFAULT 0,
    gender TEXT, pronouns TEXT, avatar_url TEXT, job_title TEXT, company TEXT, company_key TEXT, industry TEXT,
    met_at_date TEXT, met_at_location TEXT, met_through_contact_id TEXT, met_description TEXT, work_notes TEXT`
  ),
  index("contacts", "status, is_favorite DESC, sort_name, id", KEPT),
  index("contacts", "status, sort_name, id", KEPT),
  index("contacts", "status, created_at, id", KEPT),
  index("contacts", "status, last_interaction_at NULLS FIRST, id", KEPT),
  index(
    "contacts",
    "birthday_month_day, sort_name, id",
    `birthday_month_day IS NOT NULL AND ${KEPT} AND status <> 'deceased'`
  ),
  index("contacts", "next_interaction_at", "next_interaction_at IS NOT NULL"),
  index("contacts", "quiet_since, id, lapses_at, is_favorite", "quiet_since IS NOT NULL"),
  index("contacts", "lapses_at", "lapses_at IS NOT NULL"),
  index("contacts", "lapses_at, quiet_since", "quiet_since IS NOT NULL AND is_lapse_notified = 0"),
  index("contacts", "met_through_contact_id", "met_through_contact_id IS NOT NULL"),
  unique("contacts", "id", "deleted_at IS NOT NULL"),
  unique("contacts", "is_me", "is_me = 1"),

  table("contact_keys", `key TEXT, ${CONTACT} ON DELETE CASCADE, rank INTEGER NOT NULL`, "key, contact_id"),
  index("contact_keys", "contact_id"),
  contactsOwn("contact_aliases", `first_name TEXT, ${OTHER_NAMES}`),
  contactsOwn("distinct_pairs", "other_contact_id TEXT NOT NULL REFERENCES contacts (id)"),
  index("distinct_pairs", "other_contact_id"),

  records("tags", "name TEXT NOT NULL, name_key TEXT NOT NULL, color TEXT"),
  unique("tags", "name_key", KEPT),
  links("contact_tags", ["contact_id", "contacts"], ["tag_id", "tags"]),

  contactsOwn("contact_methods", "type TEXT NOT NULL, value TEXT NOT NULL, label TEXT, is_primary INTEGER NOT NULL"),
  contactsOwn(
    "addresses",
    `label TEXT, street_line_1 TEXT, street_line_2 TEXT, city TEXT, state_province TEXT, postal_code TEXT, country TEXT,
    place_key TEXT NOT NULL, is_primary INTEGER NOT NULL`
  ),
  contactsOwn("custom_fields", "field_name TEXT NOT NULL, field_group TEXT, field_value TEXT NOT NULL"),
  contactsOwn(
    "former_details",
    "field TEXT NOT NULL, until TEXT NOT NULL, source_id TEXT, value TEXT NOT NULL, value_key TEXT NOT NULL"
  ),
  contactsOwn("pets", "name TEXT NOT NULL, species TEXT, breed TEXT, birthday TEXT, notes TEXT"),
  records(
    "food_preferences",
    `${CONTACT}, dietary_restrictions TEXT, allergies TEXT, favorite_foods TEXT, disliked_foods TEXT, notes TEXT`
  ),
  unique("food_preferences", "contact_id"),

  records("photos", `${CONTACT}, digest TEXT NOT NULL`),
  unique("photos", "contact_id"),
  index("photos", "digest"),
  table("image_parts", "digest TEXT, position INTEGER, bytes BLOB NOT NULL", "digest, position"),

  records("relationship_types", "name TEXT NOT NULL, inverse_type TEXT NOT NULL, category TEXT NOT NULL"),
  unique("relationship_types", "name"),
  contactsOwn(
    "relationships",
    `related_contact_id TEXT NOT NULL REFERENCES contacts (id), relationship_type TEXT NOT NULL,
    inverse_id TEXT NOT NULL, label TEXT, notes TEXT`
  ),
  index("relationships", "related_contact_id")
]
