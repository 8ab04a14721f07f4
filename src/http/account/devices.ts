import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import type { Account } from "../../domain/access/account.ts"
import { Devices } from "../../services/system/accounts/devices.ts"
import { accountForm, showAccount } from "./overview.ts"
import { backToAccount } from "./visitor.ts"

/** No redirect, since the password is kept nowhere from which another request could show it. */
const add = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  const devicePassword = yield* (yield* Devices).add(account.id, form.get("device_name") ?? "", form.has("read_only"))
  const message = "Copy this password to the device now. It is not shown again."
  return yield* showAccount(account, { part: "devices", message, devicePassword })
})

const revoke = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  yield* (yield* Devices).revoke(account.id, form.get("device") ?? "")
  return backToAccount("unsynced")
})

export const deviceRoutes = HttpRouter.empty.pipe(
  HttpRouter.post("/account/devices", accountForm("devices", add)),
  HttpRouter.post("/account/devices/revoke", accountForm("devices", revoke))
)
