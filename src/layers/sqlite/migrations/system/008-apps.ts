import type { Migration } from "../../open-database.ts"

export const apps: Migration = ({ script }) =>
  script("ALTER TABLE mcp_sessions ADD COLUMN has_apps INTEGER NOT NULL DEFAULT 0;")
