import type { Migration } from "../../open-database.ts"

// The entries that are there get their subjects, sizes and digests when the index is rebuilt, as the CRM opens.
export const searchSubjects: Migration = ({ script }) =>
  script(`
    ALTER TABLE search_documents ADD COLUMN tokens INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE search_documents ADD COLUMN digest TEXT NOT NULL DEFAULT '';
    CREATE TABLE search_subjects (
      contact_id TEXT NOT NULL, number INTEGER NOT NULL, PRIMARY KEY (contact_id, number)
    ) STRICT, WITHOUT ROWID;`)
