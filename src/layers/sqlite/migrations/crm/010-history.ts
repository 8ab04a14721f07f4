import type { Migration } from "../../open-database.ts"

/** Edits have no index but their key: only undoing and erasing look for a record's, and every write would pay for one. */
export const history: Migration = ({ script }) =>
  script(`
    CREATE TABLE changes (
      number INTEGER PRIMARY KEY, id TEXT NOT NULL, made_at TEXT NOT NULL, author_id TEXT NOT NULL, source TEXT NOT NULL,
      undoes INTEGER, is_undone INTEGER NOT NULL, erased_kind TEXT
    ) STRICT;
    CREATE TABLE change_edits (
      change INTEGER NOT NULL, position INTEGER NOT NULL, kind TEXT NOT NULL, record_id TEXT NOT NULL,
      action TEXT NOT NULL, is_upkeep INTEGER NOT NULL, contact_ids TEXT NOT NULL, old_values TEXT, new_values TEXT,
      PRIMARY KEY (change, position)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE change_contacts (
      contact_id TEXT NOT NULL, change INTEGER NOT NULL, PRIMARY KEY (contact_id, change)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE former_details (
      id TEXT PRIMARY KEY, contact_id TEXT NOT NULL REFERENCES contacts (id), field TEXT NOT NULL, until TEXT NOT NULL,
      source_id TEXT, value TEXT NOT NULL, value_key TEXT NOT NULL,
      created_at TEXT NOT NULL, updated_at TEXT NOT NULL, deleted_at TEXT
    ) STRICT;
    CREATE INDEX former_details_by_contact ON former_details (contact_id, id);

    ALTER TABLE imports RENAME COLUMN undone_at TO deleted_at;
    ALTER TABLE imports ADD COLUMN updated_at TEXT;
    UPDATE imports SET updated_at = created_at;
    ALTER TABLE import_sources ADD COLUMN import_id TEXT;`)
