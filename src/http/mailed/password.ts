import * as Effect from "effect/Effect"
import { NotFound } from "../../domain/errors.ts"
import { html } from "../../formats/html.ts"
import { PasswordResets } from "../../services/system/accounts/password-resets.ts"
import { ServerConfig } from "../../services/system/config.ts"
import { RateLimits } from "../../services/system/rate-limits.ts"
import { backToAccount } from "../account/visitor.ts"
import { Visit } from "../guard.ts"
import { confirmation, emailField, newPasswordField, problem } from "../pages/controls.ts"
import { type FormView, showForm, submitForm } from "../pages/forms.ts"
import { pageResponse } from "../pages/page.ts"
import { linkKey } from "./key.ts"

const TITLE = "Reset your password"
const ASKED = "If that address has an account here, a link is on its way. It works once, for an hour."

const askingForm: FormView = ({ csrf, typed, error }) => ({
  title: TITLE,
  content: html`${problem(error)}
    <form method="post" action="/forgot-password">${csrf} ${emailField(typed)} <button>Send me a link</button></form>`
})

const choosingForm =
  (key: string): FormView =>
  ({ csrf, error }) => ({
    title: TITLE,
    content: html`${problem(error)}
      <form method="post" action="/reset-password?key=${key}">
        ${csrf} ${newPasswordField("New password", "password")} <button>Set the password</button>
      </form>
      <p class="aside hint">This signs out every browser and disconnects every app.</p>`
  })

const ensureMail = Effect.filterOrFail(
  ServerConfig,
  ({ smtpUrl }) => smtpUrl !== undefined,
  () => new NotFound({ message: "This server sends no mail. Whoever runs it can set a new password." })
)

const mailLink = Effect.fnUntraced(function* (form: URLSearchParams) {
  yield* (yield* RateLimits).take("reset", (yield* Visit).ipAddress)
  yield* (yield* PasswordResets).request(form.get("email") ?? "")
  return pageResponse({ title: TITLE, content: html`${confirmation(ASKED)}` })
})

export const showAsking = Effect.zipRight(ensureMail, showForm(askingForm))

export const ask = Effect.zipRight(ensureMail, submitForm(askingForm, mailLink))

export const showChoosing = Effect.gen(function* () {
  const key = yield* linkKey
  yield* (yield* PasswordResets).check(key)
  return yield* showForm(choosingForm(key))
})

export const choose = Effect.gen(function* () {
  const key = yield* linkKey
  const { reset } = yield* PasswordResets
  return yield* submitForm(choosingForm(key), (form) =>
    Effect.as(reset(key, form.get("password") ?? ""), backToAccount("reset"))
  )
})
