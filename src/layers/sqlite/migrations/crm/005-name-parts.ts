import type { Migration } from "../../open-database.ts"

export const nameParts: Migration = ({ script }) =>
  script(`
    ALTER TABLE contacts ADD COLUMN name_prefix TEXT;
    ALTER TABLE contacts ADD COLUMN name_suffix TEXT;`)
