import type { Migration } from "../../open-database.ts"

const PETS = `
  CREATE TABLE pets (
    id TEXT PRIMARY KEY, contact_id TEXT NOT NULL REFERENCES contacts (id), name TEXT NOT NULL,
    species TEXT, breed TEXT, birthday TEXT, notes TEXT,
    created_at TEXT NOT NULL, updated_at TEXT NOT NULL, deleted_at TEXT
  ) STRICT;
  CREATE INDEX pets_by_contact ON pets (contact_id, id);`

/** SQLite cannot take NOT NULL off a column, so the amounts move to a new one. */
const LOANS = `
  ALTER TABLE debts RENAME COLUMN amount_minor TO required_amount;
  ALTER TABLE debts ADD COLUMN amount_minor INTEGER;
  ALTER TABLE debts ADD COLUMN remaining_minor INTEGER;
  ALTER TABLE debts ADD COLUMN item TEXT;
  ALTER TABLE debts ADD COLUMN repayments TEXT;
  UPDATE debts SET amount_minor = required_amount, remaining_minor = CASE status WHEN 'active' THEN required_amount ELSE 0 END;
  ALTER TABLE debts DROP COLUMN required_amount;`

const INTERACTION_COUNTS = `
  ALTER TABLE contacts ADD COLUMN interaction_count INTEGER NOT NULL DEFAULT 0;
  UPDATE contacts SET interaction_count = (
    SELECT count(*) FROM activity_participants p JOIN activities a ON a.id = p.activity_id
    WHERE p.contact_id = contacts.id AND a.deleted_at IS NULL
      AND (contacts.next_interaction_at IS NULL OR a.occurred_at < contacts.next_interaction_at)
  ) WHERE last_interaction_at IS NOT NULL;`

export const petsAndLoans: Migration = ({ script }) => script(PETS + LOANS + INTERACTION_COUNTS)
