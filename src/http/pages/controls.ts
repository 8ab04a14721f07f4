import { html, type Html } from "../../formats/html.ts"
import type { ServerOptions } from "../../services/system/config.ts"

/** A message takes the focus, so that it is scrolled to and read out. */
export const problem = (message: string | false | undefined) =>
  message && html`<p class="message bad" role="alert" tabindex="-1" autofocus>${message}</p>`

export const confirmation = (message: Html | string | false | undefined) =>
  message && html`<p class="message good" role="status" tabindex="-1" autofocus>${message}</p>`

interface Field {
  readonly label: string
  readonly name: string
  /** Needed where two forms on a page share a field's name. */
  readonly id?: string
  readonly hint?: string
}

export const field = ({ label, name, id = name, hint }: Field, attributes: Html) =>
  html`<div class="field">
    <label for="${id}">${label}</label>
    <input id="${id}" name="${name}" ${attributes} ${hint && html`aria-describedby="${id}-hint"`} />
    ${hint && html`<p class="hint" id="${id}-hint">${hint}</p>`}
  </div>`

/** Not `type="email"`, with which browsers refuse or rewrite an address that is not ASCII. */
export const emailField = (typed: URLSearchParams) =>
  field(
    { label: "Email", name: "email" },
    html`type="text" inputmode="email" autocomplete="username" autocapitalize="none" spellcheck="false" required
    value="${typed.get("email")}"`
  )

export const passwordField = (label = "Password", id?: string) =>
  field({ label, name: "password", id }, html`type="password" autocomplete="current-password" required`)

export const newPasswordField = (label: string, name: string) =>
  field(
    { label, name, hint: "At least 8 characters." },
    html`type="password" autocomplete="new-password" minlength="8" required`
  )

export const readOnlyField = (typed: URLSearchParams, hint: string) =>
  html`<label class="choice">
    <input type="checkbox" name="read_only" ${typed.has("read_only") && "checked"} />
    <span>Read only <span class="hint">${hint}</span></span>
  </label>`

/** The browser fills in the list of zones, and its own zone if the field is empty. */
export const timezoneField = (value: string | null) =>
  html`${field(
      {
        label: "Time zone",
        name: "timezone",
        hint: "A name such as Australia/Perth."
      },
      html`type="text" list="zones" autocomplete="off" spellcheck="false" value="${value}"`
    )} <datalist id="zones"></datalist>`

export const forgottenPassword = ({ smtpUrl }: ServerOptions) =>
  smtpUrl === undefined
    ? "If you have forgotten your password, whoever runs this server can set a new one."
    : html`<a href="/forgot-password">Forgotten your password?</a>`
