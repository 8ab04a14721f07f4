import { html } from "../../../formats/html.ts"
import { type Device, LONGEST_DEVICE_NAME, MOST_DEVICES } from "../../../services/system/accounts/devices.ts"
import { principalPath } from "../../dav/paths.ts"
import { field, readOnlyField } from "../../pages/controls.ts"
import { type Form, timesIn } from "./lists.ts"

export interface Syncing {
  readonly devices: ReadonlyArray<Device>
  readonly baseUrl: string
  /** Only on the page that answers its making. */
  readonly devicePassword?: string
}

interface Owner {
  readonly id: string
  readonly email: string
  readonly timezone: string
}

const copyable = (label: string, text: string) =>
  html`<p class="hint caption">${label}</p>
    <pre class="copyable"><code>${text}</code></pre>`

const entry = ({ id, name, is_read_only, created_at, last_synced_at }: Device, timeZone: string, form: Form) => {
  const when = timesIn(timeZone)
  const revoking = html`<input type="hidden" name="device" value="${id}" />
    <button class="plain small" aria-describedby="device-${id}">Revoke</button>`
  return html`<li>
    <div>
      <p id="device-${id}">
        <strong><bdi>${name}</bdi></strong> ${is_read_only === 1 && html`<span class="badge quiet">Read only</span>`}
      </p>
      <p class="hint">
        Added ${when(created_at)}. ${last_synced_at ? html`Last synced ${when(last_synced_at)}.` : "Never synced."}
      </p>
    </div>
    ${form("devices/revoke", revoking)}
  </li>`
}

const addingFields = (typed: URLSearchParams) =>
  html`${field(
      { label: "Name of the device", name: "device_name", hint: "Its changes have this name in your history." },
      html`type="text" autocomplete="off" required maxlength="${String(LONGEST_DEVICE_NAME)}"
      value="${typed.get("device_name")}"`
    )}
    ${readOnlyField(typed, "The device shows your people and can change nothing.")}
    <button>Make a device password</button>`

const steps = (baseUrl: string, { id, email }: Owner, isOpen: boolean) => {
  const { host, protocol } = new URL(baseUrl)
  return html`<details class="divided" ${isOpen && "open"}>
    <summary>How to set up a device</summary>
    ${copyable("Server", baseUrl)} ${copyable("User name", email)}
    ${protocol !== "https:" && html`<p class="hint failing">Apple's apps need HTTPS, and this address has none.</p>`}
    <p>
      <strong>iPhone and iPad.</strong> In Settings, open Apps, Contacts, Contacts Accounts, Add Account, Other, Add
      CardDAV Account. The server is <code>${host}</code>.
    </p>
    <p>
      <strong>Mac.</strong> In Contacts, choose Add Account, Other Contacts Account, CardDAV, Manual. If that fails,
      choose Advanced, with the path <code>${principalPath(id)}</code>.
    </p>
    <p>
      <strong>Android.</strong> In DAVx5, add an account with a URL and a user name. Keep “Groups are separate vCards”,
      and tick the address book.
    </p>
    <p>
      <strong>Thunderbird.</strong> In the Address Book, choose Add CardDAV Address Book. The location is the server.
    </p>
    <p class="hint">
      If you imported these people from the device, it will show them twice until you hide or turn off the account that
      they came from.
    </p>
  </details>`
}

export const deviceList = (
  { devices, baseUrl, devicePassword }: Syncing,
  owner: Owner,
  typed: URLSearchParams,
  form: Form
) => {
  const adding = form("devices", addingFields(typed))
  const setUp = steps(baseUrl, owner, devicePassword !== undefined)
  if (devices.length === 0) return html`${adding} ${setUp}`
  return html`${devicePassword && html`${copyable("Password", devicePassword)} ${setUp}`}
    <ul class="apps ${devicePassword && "divided"}">
      ${devices.map((device) => entry(device, owner.timezone, form))}
    </ul>
    ${
      devices.length < MOST_DEVICES &&
      html`<details ${typed.has("device_name") && "open"}>
        <summary>Add another device</summary>
        ${adding}
      </details>`
    }
    ${devicePassword === undefined && setUp}`
}
