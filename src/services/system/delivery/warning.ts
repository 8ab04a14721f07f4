import * as Effect from "effect/Effect"
import type { Channel } from "../../../domain/delivery/channel.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { Journal } from "../../crm/store/journal.ts"
import { tableOf } from "../../crm/store/table.ts"
import { Transactions } from "../../crm/store/transactions.ts"
import { CrmDatabase } from "../../database.ts"

const set = Effect.fnUntraced(function* ({ id, kind }: Channel, problem?: string) {
  const { sql } = yield* CrmDatabase
  const notifications = yield* tableOf(Notification)
  const raised = yield* notifications.select({ where: [sql`r.source_type = 'delivery' AND r.source_id = ${id}`] })
  if (problem === undefined) return yield* notifications.purge(raised)
  if (raised.length > 0) return
  const warning = yield* notifications.draft({
    title: `Reminders are not reaching you by ${kind}`,
    body: `${problem} Mob tries each message for a day. Test the channel on the account page, or with mob account channel test.`,
    source_type: "delivery",
    source_id: id
  })
  yield* notifications.insertAll([warning])
})

/** Raises the channel's warning in its CRM unless it has one, or with no `problem` takes it back. */
export const setWarning = (channel: Channel, problem?: string) =>
  Effect.flatMap(Effect.all([Transactions, Journal]), ([{ write }, { by }]) => write(by("mob", set(channel, problem))))
