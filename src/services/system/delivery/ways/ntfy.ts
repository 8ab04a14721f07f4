import type { Message } from "../../../../domain/delivery/message.ts"
import { brief, byImportance } from "../../../../formats/messages/lines.ts"
import type { Destination } from "../senders.ts"
import { postJson } from "./post.ts"

/** ntfy's own limits. */
const MOST_ACTIONS = 3
const MOST_BYTES = 4000

/** Whole lines only. */
const fitted = (text: string) =>
  Buffer.byteLength(text) <= MOST_BYTES
    ? text
    : Buffer.from(text)
        .subarray(0, MOST_BYTES)
        .toString()
        .replace(/[^\n]*$/, "…")

/** As JSON to the server's root, because Node refuses most scripts in a header. */
export const send = (to: Destination, { title, text, items }: Message) => {
  const root = new URL(to.target)
  const [, folder = "/", topic] = /^(.*\/)([^/]+)\/?$/.exec(root.pathname) ?? []
  root.pathname = folder
  const linked = items
    .filter(({ url }) => url !== undefined)
    .sort(byImportance)
    .slice(0, MOST_ACTIONS)
  const actions = linked.map(({ title, url }) => ({
    action: "view",
    label: items.length === 1 ? "Done or snooze" : brief(title, 24),
    url
  }))
  const body = JSON.stringify({ topic, title, message: fitted(text), actions })
  return postJson(to, root, body, to.secret === null ? {} : { authorization: `Bearer ${to.secret}` })
}
