import type { Migration } from "../../open-database.ts"

/** A card's text comes last in its row, so that reading the other columns leaves it on the disk. */
export const cards: Migration = ({ script }) =>
  script(`
    CREATE TABLE cards (
      id TEXT PRIMARY KEY, contact_id TEXT REFERENCES contacts (id), tag_id TEXT, note_id TEXT,
      file_key TEXT NOT NULL, uid_key TEXT NOT NULL, created_at TEXT NOT NULL, updated_at TEXT NOT NULL, deleted_at TEXT,
      file_name TEXT NOT NULL, uid TEXT NOT NULL, text TEXT
    ) STRICT;
    CREATE INDEX cards_by_contact ON cards (contact_id, id);
    CREATE INDEX cards_by_tag ON cards (tag_id) WHERE tag_id IS NOT NULL;
    CREATE INDEX cards_by_note ON cards (note_id) WHERE note_id IS NOT NULL;
    CREATE INDEX cards_by_file ON cards (file_key);
    CREATE INDEX cards_by_uid ON cards (uid_key);

    CREATE TABLE book_entries (
      step INTEGER PRIMARY KEY, file_key TEXT NOT NULL, file_name TEXT NOT NULL, card_id TEXT, etag TEXT, size INTEGER
    ) STRICT;
    CREATE UNIQUE INDEX book_entries_by_file ON book_entries (file_key);
    CREATE INDEX book_entries_by_card ON book_entries (card_id);
    CREATE TABLE book_steps (step INTEGER PRIMARY KEY, nonce TEXT NOT NULL) STRICT;`)
