import * as Effect from "effect/Effect"
import type { Database } from "../../database.ts"

/**
 * How many contacts are outside the trash, and how many of those are active. Counting a whole table visits only its
 * pages, so taking away the few exceptions is far quicker than counting the rest one by one.
 */
export const headCount = ({ sql, first }: Database) =>
  Effect.map(
    first(sql<{ live: number; inactive: number }>`SELECT
      (SELECT count(*) FROM contacts) - (SELECT count(*) FROM contacts WHERE deleted_at IS NOT NULL) AS live,
      (SELECT count(*) FROM contacts WHERE deleted_at IS NULL AND status IN ('archived', 'deceased')) AS inactive`),
    (row) => ({ live: row?.live ?? 0, active: row ? row.live - row.inactive : 0 })
  )
