/** Turns what is due in one CRM into waiting messages. */
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { addDays, DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import type { Channel } from "../../../domain/delivery/channel.ts"
import { newId } from "../../../domain/schema/ids.ts"
import { inChunks } from "../../chunks.ts"
import { type Due, LAPSE_KEY, MOST_DAYS_LATE, whatIsDue } from "../../crm/reports/due.ts"
import { Transactions } from "../../crm/store/transactions.ts"
import { SystemDatabase } from "../../database.ts"
import { Sessions } from "../sessions/sessions.ts"
import { laneOf, type Ticket } from "./dispatch.ts"
import { makeSchedule, PAST_THE_LIMIT } from "./schedule.ts"

/** Long past the week in which something can still be sent. */
const REMEMBERED_MILLIS = 3 * MOST_DAYS_LATE * DAY_MILLIS

/** What is noted as told later than this was told by a clock that was wrong, and is still to be told. */
const farthestFrom = (millis: number) => instantOf(millis + REMEMBERED_MILLIS)

const messageFor = ({ id, active_since }: Channel, due: ReadonlyArray<Due>, millis: number) => {
  const own = due.filter(({ at }) => active_since !== null && at >= active_since)
  if (own.length === 0) return []
  const timed = new Set(own.filter(({ isTimed }) => isTimed).map(({ id }) => id))
  return {
    id: `msg_${newId(millis)}`,
    channel_id: id,
    type: own.every(({ id }) => timed.has(id)) ? "reminder" : "digest",
    mentions: JSON.stringify(own.map(({ type, id, date }) => ({ type, id, date }))),
    created_at: instantOf(millis),
    next_at: instantOf(millis)
  }
}

const remember = Effect.fnUntraced(function* (account_id: string, due: ReadonlyArray<Due>, millis: number) {
  const { sql, run } = yield* SystemDatabase
  yield* run(sql`DELETE FROM told WHERE account_id = ${account_id}
    AND (told_at < ${instantOf(millis - REMEMBERED_MILLIS)} AND item NOT LIKE ${`${LAPSE_KEY}%`}
      OR told_at > ${farthestFrom(millis)})`)
  yield* inChunks(new Set(due.flatMap(({ keys }) => keys)), (keys) =>
    run(sql`INSERT INTO told ${sql.insert(keys.map((item) => ({ account_id, item, told_at: instantOf(millis) })))}
      ON CONFLICT (account_id, item) DO UPDATE SET told_at = excluded.told_at`)
  )
})

const queue = Effect.fnUntraced(function* (accountId: string) {
  const { sql, all, lookUp, read, run, write } = yield* SystemDatabase
  const { allows, channelsOf, planAt } = yield* makeSchedule
  const row = yield* lookUp(sql<{ digested_through: string | null; was_empty: number | null }>`
    SELECT digested_through, was_empty FROM delivery_plans WHERE account_id = ${accountId}`)
  const channels = yield* channelsOf(accountId)
  const [since] = channels.flatMap(({ active_since }) => active_since ?? []).sort()
  const farthest = farthestFrom(yield* Clock.currentTimeMillis)
  const told = yield* read(
    all(sql<{ item: string; told_at: string }>`
      SELECT item, told_at FROM told WHERE account_id = ${accountId} AND told_at <= ${farthest}`)
  )
  const keys = new Map(told.map(({ item, told_at }) => [item, told_at]))
  const digests = { digestedThrough: row?.digested_through ?? null, wasEmpty: row?.was_empty === 1 }
  const found = since === undefined ? undefined : yield* whatIsDue({ since, keys, ...digests })
  const millis = yield* Clock.currentTimeMillis

  const save = Effect.gen(function* () {
    // A channel that came or went meanwhile leaves the account due, to be planned anew.
    const stateOf = (list: ReadonlyArray<Channel>) => list.map(({ id, active_since }) => id + active_since).join()
    if (stateOf(yield* channelsOf(accountId)) !== stateOf(channels)) return []
    if (found === undefined) return yield* Effect.as(planAt(accountId, null), [])
    const messages = channels.flatMap((channel) => messageFor(channel, found.due, millis))
    if (!(yield* allows(accountId, messages.length))) {
      yield* run(sql`UPDATE channels SET last_error = ${PAST_THE_LIMIT} WHERE account_id = ${accountId}`)
      return yield* Effect.as(planAt(accountId, `${addDays(instantOf(millis).slice(0, 10), 1)}T00:00:00.000Z`), [])
    }
    if (messages.length > 0) yield* run(sql`INSERT INTO messages ${sql.insert(messages)}`)
    yield* remember(accountId, found.due, millis)
    const next = {
      due_at: found.nextAt,
      is_timed: Number(found.isNextTimed),
      digested_through: found.digestedThrough,
      was_empty: Number(found.wasEmpty)
    }
    yield* run(sql`UPDATE delivery_plans SET ${sql.update(next)} WHERE account_id = ${accountId}`)
    // An error that no attempt caused was the limit's or the CRM's, and is over.
    yield* run(sql`UPDATE channels SET last_error = NULL
      WHERE account_id = ${accountId} AND failures = 0 AND last_error IS NOT NULL`)
    return channels.flatMap(({ id: channel, kind }) =>
      messages.filter(({ channel_id }) => channel_id === channel).map(({ id }): Ticket => ({ id, lane: laneOf(kind) }))
    )
  })
  return yield* write(save)
})

/**
 * Gives the new messages. It holds the CRM's write lock throughout, so two processes plan one after the other, the
 * second finding all told, and no edit can slip between reading the CRM and noting when to look again.
 */
export const plan = (accountId: string) =>
  Effect.flatMap(Sessions, ({ use }) =>
    use(
      accountId,
      Effect.flatMap(Transactions, ({ write }) => write(queue(accountId)))
    )
  )
