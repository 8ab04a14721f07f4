import type { Migration } from "../../open-database.ts"

export const devices: Migration = ({ script }) =>
  script(`
    CREATE TABLE devices (
      id TEXT PRIMARY KEY, account_id TEXT NOT NULL REFERENCES accounts (id) ON DELETE CASCADE, name TEXT NOT NULL,
      hash TEXT NOT NULL UNIQUE, is_read_only INTEGER NOT NULL, created_at TEXT NOT NULL, last_synced_at TEXT
    ) STRICT;
    CREATE INDEX devices_by_account ON devices (account_id, id);`)
