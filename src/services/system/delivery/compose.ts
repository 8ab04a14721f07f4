import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { Channel } from "../../../domain/delivery/channel.ts"
import { Mention, type Message } from "../../../domain/delivery/message.ts"
import { writeNews } from "../../../formats/messages/write.ts"
import { Settings } from "../../crm/records/settings.ts"
import { itemsFor, ownId } from "../../crm/reports/mentioned.ts"
import { Transactions } from "../../crm/store/transactions.ts"
import { Sessions } from "../sessions/sessions.ts"
import { Links } from "./links.ts"

export interface Waiting {
  readonly id: string
  readonly channel_id: string
  readonly type: "digest" | "reminder"
  /** JSON. */
  readonly mentions: string
  readonly attempts: number
}

const readMentions = Schema.decodeSync(Schema.parseJson(Schema.Array(Mention)))

/** The message as the CRM now stands, unless nothing of it is left to say. */
export const compose = Effect.fnUntraced(function* ({ id, type, mentions }: Waiting, channel: Channel) {
  const links = yield* Links
  const reading = Effect.gen(function* () {
    const now = yield* (yield* Settings).now
    return { now, me: yield* ownId, found: yield* itemsFor(readMentions(mentions), now) }
  })
  const { now, me, found } = yield* (yield* Sessions).use(
    channel.account_id,
    Effect.flatMap(Transactions, ({ read }) => read(reading))
  )
  if (found.length === 0) return undefined
  const items = yield* Effect.forEach(found, (item) =>
    item.type === "reminder"
      ? Effect.map(links.to("reminder", channel, item.id, item.date), (url) => ({ ...item, url }))
      : Effect.succeed(item)
  )
  const accountUrl = `${yield* links.address}/account#channels`
  return { id, type, items, ...writeNews(items, { type, now, me, accountUrl }) } satisfies Message
})
