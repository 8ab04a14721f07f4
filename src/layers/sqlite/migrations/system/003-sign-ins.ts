import type { Migration } from "../../open-database.ts"

export const signIns: Migration = ({ script }) =>
  script(`
    CREATE TABLE sign_ins (
      hash TEXT PRIMARY KEY, account_id TEXT NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
      expires_at INTEGER NOT NULL
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX sign_ins_by_account ON sign_ins (account_id);`)
