import type { Migration } from "../../open-database.ts"

export const imports: Migration = ({ script }) => script("")
