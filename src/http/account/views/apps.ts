import { destinationOf } from "../../../domain/access/oauth.ts"
import { counted } from "../../../domain/text.ts"
import { html, type Html } from "../../../formats/html.ts"
import type { GrantRecord } from "../../../services/system/oauth/grants.ts"
import { timesIn } from "./lists.ts"

const MOST_ENDED_SHOWN = 100

/** The authorization log: apps that have access now, then those that once had. */
export const connectedApps = (grants: ReadonlyArray<GrantRecord>, timeZone: string, csrf: Html) => {
  const when = timesIn(timeZone)

  const revokeForm = ({ id }: GrantRecord) =>
    html`<form method="post" action="/account/revoke">
      ${csrf} <input type="hidden" name="grant" value="${id}" />
      <button class="plain small" aria-describedby="app-${id}">Revoke</button>
    </form>`

  const entry = (grant: GrantRecord) =>
    html`<li>
      <div>
        <p id="app-${grant.id}">
          <strong><bdi>${grant.client_name ?? grant.client_id}</bdi></strong>
          ${grant.is_read_only === 1 && html`<span class="badge quiet">Read only</span>`}
        </p>
        <p class="hint">
          Connected ${when(grant.authorized_at)} from ${grant.ip_address}, for ${destinationOf(grant.redirect_uri)}.<br />
          ${grant.last_used_at ? html`Last used ${when(grant.last_used_at)}.` : "Never used."}
          ${grant.ended_at && html`Ended ${when(grant.ended_at)}.`}
        </p>
        <p class="hint small">
          ${grant.client_name !== null && html`Client ID ${grant.client_id}<br />`} <bdi>${grant.user_agent}</bdi>
        </p>
      </div>
      ${grant.ended_at === null && revokeForm(grant)}
    </li>`

  const live = grants.filter(({ ended_at }) => ended_at === null)
  const ended = grants.filter(({ ended_at }) => ended_at !== null)
  return html`${
    live.length > 0
      ? html`<ul class="apps">
          ${live.map(entry)}
        </ul>`
      : html`<p>No app is connected. <a href="/#connect">Connect one</a>.</p>`
  }
  ${
    ended.length > 0 &&
    html`<details>
      <summary>${counted(ended.length, "earlier connection")}</summary>
      ${ended.length > MOST_ENDED_SHOWN && html`<p class="hint">These are the latest ${MOST_ENDED_SHOWN}.</p>`}
      <ul class="apps">
        ${ended.slice(0, MOST_ENDED_SHOWN).map(entry)}
      </ul>
    </details>`
  }`
}
