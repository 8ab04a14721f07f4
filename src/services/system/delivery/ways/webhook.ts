import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { createHmac } from "node:crypto"
import type { Message } from "../../../../domain/delivery/message.ts"
import type { Destination } from "../senders.ts"
import { postJson } from "./post.ts"

/** Signed as Standard Webhooks describes. */
export const send = Effect.fnUntraced(function* (to: Destination, { id, type, title, text, items }: Message) {
  const body = JSON.stringify({ id, type, title, text, items })
  const timestamp = String(Math.floor((yield* Clock.currentTimeMillis) / 1000))
  const key = Buffer.from(to.secret?.replace(/^whsec_/, "") ?? "", "base64")
  const signature = createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64")
  yield* postJson(to, new URL(to.target), body, {
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    "webhook-signature": `v1,${signature}`
  })
})
