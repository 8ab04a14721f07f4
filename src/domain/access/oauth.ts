import * as Data from "effect/Data"
import { createHash } from "node:crypto"

export const SCOPES = ["mob:read", "mob:write"] as const

/** An error as RFC 6749 names it. */
export class OAuthError extends Data.TaggedError("OAuthError")<{ readonly error: string; readonly message: string }> {}

export const scopeFor = (isReadOnly: boolean): string => (isReadOnly ? SCOPES[0] : SCOPES.join(" "))

/** Scopes that are not Mob's are ignored: clients send `openid` and `offline_access` unasked. */
export const asksOnlyToRead = (scope: string | undefined): boolean => {
  const asked = scope?.split(/\s+/) ?? []
  return asked.includes("mob:read") && !asked.includes("mob:write")
}

export const isLoopbackHost = (hostname: string): boolean => /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/.test(hostname)

export const isLoopbackUrl = (text: string): boolean => {
  const url = URL.parse(text)
  return url !== null && /^https?:$/.test(url.protocol) && isLoopbackHost(url.hostname)
}

const UNSAFE_SCHEMES = /^(javascript|vbscript|data|file|filesystem|blob|about|view-source|ftp|wss?|http):$/

/** HTTPS, HTTP on loopback, or an app's own scheme. */
export const isSafeRedirect = (text: string): boolean => {
  const url = text.length > 2000 || text.includes("#") ? null : URL.parse(text)
  return (
    url !== null && url.username + url.password === "" && (isLoopbackUrl(text) || !UNSAFE_SCHEMES.test(url.protocol))
  )
}

const withoutLoopbackPort = (text: string) =>
  isLoopbackUrl(text) ? Object.assign(new URL(text), { port: "" }).href : text

/** Desktop clients listen on a new port each time. */
export const isSameRedirect = (registered: string, asked: string): boolean =>
  withoutLoopbackPort(registered) === withoutLoopbackPort(asked)

/** Where a code will go, as the user is shown it. */
export const destinationOf = (redirectUri: string): string => {
  const { protocol, host } = new URL(redirectUri)
  return /^https?:$/.test(protocol) ? host : `${protocol}//${host}`
}

export const isPkceValue = (text: string): boolean => /^[\w.~-]{43,128}$/.test(text)

export const challengeFor = (verifier: string): string => createHash("sha256").update(verifier).digest("base64url")

/** Whether `resource` names this server's MCP endpoint. Some clients send just the origin, or the URL as it was typed. */
export const isOwnResource = (resource: string, baseUrl: string): boolean =>
  [`${baseUrl}/mcp`, baseUrl].includes(URL.parse(resource)?.href.replace(/\/?(\?[^#]*)?$/, "") ?? "")
