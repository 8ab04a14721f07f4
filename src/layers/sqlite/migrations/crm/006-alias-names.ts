import type { Migration } from "../../open-database.ts"

export const aliasNames: Migration = ({ script }) =>
  script(
    ["first_name", "middle_name", "last_name", "name_prefix", "name_suffix", "nickname", "maiden_name"]
      .map((column) => `ALTER TABLE contact_aliases ADD COLUMN ${column} TEXT;`)
      .join("\n")
  )
