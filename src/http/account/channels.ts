import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { Account } from "../../domain/access/account.ts"
import { InvalidInput } from "../../domain/errors.ts"
import { TimeOfDay } from "../../domain/schema/fields.ts"
import { Settings } from "../../services/crm/records/settings.ts"
import { Channels } from "../../services/system/delivery/channels.ts"
import { Refusal } from "../responses.ts"
import { writeCrm } from "./crm.ts"
import { accountForm } from "./overview.ts"
import { backToAccount } from "./visitor.ts"

const test = (account: Account, id: string) =>
  Effect.flatMap(Channels, (channels) => channels.test(account.id, id)).pipe(
    Effect.map(({ active_since }) => backToAccount(active_since === null ? "asked" : "tested")),
    // Not 502, which a proxy may replace with a page of its own.
    Effect.catchTag(
      "SendFailed",
      ({ message }) => new Refusal({ status: 424, code: "not_sent", message: `Nothing was sent. ${message}` })
    )
  )

const add = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  const typed = (name: string) => form.get(name) ?? ""
  const input = { kind: typed("kind"), target: typed("target"), token: typed("token") }
  const { id, active_since } = yield* (yield* Channels).add(account, input, { isTrusted: false })
  return active_since === null ? yield* test(account, id) : backToAccount("added")
})

const remove = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  yield* (yield* Channels).remove(account.id, form.get("channel") ?? "")
  return backToAccount("removed")
})

const setDigestTime = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  const digest_time = form.get("digest_time")
  if (!Schema.is(TimeOfDay)(digest_time)) return yield* new InvalidInput({ message: "Give the time as 08:00." })
  yield* writeCrm(
    account,
    Effect.flatMap(Settings, (settings) => settings.update({ digest_time }))
  )
  return backToAccount("digest")
})

export const channelRoutes = HttpRouter.empty.pipe(
  HttpRouter.post("/account/channels", accountForm("channels", add)),
  HttpRouter.post(
    "/account/channels/test",
    accountForm("channels", (account, form) => test(account, form.get("channel") ?? ""))
  ),
  HttpRouter.post("/account/channels/remove", accountForm("channels", remove)),
  HttpRouter.post("/account/digest", accountForm("channels", setDigestTime))
)
