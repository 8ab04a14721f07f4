import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import type { Channel } from "../../../domain/delivery/channel.ts"
import { SystemDatabase } from "../../database.ts"
import { logDefect } from "../../defects.ts"
import { onDemand } from "../../on-demand.ts"
import { ServerConfig } from "../config.ts"
import { Sessions } from "../sessions/sessions.ts"
import type { Waiting } from "./compose.ts"
import { Links } from "./links.ts"
import { makeOutcomes } from "./outcomes.ts"
import { anySender, SendFailed } from "./senders.ts"

const SECOND = 1000
/** How long a claim keeps others off. It is past any attempt, so it runs out only for a process that died. */
const CLAIM_MILLIS = 90 * SECOND
const FIRST_RETRY_MILLIS = 10 * SECOND
const LONGEST_RETRY_MILLIS = 1800 * SECOND
/** A process that has no mail server leaves the retries to one that has, for this long. */
const YIELD_MILLIS = 60 * SECOND
const STALE_MILLIS = 7 * DAY_MILLIS

const composing = onDemand(() => import("./compose.ts"))

/** Sends waiting messages. A message's row is the only claim on it, so any number of processes may try. */
export class Courier extends Effect.Service<Courier>()("Courier", {
  effect: Effect.gen(function* () {
    const { sql, all, first, lookUp, read, run, write } = yield* SystemDatabase
    const [sessions, links] = [yield* Sessions, yield* Links]
    const { send } = yield* anySender
    const outcomes = yield* makeOutcomes
    const { smtpUrl } = yield* ServerConfig

    /** Only a clock that was wrong can have put one off by more than a day. */
    const isReady = (millis: number) =>
      sql`(next_at <= ${instantOf(millis)} OR next_at > ${instantOf(millis + DAY_MILLIS)})`

    const claim = (id: string, millis: number) =>
      write(
        first(sql<Waiting & { created_at: string; first_tried_at: string }>`
          UPDATE messages SET next_at = ${instantOf(millis + CLAIM_MILLIS)}, attempts = attempts + 1,
            first_tried_at = coalesce(first_tried_at, ${instantOf(millis)})
          WHERE id = ${id} AND ${isReady(millis)} RETURNING *`)
      )

    const drop = (id: string) => write(run(sql`DELETE FROM messages WHERE id = ${id}`))

    const putOff = Effect.fnUntraced(function* ({ id, attempts }: Waiting) {
      const wait = Math.min(FIRST_RETRY_MILLIS * 2 ** (attempts - 1), LONGEST_RETRY_MILLIS)
      const next = instantOf((yield* Clock.currentTimeMillis) + wait)
      yield* write(run(sql`UPDATE messages SET next_at = ${next} WHERE id = ${id}`))
    })

    /** Says whether there was anything left to send. */
    const composeAndSend = (waiting: Waiting, channel: Channel) =>
      Effect.flatMap(composing, ({ compose }) => compose(waiting, channel)).pipe(
        Effect.provideService(Sessions, sessions),
        Effect.provideService(Links, links),
        Effect.flatMap((message) => (message ? Effect.as(send(channel, message), true) : Effect.succeed(false))),
        Effect.catchAllDefect((defect) =>
          Effect.flatMap(
            logDefect(Cause.die(defect)),
            (reference) => new SendFailed({ message: `Mob failed. The log has the reference ${reference}.` })
          )
        )
      )

    return {
      /** The ids of the messages whose time has come. */
      ready: Effect.gen(function* () {
        const millis = yield* Clock.currentTimeMillis
        const isForOthers = sql`attempts > 0 AND next_at BETWEEN ${instantOf(millis - YIELD_MILLIS)} AND ${instantOf(millis)}
          AND channel_id IN (SELECT id FROM channels WHERE kind = 'email')`
        const where = sql.and([isReady(millis), ...(smtpUrl === undefined ? [sql`NOT (${isForOthers})`] : [])])
        const rows = yield* read(all(sql<{ id: string }>`SELECT id FROM messages WHERE ${where} ORDER BY attempts, id`))
        return rows.map(({ id }) => id)
      }),

      /** One attempt, unless another process has the message or has sent it. */
      attempt: Effect.fnUntraced(function* (id: string) {
        const millis = yield* Clock.currentTimeMillis
        const waiting = yield* claim(id, millis)
        const channel =
          waiting && (yield* lookUp(sql<Channel>`SELECT * FROM channels WHERE id = ${waiting.channel_id}`))
        if (waiting === undefined || channel === undefined) return "skipped"
        const isStale = millis - Date.parse(waiting.created_at) > STALE_MILLIS
        const outcome = isStale ? Either.right(false) : yield* Effect.either(composeAndSend(waiting, channel))
        if (Either.isLeft(outcome)) {
          yield* millis - Date.parse(waiting.first_tried_at) >= DAY_MILLIS ? drop(id) : putOff(waiting)
          yield* outcomes.failed(channel, outcome.left.message)
          return "failed"
        }
        yield* drop(id)
        if (!outcome.right) return "skipped"
        yield* outcomes.succeeded(channel)
        return "sent"
      })
    }
  })
}) {}
