import * as Effect from "effect/Effect"
import { html } from "../../formats/html.ts"
import { Accounts } from "../../services/system/accounts/accounts.ts"
import { Channels } from "../../services/system/delivery/channels.ts"
import { Links } from "../../services/system/delivery/links.ts"
import { confirmation } from "../pages/controls.ts"
import { pageResponse } from "../pages/page.ts"
import { linkKey } from "./key.ts"

const TITLE = "Confirm your address"

const linked = Effect.gen(function* () {
  const key = yield* linkKey
  return { key, ...(yield* (yield* Links).open("confirmation", key)) }
})

/** Only the button confirms, since mail scanners follow links. */
export const show = Effect.gen(function* () {
  const { key, channel } = yield* linked
  const account = yield* (yield* Accounts).find(channel.account_id)
  return pageResponse({
    title: TITLE,
    content: html`<p>
        Mob will send the reminders of the account <bdi>${account?.email}</bdi> to <strong>${channel.target}</strong>.
      </p>
      <form method="post" action="/confirm-address?key=${key}"><button>Send them here</button></form>`
  })
})

export const confirm = Effect.gen(function* () {
  const { channel } = yield* linked
  yield* (yield* Channels).confirm(channel)
  return pageResponse({ title: TITLE, content: html`${confirmation(`Reminders will now go to ${channel.target}.`)}` })
})
