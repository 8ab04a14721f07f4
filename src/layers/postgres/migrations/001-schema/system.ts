import { systemTable } from "../tables.ts"

export const ACCOUNT = "REFERENCES accounts (id) ON DELETE CASCADE DEFERRABLE"
const GRANT = "grant_id TEXT NOT NULL REFERENCES grants (id) ON DELETE CASCADE DEFERRABLE"

export const SYSTEM = [
  "CREATE TABLE mob_version AS SELECT 0 AS version; CREATE SCHEMA mob_shared;",

  // A CRM's row is its write lock. It comes before its account's row and goes after it, so it has no foreign key.
  systemTable(
    "crms",
    `number int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, account_id TEXT NOT NULL UNIQUE, revision xid8,
    created_at timestamptz NOT NULL DEFAULT now()`
  ),

  systemTable(
    "accounts",
    `id TEXT PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL UNIQUE, timezone TEXT NOT NULL,
    password_hash TEXT, created_at TEXT NOT NULL`
  ),
  systemTable("sign_ins", `hash TEXT PRIMARY KEY, account_id TEXT NOT NULL ${ACCOUNT}, expires_at INTEGER NOT NULL`),
  "CREATE INDEX ON sign_ins (account_id); CREATE INDEX ON sign_ins (expires_at);",
  systemTable("copy_passes", `id TEXT PRIMARY KEY, crm_id TEXT NOT NULL UNIQUE, account_id TEXT ${ACCOUNT}`),
  "CREATE INDEX ON copy_passes (account_id);",
  systemTable("server_keys", "purpose TEXT PRIMARY KEY, secret TEXT NOT NULL"),

  systemTable("clients", "id TEXT PRIMARY KEY, name TEXT, redirect_uris TEXT NOT NULL, created_at TEXT NOT NULL"),
  systemTable(
    "grants",
    `id TEXT PRIMARY KEY, account_id TEXT ${ACCOUNT}, client_id TEXT NOT NULL, client_name TEXT,
    redirect_uri TEXT NOT NULL, code_challenge TEXT NOT NULL, is_read_only INTEGER NOT NULL,
    ip_address TEXT NOT NULL, user_agent TEXT,
    authorized_at TEXT NOT NULL, last_used_at TEXT, ended_at TEXT, expires_at INTEGER`
  ),
  "CREATE INDEX ON grants (account_id, id);",
  systemTable(
    "tokens",
    `hash TEXT PRIMARY KEY, kind TEXT NOT NULL, ${GRANT}, is_read_only INTEGER NOT NULL,
    expires_at INTEGER NOT NULL, used_at INTEGER`
  ),
  "CREATE INDEX ON tokens (grant_id, expires_at);",

  systemTable(
    "mcp_sessions",
    `id TEXT PRIMARY KEY, crm_id TEXT NOT NULL, ${GRANT}, protocol_version TEXT NOT NULL,
    has_forms INTEGER NOT NULL, has_apps INTEGER NOT NULL DEFAULT 0, log_level TEXT, position INTEGER NOT NULL`
  ),
  "CREATE INDEX ON mcp_sessions (crm_id, position); CREATE INDEX ON mcp_sessions (grant_id);",
  systemTable(
    "jobs",
    `id TEXT PRIMARY KEY, crm_id TEXT NOT NULL, account_id TEXT ${ACCOUNT}, status TEXT NOT NULL,
    process_id INTEGER NOT NULL, result TEXT,
    created_at INTEGER NOT NULL, updated_at INTEGER NOT NULL, expires_at INTEGER NOT NULL`
  ),
  "CREATE INDEX ON jobs (crm_id, id); CREATE INDEX ON jobs (account_id); CREATE INDEX ON jobs (expires_at);"
]
