import type { Migration } from "../../open-database.ts"

export const mcp: Migration = ({ script }) =>
  script(`
    CREATE TABLE mcp_sessions (
      id TEXT PRIMARY KEY, crm_id TEXT NOT NULL, grant_id TEXT NOT NULL REFERENCES grants (id) ON DELETE CASCADE,
      protocol_version TEXT NOT NULL, has_forms INTEGER NOT NULL, position INTEGER NOT NULL
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX mcp_sessions_by_crm ON mcp_sessions (crm_id, position);
    CREATE INDEX mcp_sessions_by_grant ON mcp_sessions (grant_id);

    CREATE TABLE jobs (
      id TEXT PRIMARY KEY, crm_id TEXT NOT NULL, account_id TEXT REFERENCES accounts (id) ON DELETE CASCADE,
      status TEXT NOT NULL, process_id INTEGER NOT NULL,
      created_at INTEGER NOT NULL, updated_at INTEGER NOT NULL, expires_at INTEGER NOT NULL, result TEXT
    ) STRICT;
    CREATE INDEX jobs_by_crm ON jobs (crm_id, id);
    CREATE INDEX jobs_by_expiry ON jobs (expires_at);`)
