import type { Migration } from "../../open-database.ts"

export const digestTime: Migration = ({ script }) => script("ALTER TABLE settings ADD COLUMN digest_time TEXT;")
