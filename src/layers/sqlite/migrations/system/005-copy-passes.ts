import type { Migration } from "../../open-database.ts"

export const copyPasses: Migration = ({ script }) =>
  script(`
    CREATE TABLE copy_passes (
      id TEXT PRIMARY KEY, crm_id TEXT NOT NULL UNIQUE, account_id TEXT REFERENCES accounts (id) ON DELETE CASCADE
    ) STRICT, WITHOUT ROWID;`)
