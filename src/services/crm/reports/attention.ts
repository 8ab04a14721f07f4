import type { Fragment } from "@effect/sql/Statement"
import * as Effect from "effect/Effect"
import { addDays } from "../../../domain/dates/calendar.ts"
import { daysBefore, daysSince, type Moment } from "../../../domain/dates/zones.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { pageOf, type Paging, windowOf } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { Tags } from "../records/tags.ts"
import { totalsIn } from "../store/totals.ts"

interface QuietRow {
  readonly id: ContactId
  readonly name: string
  readonly quiet_since: string
  readonly last_interaction_at: string | null
  readonly keep_in_touch_days: number | null
}

interface AttentionFilter extends Paging {
  readonly days?: number
  readonly tags?: ReadonlyArray<string>
  readonly is_favorite?: boolean
}

/** Whom the user has left too long. */
export class Attention extends Effect.Service<Attention>()("Attention", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const { kept, sumOf } = totalsIn(yield* CrmDatabase)
    const settings = yield* Settings
    const tags = yield* Tags

    const cutoffAt = (now: Moment) =>
      Effect.map(settings.get, ({ inactivity_days }) => daysBefore(now, inactivity_days))

    /** Conditions on `contacts r` that are each a range of an index: by the account's cadence, and by their own. */
    const waysToLapse = (now: Moment) =>
      Effect.map(
        cutoffAt(now),
        (cutoff) => [sql`r.lapses_at IS NULL AND r.quiet_since < ${cutoff}`, sql`r.lapses_at < ${now.instant}`] as const
      )

    /** The condition on `contacts r` for those left too long. `days` overrides every cadence. */
    const lapsed = Effect.fnUntraced(function* (now: Moment, days?: number) {
      if (days !== undefined) return sql`r.quiet_since < ${daysBefore(now, days)}`
      return sql`r.quiet_since < ${now.instant}
        AND CASE WHEN r.lapses_at IS NULL THEN r.quiet_since < ${yield* cutoffAt(now)} ELSE r.lapses_at < ${now.instant} END`
    })

    const countOf = (where: Fragment) => sql`(SELECT count(*) FROM contacts r WHERE ${where})`

    /** The total is kept by the day, so the day on which the account's cadence runs out is counted. */
    const everyoneLapsed = Effect.fnUntraced(function* (now: Moment) {
      const lastDay = (yield* cutoffAt(now)).slice(0, 10)
      const [byAccount, byOwn] = yield* waysToLapse(now)
      return yield* sumOf(
        kept("silence", "", addDays(lastDay, -1)),
        countOf(sql`${byAccount} AND r.quiet_since >= ${lastDay}`),
        countOf(byOwn)
      )
    })

    return {
      lapsed,
      waysToLapse,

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
        const isPlain = filter.days === undefined && filter.tags === undefined && filter.is_favorite === undefined
        const total = yield* isPlain ? everyoneLapsed(now) : sumOf(countOf(where))
        const data = rows.map((row) => ({
          contact_id: row.id,
          contact_name: row.name,
          last_interaction_at: row.last_interaction_at ?? undefined,
          days_since_interaction: daysSince(row.quiet_since, now),
          keep_in_touch_days: row.keep_in_touch_days ?? undefined
        }))
        return pageOf(data, total, filter)
      })
    }
  })
}) {}
