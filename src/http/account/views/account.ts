import * as Either from "effect/Either"
import type { Account } from "../../../domain/access/account.ts"
import type { Channel } from "../../../domain/delivery/channel.ts"
import { html, type Html } from "../../../formats/html.ts"
import type { GrantRecord } from "../../../services/system/oauth/grants.ts"
import { confirmation, field, newPasswordField, passwordField, problem, timezoneField } from "../../pages/controls.ts"
import type { FormView } from "../../pages/forms.ts"
import { READ_ONLY } from "../crm.ts"
import type { Part } from "../outcomes.ts"
import { connectedApps } from "./apps.ts"
import { channelList } from "./channels.ts"
import { deviceList, type Syncing } from "./devices.ts"

interface CrmSettings {
  readonly timezone: string
  readonly digest_time?: string
  readonly calendarUrl: string
}

export interface Overview {
  readonly account: Account
  readonly grants: ReadonlyArray<GrantRecord>
  readonly channels: ReadonlyArray<Channel>
  readonly syncing: Syncing
  readonly canMail: boolean
  /** Or why the CRM cannot be opened. */
  readonly settings: Either.Either<CrmSettings, string>
  readonly isReadOnly: boolean
}

const EXPORTS = { json: "Everything (JSON)", vcard: "vCard", csv: "CSV", ics: "Calendar" }

const exportLinks = html`<p>
    JSON holds all of your CRM, and Mob can import it again. The others are for address books, spreadsheets and
    calendars.
  </p>
  <p class="row">
    ${Object.entries(EXPORTS).map(
      ([format, label]) => html`<a class="button plain" href="/account/export?format=${format}">${label}</a>`
    )}
  </p>`

const importForm = (csrf: Html) =>
  html`<form method="post" action="/account/import" enctype="multipart/form-data">
    ${csrf}
    ${field(
      { label: "File", name: "file", hint: "Up to 100 MiB. Nothing is saved until you confirm." },
      html`type="file" required`
    )}
    <button>Preview the import</button>
  </form>`

/** Folded away, because a browser may fill in the password, and then one stray click would be enough. */
const deletionForm = (csrf: Html, isOpen: boolean) =>
  html`<details ${isOpen && "open"}>
    <summary>I want to delete my account</summary>
    <form method="post" action="/account/delete">
      ${csrf} ${passwordField("Your password, to confirm", "delete-password")}
      <button class="danger">Delete my account</button>
    </form>
  </details>`

/** `message` is good news for `part`. If the form state has an error, that stands there instead. */
export const accountPage =
  (
    { account, grants, channels, syncing, canMail, settings, isReadOnly }: Overview,
    part?: Part,
    message?: string
  ): FormView =>
  ({ csrf, typed, error }) => {
    const messageFor = (name: Part) => name === part && (problem(error) || confirmation(message))
    const section = (name: Part, title: string, purpose: string, content: Html) =>
      html`<section class="split" id="${name}">
        <div>
          <h2>${title}</h2>
          <p class="hint">${purpose}</p>
        </div>
        <div class="card">${messageFor(name)} ${content}</div>
      </section>`
    const form = (path: string, fields: Html) =>
      html`<form method="post" action="/account/${path}">${csrf} ${fields}</form>`
    const writing = (content: Html) => (isReadOnly ? html`<fieldset disabled>${content}</fieldset>` : content)
    const withSettings = (content: (settings: CrmSettings) => Html) =>
      Either.match(settings, { onLeft: (reason) => html`<p>${reason}</p>`, onRight: content })

    return {
      title: "Your account",
      isWide: true,
      content: html`<div class="row heading">
          <div>
            <h1>Your account</h1>
            <p><bdi>${account.name}</bdi> · ${account.email}</p>
          </div>
          <div class="row">
            <a class="button" href="/people">Your people</a>
            ${form("sign-out", html`<button class="plain">Sign out</button>`)}
          </div>
        </div>
        ${messageFor("heading")} ${isReadOnly && html`<p class="message">${READ_ONLY}</p>`}
        ${[
          section(
            "apps",
            "Connected apps",
            "Every app that you have let in. Revoking one cuts it off at once.",
            connectedApps(grants, Either.getOrElse(settings, () => account).timezone, csrf)
          ),
          section(
            "channels",
            "Reminders",
            "A digest each morning, and timed reminders on the minute. Nothing is sent until you add a channel.",
            channelList({ channels, canMail, ...Either.getOrElse(settings, () => account) }, typed, form, writing)
          ),
          section(
            "devices",
            "Phones and address books",
            "Keep your people in sync with a phone or a mail app, both ways, over CardDAV. Your private notes and history stay here.",
            deviceList(syncing, { ...account, ...Either.getOrUndefined(settings) }, typed, form)
          ),
          section(
            "import",
            "Import",
            "Bring people in from a vCard, CSV, Excel or zip file, or from an export of Monica or Mob.",
            writing(importForm(csrf))
          ),
          section("export", "Export", "What you keep here is yours to take.", exportLinks),
          section(
            "zone",
            "Time zone",
            "For birthdays, reminders, and words like “yesterday”.",
            withSettings(({ timezone }) =>
              writing(
                form(
                  "timezone",
                  html`${timezoneField(typed.get("timezone") ?? timezone)} <button>Save time zone</button>`
                )
              )
            )
          ),
          section(
            "calendar",
            "Calendar link",
            "Subscribe to it in any calendar app, to see birthdays, reminders and dated tasks.",
            withSettings(
              ({ calendarUrl }) =>
                html`<pre class="copyable"><code>${calendarUrl}</code></pre>
                  <p class="hint">Anyone who has the link can read that calendar. A reset stops the old one.</p>
                  ${writing(form("calendar", html`<button class="plain">Reset the link</button>`))}`
            )
          ),
          section(
            "password",
            "Password",
            "A change signs out your other browsers and disconnects every app and device, in case someone else has one of them.",
            form(
              "password",
              html`<input hidden autocomplete="username" value="${account.email}" />
                ${passwordField("Current password", "current-password")}
                ${newPasswordField("New password", "new_password")} <button>Change password</button>`
            )
          ),
          section(
            "delete",
            "Delete account",
            "This erases your account and everyone in it for good. Export first if you want a copy.",
            writing(deletionForm(csrf, part === "delete"))
          )
        ]}`
    }
  }
