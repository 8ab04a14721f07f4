import type { Migration } from "../../open-database.ts"

export const mcp: Migration = ({ script }) => script("")
