import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import { DAY_MILLIS, daysBetween } from "../../../domain/dates/calendar.ts"
import { dateAt, instantOf, type Moment } from "../../../domain/dates/zones.ts"
import { CONTACT_STATUSES } from "../../../domain/records/contact.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { pageOf, type Paging, windowOf } from "../../../domain/schema/paging.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { Tags } from "../records/tags.ts"
import { currentInstant } from "../store/store.ts"

/** Columns of `contacts` that only this service writes. */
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
  readonly last: string | null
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

export const daysBefore = (now: Moment, days: number): string => instantOf(now.millis - days * DAY_MILLIS)

export interface AttentionFilter extends Paging {
  readonly days?: number
  readonly tags?: ReadonlyArray<string>
  readonly is_favorite?: boolean
}

/** When the user last talked to each contact, and whom they have left too long. */
export class Interactions extends Effect.Service<Interactions>()("Interactions", {
  effect: Effect.gen(function* () {
    const { sql, all, first, run } = yield* CrmDatabase
    const settings = yield* Settings
    const tags = yield* Tags

    const theirActivities = sql`activity_participants p CROSS JOIN activities a
      WHERE p.contact_id = c.id AND a.id = p.activity_id AND a.deleted_at IS NULL`

    const refresh = (contactIds: Iterable<string>) =>
      inChunks(
        contactIds,
        Effect.fnUntraced(function* (ids) {
          const now = yield* currentInstant
          const rows = yield* all(sql<RecencyRow>`
            SELECT id, created_at, keep_in_touch_days, is_favorite, ${sql.csv(RECENCY_COLUMNS)},
              CASE WHEN deleted_at IS NULL AND status = 'active' AND is_me = 0 THEN 1 ELSE 0 END AS is_watched,
              (SELECT max(a.occurred_at) FROM ${theirActivities} AND a.occurred_at <= ${now}) AS last,
              (SELECT min(a.occurred_at) FROM ${theirActivities} AND a.occurred_at > ${now}) AS next
            FROM contacts c WHERE id IN ${sql.in(ids)}`)
          for (const row of rows) {
            const recency = recencyOf(row)
            if (RECENCY_COLUMNS.every((column) => recency[column] === row[column])) continue
            yield* run(
              sql`UPDATE contacts SET ${sql.update({ ...recency, is_lapse_notified: 0 })} WHERE id = ${row.id}`
            )
          }
        })
      )

    /** Follows the clock: an interaction that was in the future counts once it has happened. */
    const catchUp = Effect.gen(function* () {
      const now = yield* currentInstant
      const outdated = yield* all(sql<{ id: string }>`
        SELECT id FROM contacts WHERE next_interaction_at <= ${now}
        UNION ALL SELECT id FROM contacts
          WHERE deleted_at IS NULL AND status IN ${sql.in(CONTACT_STATUSES)} AND last_interaction_at > ${now}`)
      yield* refresh(outdated.map(({ id }) => id))
    })

    /** The condition on `contacts r` for those left too long. `days` overrides every cadence. */
    const lapsed = Effect.fnUntraced(function* (now: Moment, days?: number) {
      if (days !== undefined) return sql`r.quiet_since < ${daysBefore(now, days)}`
      const cutoff = daysBefore(now, (yield* settings.get).inactivity_days)
      return sql`r.quiet_since < ${now.instant}
        AND CASE WHEN r.lapses_at IS NULL THEN r.quiet_since < ${cutoff} ELSE r.lapses_at < ${now.instant} END`
    })

    return {
      refresh,
      catchUp,
      lapsed,

      needingAttention: Effect.fnUntraced(function* (filter: AttentionFilter) {
        yield* catchUp
        const now = yield* settings.now
        const where = sql.and([
          yield* lapsed(now, filter.days),
          ...(filter.tags ? [tags.onContact("r.id", filter.tags)] : []),
          ...(filter.is_favorite === undefined ? [] : [sql`r.is_favorite = ${Number(filter.is_favorite)}`])
        ])
        const { limit, offset } = windowOf(filter)
        const rows = yield* all(sql<
          { id: ContactId; name: string; quiet_since: string } & Pick<
            RecencyRow,
            "last_interaction_at" | "keep_in_touch_days"
          >
        >`SELECT r.id, r.name, r.quiet_since, r.last_interaction_at, r.keep_in_touch_days FROM contacts r
          WHERE ${where} ORDER BY r.quiet_since, r.id LIMIT ${limit} OFFSET ${offset}`)
        const counted = yield* first(sql<{ total: number }>`SELECT count(*) AS total FROM contacts r WHERE ${where}`)
        const data = rows.map((row) => ({
          contact_id: row.id,
          contact_name: row.name,
          last_interaction_at: row.last_interaction_at ?? undefined,
          days_since_interaction: daysBetween(dateAt(Date.parse(row.quiet_since), now.timezone), now.today),
          keep_in_touch_days: row.keep_in_touch_days ?? undefined
        }))
        return pageOf(data, counted?.total ?? 0, filter)
      })
    }
  })
}) {}
