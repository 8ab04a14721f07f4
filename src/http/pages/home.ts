import { isLoopbackUrl } from "../../domain/access/oauth.ts"
import { counted } from "../../domain/text.ts"
import { html, type Html } from "../../formats/html.ts"
import type { ServerOptions } from "../../services/system/config.ts"

const duration = (seconds: number) => {
  if (seconds % 3600 === 0) return counted(seconds / 3600, "hour")
  return seconds % 60 === 0 ? counted(seconds / 60, "minute") : counted(seconds, "second")
}

const describeMode = (options: ServerOptions) =>
  options.forgetful
    ? html`<strong>Forgetful.</strong> There are no accounts, and nothing is written to disk. Everything is erased when
        you disconnect, or after ${duration(options.forgetfulTtl)}.
        ${options.demo && "You start with an invented circle of people to ask about."}`
    : html`<strong>Persistent.</strong> Each account has a private database of its own on this server.`

const describeAuthorization = ({ forgetful, signup }: ServerOptions) => {
  if (forgetful) return "Let the client connect. No account or password is needed."
  return signup === "open"
    ? "In the page that opens, sign in or create an account."
    : "In the page that opens, sign in. Accounts are made by whoever runs this server."
}

const describeReach = (baseUrl: string) =>
  (isLoopbackUrl(baseUrl) || !baseUrl.startsWith("https:")) &&
  html`This address is not one: put Mob behind an HTTPS proxy, and start it with <code>--base-url</code>.`

/** Fills each `{{name}}` of public/index.html with what is true of this server. */
export const homepage = (template: string, baseUrl: string, options: ServerOptions): string => {
  const parts: Readonly<Record<string, Html | string | false>> = {
    base_url: baseUrl,
    mode: html`${describeMode(options)} ${options.readOnly && "It is read-only: nothing can be added or changed."}`,
    authorize_step: describeAuthorization(options),
    reach: describeReach(baseUrl),
    account_link: !options.forgetful && html`<a href="/people">Your people</a> <a href="/account">Your account</a>`
  }
  return template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => html`${parts[name]}`.markup)
}
