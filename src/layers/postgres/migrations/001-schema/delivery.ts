import { systemTable } from "../tables.ts"
import { ACCOUNT } from "./system.ts"

const OWNER = `account_id TEXT NOT NULL ${ACCOUNT}`

export const DELIVERY = [
  systemTable(
    "channels",
    `id TEXT PRIMARY KEY, ${OWNER}, kind TEXT NOT NULL, target TEXT NOT NULL, secret TEXT, is_trusted INTEGER NOT NULL,
    active_since TEXT, last_sent_at TEXT, last_error TEXT, failures INTEGER NOT NULL`
  ),
  "CREATE INDEX ON channels (account_id, id);",
  systemTable(
    "delivery_plans",
    `${OWNER} PRIMARY KEY, due_at TEXT, is_timed INTEGER NOT NULL DEFAULT 0,
    digested_through TEXT, was_empty INTEGER, sent_on TEXT, sent_count INTEGER`
  ),
  "CREATE INDEX ON delivery_plans (due_at);",
  systemTable("told", `${OWNER}, item TEXT, told_at TEXT NOT NULL, PRIMARY KEY (account_id, item)`),
  systemTable(
    "messages",
    `id TEXT PRIMARY KEY, channel_id TEXT NOT NULL REFERENCES channels (id) ON DELETE CASCADE DEFERRABLE,
    type TEXT NOT NULL, mentions TEXT NOT NULL, created_at TEXT NOT NULL,
    next_at TEXT NOT NULL, attempts INTEGER NOT NULL DEFAULT 0, first_tried_at TEXT`
  ),
  "CREATE INDEX ON messages (next_at); CREATE INDEX ON messages (channel_id);",
  systemTable("server_address", "url TEXT PRIMARY KEY"),
  systemTable("password_resets", `hash TEXT PRIMARY KEY, ${OWNER}, replaces TEXT NOT NULL, expires_at INTEGER NOT NULL`)
]
