import * as Effect from "effect/Effect"
import { inEitherOrder, meansMe, nameKey } from "../../../domain/identity/naming.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { CrmDatabase } from "../../database.ts"

/** The first name on the user's own card when their account has no name. */
export const UNNAMED_OWNER = "Me"

export interface Match {
  readonly id: ContactId
  readonly created_at: string
  readonly deleted_at: string | null
  /** Lower is better. */
  readonly rank: number
}

/** Finds everyone, the deleted too, who has the words as their id, name or email address, or is `me`. Best first. */
export const nameMatcher = Effect.map(CrmDatabase, ({ sql, all }) =>
  Effect.fnUntraced(function* (words: string) {
    const isMeant = meansMe(words)
      ? sql`is_me = 1`
      : sql`id = coalesce((SELECT contact_id FROM contact_aliases WHERE id = ${words}), ${words})`
    const exact = yield* all(sql<Match>`SELECT id, created_at, deleted_at, 0 AS rank FROM contacts WHERE ${isMeant}`)
    if (exact.length > 0 || meansMe(words)) return exact
    return yield* all(sql<Match>`
      SELECT c.id, c.created_at, c.deleted_at, min(k.rank) * 2 + CASE WHEN c.status = 'active' THEN 0 ELSE 1 END AS rank
      FROM contact_keys k JOIN contacts c ON c.id = k.contact_id
      WHERE k.key IN ${sql.in(inEitherOrder(words).map(nameKey))}
        AND NOT (k.key = 'me' AND c.is_me = 1 AND c.first_name = ${UNNAMED_OWNER})
      GROUP BY c.id, c.created_at, c.deleted_at, c.status, c.sort_name ORDER BY 4, c.sort_name, c.id`)
  })
)
