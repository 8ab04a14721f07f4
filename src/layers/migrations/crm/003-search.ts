import type { Migration } from "../../open-database.ts"

export const search: Migration = ({ script }) => script("")
