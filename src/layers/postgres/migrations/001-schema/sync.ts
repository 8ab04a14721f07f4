import { index, records, systemTable, table, unique } from "../tables.ts"
import { ACCOUNT } from "./system.ts"

export const SYNC = [
  systemTable(
    "devices",
    `id TEXT PRIMARY KEY, account_id TEXT NOT NULL ${ACCOUNT}, name TEXT NOT NULL, hash TEXT NOT NULL UNIQUE,
    is_read_only INTEGER NOT NULL, created_at TEXT NOT NULL, last_synced_at TEXT`
  ),
  "CREATE INDEX ON devices (account_id, id);",

  records(
    "cards",
    `contact_id TEXT REFERENCES contacts (id), tag_id TEXT, note_id TEXT, file_key TEXT NOT NULL, uid_key TEXT NOT NULL,
    file_name TEXT NOT NULL, uid TEXT NOT NULL, text TEXT`
  ),
  index("cards", "contact_id, id"),
  index("cards", "tag_id", "tag_id IS NOT NULL"),
  index("cards", "note_id", "note_id IS NOT NULL"),
  index("cards", "file_key"),
  index("cards", "uid_key"),
  table(
    "book_entries",
    "step INTEGER, file_key TEXT NOT NULL, file_name TEXT NOT NULL, card_id TEXT, etag TEXT, size INTEGER",
    "step"
  ),
  unique("book_entries", "file_key"),
  index("book_entries", "card_id"),
  table("book_steps", "step INTEGER, nonce TEXT NOT NULL", "step")
]
