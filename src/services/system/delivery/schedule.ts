/** When each account's CRM is next worth opening, and how much it has sent today. */
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { instantOf } from "../../../domain/dates/zones.ts"
import { type Channel, MOST_MESSAGES_A_DAY } from "../../../domain/delivery/channel.ts"
import type { OwnersReach } from "../../crm/reports/reach.ts"
import { SystemDatabase } from "../../database.ts"

/** Sorts before every instant. */
export const AT_ONCE = ""

export const PAST_THE_LIMIT = `This account has sent its ${MOST_MESSAGES_A_DAY} messages for today. More can go after midnight, UTC.`

export const makeSchedule = Effect.gen(function* () {
  const { sql, all, first, lookUp, read, run, write } = yield* SystemDatabase

  const channelsOf = (accountId: string) =>
    read(all(sql<Channel>`SELECT * FROM channels WHERE account_id = ${accountId} ORDER BY id`))

  const planAt = (accountId: string, instant: string | null) =>
    write(run(sql`UPDATE delivery_plans SET due_at = ${instant} WHERE account_id = ${accountId}`))

  return {
    channelsOf,
    planAt,

    /** Counts `count` messages against the day's limit, unless they would pass it. */
    allows: Effect.fnUntraced(function* (accountId: string, count: number) {
      const day = instantOf(yield* Clock.currentTimeMillis).slice(0, 10)
      const total = sql`CASE WHEN sent_on = ${day} THEN sent_count ELSE 0 END + ${count}`
      const row = yield* write(
        first(sql`UPDATE delivery_plans SET sent_on = ${day}, sent_count = ${total}
          WHERE account_id = ${accountId} AND ${total} <= ${MOST_MESSAGES_A_DAY} RETURNING account_id`)
      )
      return row !== undefined
    }),

    reachOf: (accountId: string): OwnersReach => ({
      channels: Effect.map(
        Effect.suspend(() => channelsOf(accountId)),
        (channels) =>
          channels.map(({ kind, last_sent_at, last_error, active_since }) => ({
            kind,
            last_sent_at,
            last_error: last_error ?? (active_since === null ? "The address is not confirmed yet." : null)
          }))
      ),
      // Most accounts have no channel, and are spared the system's write lock.
      replan: Effect.flatMap(
        Effect.suspend(() =>
          lookUp(sql`SELECT 1 FROM delivery_plans WHERE account_id = ${accountId} AND due_at > ${AT_ONCE}`)
        ),
        (isPlanned) => (isPlanned ? planAt(accountId, AT_ONCE) : Effect.void)
      )
    })
  }
})
