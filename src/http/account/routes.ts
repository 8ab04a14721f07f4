import * as HttpRouter from "@effect/platform/HttpRouter"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import type { Account } from "../../domain/access/account.ts"
import { zoneNamed } from "../../domain/dates/zones.ts"
import { InvalidInput, NotFound, quote } from "../../domain/errors.ts"
import { Settings } from "../../services/crm/records/settings.ts"
import { Accounts } from "../../services/system/accounts/accounts.ts"
import { ServerConfig } from "../../services/system/config.ts"
import { Grants } from "../../services/system/oauth/grants.ts"
import { readQuery } from "../body.ts"
import { Visit } from "../guard.ts"
import { signInWith } from "../pages/credentials.ts"
import { showForm, submitForm } from "../pages/forms.ts"
import { asPage } from "../pages/page.ts"
import { channelRoutes } from "./channels.ts"
import { ensureWritable, writeCrm } from "./crm.ts"
import { deviceRoutes } from "./devices.ts"
import { outcomeNamed } from "./outcomes.ts"
import { accountForm, leavingForm, showAccount } from "./overview.ts"
import { transferRoutes } from "./transfer.ts"
import { signInPage } from "./views/sign-in.ts"
import { asVisitor, backToAccount, signInBrowser, signOutBrowser } from "./visitor.ts"

const show = Effect.flatMap(Effect.all([readQuery, ServerConfig]), ([query, config]) => {
  const outcome = outcomeNamed(query.get("after"))
  const notice = outcome?.part === "sign-in" ? outcome.message : undefined
  return asVisitor((account) => showAccount(account, outcome), showForm(signInPage(config, notice)))
})

/** A sign-in that began under /people goes back there, and can be sent nowhere else. */
const onwardFrom = (next: string | null) =>
  next !== null && /^\/people(\/[a-z]*)?(\?[\w=&%+-]*)?$/.test(next)
    ? HttpServerResponse.redirect(next, { status: 303 })
    : backToAccount()

const signIn = (form: URLSearchParams) =>
  signInWith(form, (account) => signInBrowser(account, onwardFrom(form.get("next"))))

const revoke = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  const grants = yield* Grants
  const grant = (yield* grants.log(account.id)).find(({ id }) => id === form.get("grant"))
  if (grant === undefined) return yield* new NotFound({ message: "No such app is connected to your account." })
  yield* grants.end(grant.id)
  return backToAccount("revoked")
})

const setTimezone = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  const typed = form.get("timezone")?.trim() ?? ""
  const timezone = zoneNamed(typed)
  if (timezone === undefined) {
    return yield* new InvalidInput({ message: `${quote(typed)} is not a time zone. Use a name such as Europe/Berlin.` })
  }
  yield* writeCrm(
    account,
    Effect.flatMap(Settings, (settings) => settings.update({ timezone }))
  )
  return backToAccount("zone")
})

const resetCalendarLink = Effect.fnUntraced(function* (account: Account) {
  yield* writeCrm(
    account,
    Effect.flatMap(Settings, (settings) => settings.resetCalendarSecret)
  )
  return backToAccount("calendar")
})

const changePassword = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  const { ipAddress } = yield* Visit
  yield* (yield* Accounts).changePassword(
    account,
    form.get("password") ?? "",
    form.get("new_password") ?? "",
    ipAddress
  )
  return yield* signInBrowser(account, backToAccount("password"))
})

const deleteAccount = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  const accounts = yield* Accounts
  yield* ensureWritable
  yield* accounts.confirmPassword(account, form.get("password") ?? "", (yield* Visit).ipAddress)
  yield* accounts.remove(account.id)
  return yield* signOutBrowser("deleted")
})

export const accountRoutes = transferRoutes.pipe(
  HttpRouter.concat(channelRoutes),
  HttpRouter.concat(deviceRoutes),
  HttpRouter.get("/account", show),
  HttpRouter.post("/account", asPage(Effect.flatMap(ServerConfig, (config) => submitForm(signInPage(config), signIn)))),
  HttpRouter.post(
    "/account/sign-out",
    leavingForm("heading", () => signOutBrowser("left"))
  ),
  HttpRouter.post("/account/revoke", accountForm("apps", revoke)),
  HttpRouter.post("/account/timezone", accountForm("zone", setTimezone)),
  HttpRouter.post("/account/calendar", accountForm("calendar", resetCalendarLink)),
  HttpRouter.post("/account/password", leavingForm("password", changePassword)),
  HttpRouter.post("/account/delete", leavingForm("delete", deleteAccount)),
  // After an error, the browser shows the address that its form was sent to, and may be asked to open it again.
  HttpRouter.get("/account/*", backToAccount())
)
