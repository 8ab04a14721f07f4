/** CardDAV's addresses. They hold the account's id, and never its email address. */
import { isFileName, unescapedBytes } from "../../domain/records/synced-card.ts"

export const DAV_ROOT = "/dav"

export const principalPath = (accountId: string) => `${DAV_ROOT}/principals/${accountId}/`
export const homePath = (accountId: string) => `${DAV_ROOT}/books/${accountId}/`
export const bookPath = (accountId: string) => `${homePath(accountId)}contacts/`

export type Collection = "root" | "principal" | "home" | "book"

export type Place = { readonly kind: Collection } | { readonly kind: "card"; readonly fileName: string }

const encoded = (part: string, charset: BufferEncoding) =>
  part.replace(/[^!-~]+/g, (text) => Buffer.from(text, charset).toString("hex").toUpperCase().replace(/../g, "%$&"))

/**
 * What a URL or a path names among this account's resources. A file name stays as it is spelled, except for what a URL
 * must escape. Node gives a request's own URL in Latin-1.
 */
export const placeAt = (url: string, accountId: string, charset: BufferEncoding = "utf8"): Place | undefined => {
  const path = url.replace(/^https?:\/\/[^/]*|[?#].*/gis, "")
  const parts = path.split("/")
  const pathOf = (some: ReadonlyArray<string>) =>
    some.map((part) => `${unescapedBytes(part).replaceAll("/", "%2F")}/`).join("")
  const collections = {
    root: `${DAV_ROOT}/`,
    principal: principalPath(accountId),
    home: homePath(accountId),
    book: bookPath(accountId)
  }
  const whole = pathOf(path.endsWith("/") ? parts.slice(0, -1) : parts)
  const kind = (["root", "principal", "home", "book"] as const).find((one) => collections[one] === whole)
  if (kind) return { kind }
  const fileName = encoded(parts.at(-1) ?? "", charset)
  return pathOf(parts.slice(0, -1)) === collections.book && isFileName(fileName)
    ? { kind: "card", fileName }
    : undefined
}
