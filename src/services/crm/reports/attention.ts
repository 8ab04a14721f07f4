import * as Effect from "effect/Effect"
import { DAY_MILLIS, daysBetween } from "../../../domain/dates/calendar.ts"
import { dateAt, instantOf, type Moment } from "../../../domain/dates/zones.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { pageOf, type Paging, windowOf } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { Tags } from "../records/tags.ts"

interface QuietRow {
  readonly id: ContactId
  readonly name: string
  readonly quiet_since: string
  readonly last_interaction_at: string | null
  readonly keep_in_touch_days: number | null
}

export const daysBefore = (now: Moment, days: number): string => instantOf(now.millis - days * DAY_MILLIS)

export interface AttentionFilter extends Paging {
  readonly days?: number
  readonly tags?: ReadonlyArray<string>
  readonly is_favorite?: boolean
}

/** Whom the user has left too long. */
export class Attention extends Effect.Service<Attention>()("Attention", {
  effect: Effect.gen(function* () {
    const { sql, all, first } = yield* CrmDatabase
    const settings = yield* Settings
    const tags = yield* Tags

    /** The condition on `contacts r` for those left too long. `days` overrides every cadence. */
    const lapsed = Effect.fnUntraced(function* (now: Moment, days?: number) {
      if (days !== undefined) return sql`r.quiet_since < ${daysBefore(now, days)}`
      const cutoff = daysBefore(now, (yield* settings.get).inactivity_days)
      return sql`r.quiet_since < ${now.instant}
        AND CASE WHEN r.lapses_at IS NULL THEN r.quiet_since < ${cutoff} ELSE r.lapses_at < ${now.instant} END`
    })

    return {
      lapsed,

      needingAttention: Effect.fnUntraced(function* (filter: AttentionFilter) {
        const now = yield* settings.now
        const where = sql.and([
          yield* lapsed(now, filter.days),
          ...(filter.tags ? [tags.onContact("r.id", filter.tags)] : []),
          ...(filter.is_favorite === undefined ? [] : [sql`r.is_favorite = ${Number(filter.is_favorite)}`])
        ])
        const { limit, offset } = windowOf(filter)
        const rows =
          yield* all(sql<QuietRow>`SELECT r.id, r.name, r.quiet_since, r.last_interaction_at, r.keep_in_touch_days FROM contacts r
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
