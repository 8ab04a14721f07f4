import type { Migration } from "../../open-database.ts"

export const accounts: Migration = ({ script }) =>
  script(`
    CREATE TABLE accounts (
      id TEXT PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL UNIQUE, timezone TEXT NOT NULL,
      password_hash TEXT, created_at TEXT NOT NULL
    ) STRICT;

    CREATE TABLE clients (id TEXT PRIMARY KEY, name TEXT, redirect_uris TEXT NOT NULL, created_at TEXT NOT NULL) STRICT;

    CREATE TABLE grants (
      id TEXT PRIMARY KEY, account_id TEXT REFERENCES accounts (id) ON DELETE CASCADE,
      client_id TEXT NOT NULL, client_name TEXT, redirect_uri TEXT NOT NULL, code_challenge TEXT NOT NULL,
      is_read_only INTEGER NOT NULL, ip_address TEXT NOT NULL, user_agent TEXT,
      authorized_at TEXT NOT NULL, last_used_at TEXT, ended_at TEXT, expires_at INTEGER
    ) STRICT;
    CREATE INDEX grants_by_account ON grants (account_id, id);

    CREATE TABLE tokens (
      hash TEXT PRIMARY KEY, kind TEXT NOT NULL, grant_id TEXT NOT NULL REFERENCES grants (id) ON DELETE CASCADE,
      is_read_only INTEGER NOT NULL, expires_at INTEGER NOT NULL, used_at INTEGER
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX tokens_by_grant ON tokens (grant_id, expires_at);`)
