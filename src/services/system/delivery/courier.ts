import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import type { Channel, ChannelKind } from "../../../domain/delivery/channel.ts"
import { SystemDatabase } from "../../database.ts"
import { logDefect } from "../../defects.ts"
import { onDemand } from "../../on-demand.ts"
import { ServerConfig } from "../config.ts"
import { Sessions } from "../sessions/sessions.ts"
import type { Waiting } from "./compose.ts"
import { laneOf, type Ticket } from "./dispatch.ts"
import { Links } from "./links.ts"
import { FAILURES_TO_WARN, makeOutcomes } from "./outcomes.ts"
import { anySender, NO_MAIL_SERVER, SendFailed } from "./senders.ts"

const SECOND = 1000
/** How long a claim keeps others off. It is past any attempt, so it runs out only for a process that died. */
const CLAIM_MILLIS = 90 * SECOND
const FIRST_RETRY_MILLIS = 10 * SECOND
const LONGEST_RETRY_MILLIS = 1800 * SECOND
const STALE_MILLIS = 7 * DAY_MILLIS

const composing = onDemand(() => import("./compose.ts"))

interface Row extends Waiting {
  readonly created_at: string
  readonly first_tried_at: string | null
}

const isGivenUp = ({ first_tried_at }: Row, millis: number) =>
  first_tried_at !== null && millis - Date.parse(first_tried_at) >= DAY_MILLIS

const asFailure = <A, E, R>(work: Effect.Effect<A, E, R>) =>
  Effect.catchAllDefect(work, (defect) =>
    Effect.flatMap(
      logDefect(Cause.die(defect)),
      (reference) => new SendFailed({ message: `Mob failed. The log has the reference ${reference}.` })
    )
  )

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

    /** Counts an attempt and keeps others off until `until`, unless another process has the message or has sent it. */
    const claim = (id: string, millis: number, until: number) =>
      write(
        first(sql<Row>`
          UPDATE messages SET next_at = ${instantOf(until)}, attempts = attempts + 1,
            first_tried_at = coalesce(first_tried_at, ${instantOf(millis)})
          WHERE id = ${id} AND ${isReady(millis)} RETURNING *`)
      )

    /** A row that outlives its sending is sent again, so a busy database is waited for. */
    const drop = (id: string) => Effect.retry(write(run(sql`DELETE FROM messages WHERE id = ${id}`)), { times: 3 })

    const putOff = Effect.fnUntraced(function* ({ id, attempts }: Waiting) {
      const wait = Math.min(FIRST_RETRY_MILLIS * 2 ** (attempts - 1), LONGEST_RETRY_MILLIS)
      const next = instantOf((yield* Clock.currentTimeMillis) + wait)
      yield* write(run(sql`UPDATE messages SET next_at = ${next} WHERE id = ${id}`))
    })

    const compose = (waiting: Waiting, channel: Channel) =>
      Effect.flatMap(composing, ({ compose }) => compose(waiting, channel)).pipe(
        Effect.provideService(Sessions, sessions),
        Effect.provideService(Links, links),
        asFailure
      )

    /** It says why the mail is not going, and leaves it ready for a process that has a mail server. */
    const leaveMail = Effect.fnUntraced(function* (waiting: Row, channel: Channel, millis: number) {
      if (isGivenUp(waiting, millis)) yield* drop(waiting.id)
      else if (waiting.attempts < FAILURES_TO_WARN && (yield* claim(waiting.id, millis, millis)))
        yield* outcomes.failed(channel, NO_MAIL_SERVER, waiting.id)
      return "failed"
    })

    /** The claim comes after the writing, which may wait for a locked CRM for longer than a claim lasts. */
    const deliver = Effect.fnUntraced(function* (waiting: Row, channel: Channel) {
      const written = yield* Effect.either(compose(waiting, channel))
      const millis = yield* Clock.currentTimeMillis
      const claimed = yield* claim(waiting.id, millis, millis + CLAIM_MILLIS)
      if (claimed === undefined) return "skipped"
      const outcome = yield* Effect.either(
        Effect.tap(written, (message) => message && asFailure(send(channel, message)))
      )
      if (Either.isLeft(outcome)) {
        yield* isGivenUp(claimed, millis) ? drop(claimed.id) : putOff(claimed)
        yield* outcomes.failed(channel, outcome.left.message)
        return "failed"
      }
      yield* drop(claimed.id)
      if (outcome.right === undefined) return "skipped"
      yield* outcomes.succeeded(channel)
      return "sent"
    })

    return {
      /** The messages whose time has come. */
      ready: Effect.gen(function* () {
        const rows = yield* read(
          all(sql<{ id: string; kind: ChannelKind }>`
            SELECT m.id, c.kind FROM messages m JOIN channels c ON c.id = m.channel_id
            WHERE ${isReady(yield* Clock.currentTimeMillis)} ORDER BY m.attempts, m.id`)
        )
        return rows.map(({ id, kind }): Ticket => ({ id, lane: laneOf(kind) }))
      }),

      /** One attempt, unless another process has the message or has sent it. */
      attempt: Effect.fnUntraced(function* (id: string) {
        const millis = yield* Clock.currentTimeMillis
        const waiting = yield* lookUp(sql<Row>`SELECT * FROM messages WHERE id = ${id} AND ${isReady(millis)}`)
        const channel =
          waiting && (yield* lookUp(sql<Channel>`SELECT * FROM channels WHERE id = ${waiting.channel_id}`))
        if (waiting === undefined || channel === undefined) return "skipped"
        if (millis - Date.parse(waiting.created_at) > STALE_MILLIS) return yield* Effect.as(drop(id), "skipped")
        const isForOthers = channel.kind === "email" && smtpUrl === undefined
        return yield* isForOthers ? leaveMail(waiting, channel, millis) : deliver(waiting, channel)
      })
    }
  })
}) {}
