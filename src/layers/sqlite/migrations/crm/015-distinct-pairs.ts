import type { Migration } from "../../open-database.ts"

export const distinctPairs: Migration = ({ script }) =>
  script(`
    CREATE TABLE distinct_pairs (
      id TEXT PRIMARY KEY,
      contact_id TEXT NOT NULL REFERENCES contacts (id), other_contact_id TEXT NOT NULL REFERENCES contacts (id),
      created_at TEXT NOT NULL, updated_at TEXT NOT NULL, deleted_at TEXT
    ) STRICT;
    CREATE INDEX distinct_pairs_by_contact ON distinct_pairs (contact_id, id);
    CREATE INDEX distinct_pairs_by_other ON distinct_pairs (other_contact_id);`)
