import { type Channel, MOST_CHANNELS, placeOf } from "../../../domain/delivery/channel.ts"
import { DIGEST_TIME } from "../../../domain/records/settings.ts"
import { html, type Html } from "../../../formats/html.ts"
import { field } from "../../pages/controls.ts"
import { type Form, timesIn } from "./lists.ts"

interface Reminding {
  readonly channels: ReadonlyArray<Channel>
  readonly canMail: boolean
  readonly timezone: string
  readonly digest_time?: string
}

const NAMES = { email: "Email", ntfy: "ntfy", webhook: "Webhook", desktop: "Desktop" }

const HINTS = {
  email: "Your account's address, or another. A link confirms it.",
  ntfy: "A push to your phone. Give the topic's URL.",
  webhook: "Signed JSON, posted to a URL."
}

const PLAIN_TEXT = html`type="text" autocomplete="off" autocapitalize="none" spellcheck="false"`

const entry = (channel: Channel, timeZone: string, form: Form) => {
  const { id, kind, secret, active_since, last_sent_at, last_error } = channel
  const when = timesIn(timeZone)
  const button = (action: string, label: string) =>
    form(
      `channels/${action}`,
      html`<input type="hidden" name="channel" value="${id}" />
        <button class="plain small" aria-describedby="channel-${id}">${label}</button>`
    )
  return html`<li class="channel">
    <div>
      <p id="channel-${id}">
        <strong>${NAMES[kind]}</strong> <bdi>${placeOf(channel)}</bdi>
        ${active_since === null && html`<span class="badge warning">Not confirmed</span>`}
      </p>
      <p class="hint">${last_sent_at ? html`Last sent ${when(last_sent_at)}.` : "Nothing sent yet."}</p>
      ${last_error && html`<p class="hint failing">Failing: ${last_error}</p>`}
      ${
        kind === "webhook" &&
        html`<details>
          <summary class="hint">Signing secret</summary>
          <code>${secret}</code>
        </details>`
      }
    </div>
    <div class="row">
      ${button("test", active_since === null ? "Send the link again" : "Test")} ${button("remove", "Remove")}
    </div>
  </li>`
}

const addingFields = (canMail: boolean, typed: URLSearchParams) => {
  const kinds = (["email", "ntfy", "webhook"] as const).filter((kind) => canMail || kind !== "email")
  const chosen = typed.get("kind") ?? kinds[0]
  return html`<fieldset>
      <legend>Send by</legend>
      ${kinds.map(
        (kind) =>
          html`<label class="choice">
            <input type="radio" name="kind" value="${kind}" ${kind === chosen && "checked"} />
            <span>${NAMES[kind]} <span class="hint">${HINTS[kind]}</span></span>
          </label>`
      )}
    </fieldset>
    ${field({ label: canMail ? "Address or URL" : "URL", name: "target" }, html`${PLAIN_TEXT} value="${typed.get("target")}"`)}
    ${field({ label: "Token", name: "token", hint: "Only for an ntfy topic that needs one." }, PLAIN_TEXT)}
    <button>Add the channel</button>`
}

/** `writing` disables what a read-only server refuses. */
export const channelList = (
  { channels, canMail, timezone, digest_time = DIGEST_TIME }: Reminding,
  typed: URLSearchParams,
  form: Form,
  writing: (content: Html) => Html
) => {
  const adding = form("channels", addingFields(canMail, typed))
  if (channels.length === 0) return adding
  const timing = html`${field(
      { label: "Time of the digest", name: "digest_time", hint: `In ${timezone}.` },
      html`type="time" required value="${digest_time}"`
    )} <button class="plain">Save the time</button>`
  return html`<ul class="apps">
      ${channels.map((channel) => entry(channel, timezone, form))}
    </ul>
    ${
      channels.length < MOST_CHANNELS &&
      html`<details ${typed.has("kind") && "open"}>
        <summary>Add another channel</summary>
        ${adding}
      </details>`
    }
    <div class="divided">${writing(form("digest", timing))}</div>`
}
