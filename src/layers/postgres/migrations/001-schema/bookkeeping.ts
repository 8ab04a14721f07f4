import { CONTACT, CRM_COLUMN, index, table, unique } from "../tables.ts"

export const BOOKKEEPING = [
  table("upkeep", "derived_version INTEGER NOT NULL", ""),
  table("totals", "mark TEXT, count INTEGER NOT NULL", "mark"),
  table("total_shares", "contact_id TEXT, marks TEXT NOT NULL", "contact_id"),

  table(
    "changes",
    `number INTEGER, id TEXT NOT NULL, made_at TEXT NOT NULL, author_id TEXT NOT NULL, source TEXT NOT NULL,
    undoes INTEGER, is_undone INTEGER NOT NULL, erased_kind TEXT`,
    "number"
  ),
  table(
    "change_edits",
    `change INTEGER, position INTEGER, kind TEXT NOT NULL, record_id TEXT NOT NULL, action TEXT NOT NULL,
    is_upkeep INTEGER NOT NULL, contact_ids TEXT NOT NULL, old_values TEXT, new_values TEXT`,
    "change, position"
  ),
  table("change_contacts", "contact_id TEXT, change INTEGER", "contact_id, change"),

  table("imports", "id TEXT, created_at TEXT NOT NULL, updated_at TEXT, deleted_at TEXT"),
  table(
    "imported_contacts",
    `${CONTACT} ON DELETE CASCADE, import_id TEXT NOT NULL REFERENCES imports (id)`,
    "contact_id"
  ),
  index("imported_contacts", "import_id"),
  table("import_sources", "digest TEXT, record_id TEXT NOT NULL, import_id TEXT", "digest"),

  table(
    "search_documents",
    `number INTEGER, entity_type TEXT NOT NULL, id TEXT NOT NULL, state TEXT NOT NULL, contact_ids TEXT NOT NULL,
    names TEXT NOT NULL, tokens INTEGER NOT NULL, digest TEXT NOT NULL`,
    "number"
  ),
  unique("search_documents", "id, entity_type"),
  index("search_documents", "number", "state <> 'live'"),
  table("search_subjects", "contact_id TEXT, number INTEGER", "contact_id, number"),

  // Every search reads the whole of the list of pending entries, so it is kept short.
  `CREATE TABLE mob_shared.search_index (${CRM_COLUMN}, number bigint, words tsvector NOT NULL, PRIMARY KEY (crm, number));
  CREATE INDEX ON mob_shared.search_index USING gin (words) WITH (gin_pending_list_limit = 128);`
]
