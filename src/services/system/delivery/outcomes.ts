/** Makes every failure visible: on its channel at once, and from the third in the CRM, where the assistant sees it. */
import * as Effect from "effect/Effect"
import type { Channel } from "../../../domain/delivery/channel.ts"
import { currentInstant } from "../../clock.ts"
import { SystemDatabase } from "../../database.ts"
import { onDemand } from "../../on-demand.ts"
import { Sessions } from "../sessions/sessions.ts"

export const FAILURES_TO_WARN = 3

const warnings = onDemand(() => import("./warning.ts"))

export const makeOutcomes = Effect.gen(function* () {
  const { sql, first, run, write } = yield* SystemDatabase
  const sessions = yield* Sessions

  /** A CRM that cannot be written to must not stop the sending. */
  const warn = (channel: Channel, problem?: string) =>
    Effect.ignore(
      Effect.flatMap(warnings, ({ setWarning }) => sessions.use(channel.account_id, setWarning(channel, problem)))
    )

  const forget = (channel: Channel) => (channel.failures >= FAILURES_TO_WARN ? warn(channel) : Effect.void)

  return {
    forget,

    succeeded: Effect.fnUntraced(function* (channel: Channel) {
      const sent = { last_sent_at: yield* currentInstant, last_error: null, failures: 0 }
      const [before] = yield* write(
        Effect.all([
          first(sql<Channel>`SELECT * FROM channels WHERE id = ${channel.id}`),
          run(sql`UPDATE channels SET ${sql.update(sent)} WHERE id = ${channel.id}`)
        ])
      )
      if (before) yield* forget(before)
    }),

    /** With `messageId`, only if no other process has sent that message meanwhile. */
    failed: Effect.fnUntraced(function* (channel: Channel, problem: string, messageId?: string) {
      const isWaiting = messageId === undefined ? [] : [sql`EXISTS (SELECT 1 FROM messages WHERE id = ${messageId})`]
      const row = yield* write(
        first(sql<Pick<Channel, "failures">>`
          UPDATE channels SET last_error = ${problem}, failures = failures + 1
          WHERE ${sql.and([sql`id = ${channel.id}`, ...isWaiting])} RETURNING failures`)
      )
      yield* Effect.logWarning("a message was not sent").pipe(
        Effect.annotateLogs({ channel: channel.id, kind: channel.kind })
      )
      if (row && row.failures >= FAILURES_TO_WARN) yield* warn(channel, problem)
    })
  }
})
