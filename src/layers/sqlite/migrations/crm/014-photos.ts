import type { Migration } from "../../open-database.ts"

export const photos: Migration = ({ script }) =>
  script(`
    CREATE TABLE photos (
      id TEXT PRIMARY KEY, contact_id TEXT NOT NULL REFERENCES contacts (id), digest TEXT NOT NULL,
      created_at TEXT NOT NULL, updated_at TEXT NOT NULL, deleted_at TEXT
    ) STRICT;
    CREATE UNIQUE INDEX photos_by_contact ON photos (contact_id);
    CREATE INDEX photos_by_digest ON photos (digest);
    CREATE TABLE image_parts (
      digest TEXT NOT NULL, position INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (digest, position)
    ) STRICT;`)
