import type { Migration } from "../../open-database.ts"

export const delivery: Migration = ({ script }) =>
  script(`
    CREATE TABLE channels (
      id TEXT PRIMARY KEY, account_id TEXT NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
      kind TEXT NOT NULL, target TEXT NOT NULL, secret TEXT, is_trusted INTEGER NOT NULL,
      active_since TEXT, last_sent_at TEXT, last_error TEXT, failures INTEGER NOT NULL
    ) STRICT;
    CREATE INDEX channels_by_account ON channels (account_id, id);

    CREATE TABLE delivery_plans (
      account_id TEXT PRIMARY KEY REFERENCES accounts (id) ON DELETE CASCADE,
      due_at TEXT, is_timed INTEGER NOT NULL DEFAULT 0,
      digested_through TEXT, was_empty INTEGER, sent_on TEXT, sent_count INTEGER
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX delivery_plans_due ON delivery_plans (due_at);

    CREATE TABLE told (
      account_id TEXT NOT NULL REFERENCES accounts (id) ON DELETE CASCADE, item TEXT NOT NULL, told_at TEXT NOT NULL,
      PRIMARY KEY (account_id, item)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE messages (
      id TEXT PRIMARY KEY, channel_id TEXT NOT NULL REFERENCES channels (id) ON DELETE CASCADE,
      type TEXT NOT NULL, mentions TEXT NOT NULL, created_at TEXT NOT NULL,
      next_at TEXT NOT NULL, attempts INTEGER NOT NULL DEFAULT 0, first_tried_at TEXT
    ) STRICT;
    CREATE INDEX messages_by_time ON messages (next_at);

    CREATE TABLE server_address (url TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;

    CREATE TABLE password_resets (
      hash TEXT PRIMARY KEY, account_id TEXT NOT NULL REFERENCES accounts (id) ON DELETE CASCADE,
      replaces TEXT NOT NULL, expires_at INTEGER NOT NULL
    ) STRICT, WITHOUT ROWID;`)
