import * as Effect from "effect/Effect"
import { DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import { Activity, occurredIn } from "../../../domain/records/activity.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { StoredSettings } from "../../../domain/records/settings.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { type Chore, contactChore, zoneLeftIn } from "./chore.ts"
import { recounter } from "./totals.ts"

/** Columns of `contacts` that only this chore writes. */
interface Recency {
  readonly last_interaction_at: string | null
  /** The first interaction that is still in the future. When it passes, the row is worked out again. */
  readonly next_interaction_at: string | null
  /** When the silence began. Null for someone who never needs attention. */
  readonly quiet_since: string | null
  /** When their own cadence runs out. */
  readonly lapses_at: string | null
}

interface RecencyRow extends Recency {
  readonly id: string
  readonly created_at: string
  readonly keep_in_touch_days: number | null
  readonly is_favorite: number
  readonly is_watched: number
  readonly interaction_count: number
  readonly count: number
  readonly last: string | null
  readonly last_day: string | null
  readonly next: string | null
}

const recencyOf = (row: RecencyRow): Recency => {
  const isKeptInTouch = row.is_favorite === 1 || row.keep_in_touch_days !== null
  const quiet_since = row.is_watched === 1 ? (row.last ?? (isKeptInTouch ? row.created_at : null)) : null
  const lapses_at =
    quiet_since === null || row.keep_in_touch_days === null
      ? null
      : instantOf(Date.parse(quiet_since) + row.keep_in_touch_days * DAY_MILLIS)
  return { last_interaction_at: row.last, next_interaction_at: row.next, quiet_since, lapses_at }
}

const RECENCY_COLUMNS = ["last_interaction_at", "next_interaction_at", "quiet_since", "lapses_at"] as const

/** For anyone else, such as nearly all who are imported, there is nothing to work out and nothing to clear. */
const HAS_RECENCY = `is_favorite = 1 OR keep_in_touch_days IS NOT NULL OR interaction_count > 0
  OR coalesce(${RECENCY_COLUMNS.join(", ")}) IS NOT NULL
  OR EXISTS (SELECT 1 FROM activity_participants WHERE contact_id = c.id)`

/** When the user last talked to each contact, and how often they have. */
export const recency = Effect.gen(function* () {
  const { sql, all, run } = yield* CrmDatabase
  const settings = yield* Settings
  const recount = yield* recounter
  const theirActivities = sql`activity_participants p CROSS JOIN activities a
      WHERE p.contact_id = c.id AND a.id = p.activity_id AND a.deleted_at IS NULL`

  const refresh = Effect.fnUntraced(function* (ids: ReadonlyArray<string>) {
    const { instant: now, timezone } = yield* settings.now
    const rows = yield* all(sql<RecencyRow>`
            SELECT id, created_at, keep_in_touch_days, is_favorite, interaction_count, ${sql.csv(RECENCY_COLUMNS)},
              CASE WHEN deleted_at IS NULL AND status = 'active' AND is_me = 0 THEN 1 ELSE 0 END AS is_watched,
              (SELECT count(*) FROM ${theirActivities} AND a.occurred_at <= ${now}) AS count,
              (SELECT max(a.occurred_at) FROM ${theirActivities} AND a.occurred_at <= ${now}) AS last,
              (SELECT a.occurred_on FROM ${theirActivities} AND a.occurred_at <= ${now} ORDER BY a.occurred_at DESC LIMIT 1) AS last_day,
              (SELECT min(a.occurred_at) FROM ${theirActivities} AND a.occurred_at > ${now}) AS next
            FROM contacts c WHERE id IN ${sql.in(ids)} AND (${sql.literal(HAS_RECENCY)})`)
    const moved: Array<string> = []
    for (const row of rows) {
      const shown = row.last && occurredIn(timezone, { occurred_at: row.last, occurred_on: row.last_day ?? undefined })
      const recency = recencyOf(shown !== null && shown <= now ? { ...row, last: shown } : row)
      const hasMoved = RECENCY_COLUMNS.some((column) => recency[column] !== row[column])
      if (!hasMoved && row.count === row.interaction_count) continue
      const cells = { interaction_count: row.count, ...(hasMoved && { ...recency, is_lapse_notified: 0 }) }
      yield* run(sql`UPDATE contacts SET ${sql.update(cells)} WHERE id = ${row.id}`)
      if (hasMoved) moved.push(row.id)
    }
    // These columns are no record's fields, so the journal does not tell of them.
    yield* recount(moved)
  })

  const { follows, rebuild } = yield* contactChore([Contact, Activity, StoredSettings], refresh)
  return {
    rebuild,
    follows: { ...follows, refresh: (edits) => (zoneLeftIn(edits) ? rebuild : follows.refresh(edits)) },
    // An interaction that was in the future counts once it has happened. The clock may also be set back.
    momently: ({ instant }) =>
      Effect.flatMap(
        all(sql<{ id: string }>`
          SELECT id FROM contacts WHERE next_interaction_at <= ${instant}
          UNION ALL SELECT id FROM contacts
            WHERE deleted_at IS NULL AND status IN ('active', 'archived', 'deceased') AND last_interaction_at > ${instant}`),
        (outdated) =>
          inChunks(
            outdated.map(({ id }) => id),
            refresh
          )
      )
  } satisfies Chore
})
