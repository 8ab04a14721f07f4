import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type { Account } from "../../domain/access/account.ts"
import { calendarPath } from "../../domain/access/calendar-link.ts"
import { Settings } from "../../services/crm/records/settings.ts"
import { Devices } from "../../services/system/accounts/devices.ts"
import { ServerConfig } from "../../services/system/config.ts"
import { Channels } from "../../services/system/delivery/channels.ts"
import { Grants } from "../../services/system/oauth/grants.ts"
import { Visit } from "../guard.ts"
import { onSubmission, showForm } from "../pages/forms.ts"
import type { PageHandler } from "../pages/page.ts"
import type { HttpFailure } from "../responses.ts"
import { readCrm } from "./crm.ts"
import type { Part } from "./outcomes.ts"
import { accountPage, type Overview } from "./views/account.ts"
import { whenLeaving, whenSignedIn } from "./visitor.ts"

/** A CRM that cannot be opened must not keep its owner from revoking an app, so its failure is part of the result. */
const overviewOf = Effect.fnUntraced(function* (account: Account, devicePassword?: string) {
  const { baseUrl } = yield* Visit
  const settings = Effect.flatMap(Settings, ({ get, calendarSecret }) =>
    Effect.zipWith(get, calendarSecret, ({ timezone, digest_time }, secret) => ({
      timezone,
      digest_time,
      calendarUrl: baseUrl + calendarPath(account.id, secret)
    }))
  )
  const overview: Overview = {
    account,
    grants: yield* (yield* Grants).log(account.id),
    channels: yield* (yield* Channels).list(account.id),
    syncing: { devices: yield* (yield* Devices).list(account.id), baseUrl, devicePassword },
    canMail: (yield* ServerConfig).smtpUrl !== undefined,
    settings: Either.mapLeft(yield* Effect.either(readCrm(account, settings)), ({ message }) => message),
    isReadOnly: (yield* ServerConfig).readOnly
  }
  return overview
})

export const showAccount = (account: Account, outcome?: { part: Part; message: string; devicePassword?: string }) =>
  Effect.flatMap(overviewOf(account, outcome?.devicePassword), (overview) =>
    showForm(accountPage(overview, outcome?.part, outcome?.message))
  )

/** The account page again, with the reason in the part whose form failed. */
export const showFailure = (account: Account, part: Part, typed?: URLSearchParams) => (failure: HttpFailure) =>
  Effect.flatMap(overviewOf(account), (overview) => showForm(accountPage(overview, part), typed, failure))

type Act<R> = (account: Account, form: URLSearchParams) => PageHandler<R>

const submitted =
  <R>(part: Part, act: Act<R>) =>
  (account: Account) =>
    onSubmission(
      (form) => act(account, form),
      (form, failure) => showFailure(account, part, form)(failure)
    )

/** Handles one of the account page's forms. */
export const accountForm = <R>(part: Part, act: Act<R>) => whenSignedIn(submitted(part, act))

/** Handles one that ends the browser's sign-in. */
export const leavingForm = <R>(part: Part, act: Act<R>) => whenLeaving(submitted(part, act))
