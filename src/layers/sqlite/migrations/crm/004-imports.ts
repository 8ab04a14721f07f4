import type { Migration } from "../../open-database.ts"

/** `import_sources` says which record came of something in a file. It holds digests, so it outlives no personal data. */
export const imports: Migration = ({ script }) =>
  script(`
    CREATE TABLE imports (id TEXT PRIMARY KEY, created_at TEXT NOT NULL, undone_at TEXT) STRICT;
    CREATE TABLE imported_contacts (
      contact_id TEXT PRIMARY KEY REFERENCES contacts (id) ON DELETE CASCADE,
      import_id TEXT NOT NULL REFERENCES imports (id)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX imported_contacts_by_import ON imported_contacts (import_id);
    CREATE TABLE import_sources (digest TEXT PRIMARY KEY, record_id TEXT NOT NULL) STRICT, WITHOUT ROWID;`)
