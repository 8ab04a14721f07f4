import type { Migration } from "../../open-database.ts"

export const signIns: Migration = ({ script }) => script("")
