import type { Migration } from "../../open-database.ts"

export const relationshipLabels: Migration = ({ script }) => script("ALTER TABLE relationships ADD COLUMN label TEXT;")
