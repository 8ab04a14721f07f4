import type { Migration } from "../../open-database.ts"

export const logLevels: Migration = ({ script }) => script("ALTER TABLE mcp_sessions ADD COLUMN log_level TEXT;")
