import type { Migration } from "../../open-database.ts"

export const keys: Migration = ({ script }) =>
  script("CREATE TABLE server_keys (purpose TEXT PRIMARY KEY, secret TEXT NOT NULL) STRICT, WITHOUT ROWID;")
