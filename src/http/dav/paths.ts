/** CardDAV's addresses. They hold the account's id, and never its email address. */
import { isFileName, unescapedBytes } from "../../domain/records/synced-card.ts"

export const DAV_ROOT = "/dav"

export const principalPath = (accountId: string) => `${DAV_ROOT}/principals/${accountId}/`
export const homePath = (accountId: string) => `${DAV_ROOT}/books/${accountId}/`
export const bookPath = (accountId: string) => `${homePath(accountId)}contacts/`

const COLLECTIONS = ["root", "principal", "home", "book"] as const
export type Collection = (typeof COLLECTIONS)[number]

const collectionPath = (kind: Collection, accountId: string) =>
  ({ root: () => `${DAV_ROOT}/`, principal: principalPath, home: homePath, book: bookPath })[kind](accountId)

export type Place = { readonly kind: Collection } | { readonly kind: "card"; readonly fileName: string }

/** An escaped slash divides nothing, so it stays as it is. */
const decoded = (path: string) => unescapedBytes(path.replace(/%2f/gi, "%252F"))

const encoded = (part: string, charset: BufferEncoding) =>
  part.replace(/[^!-~]+/g, (text) => Buffer.from(text, charset).toString("hex").toUpperCase().replace(/../g, "%$&"))

/**
 * What a URL or a path names among this account's resources. A file name stays as it is spelled, except for what a URL
 * must escape. Node gives a request's own URL in Latin-1.
 */
export const placeAt = (url: string, accountId: string, charset: BufferEncoding = "utf8"): Place | undefined => {
  const path = url.replace(/^https?:\/\/[^/]*|[?#].*/gis, "")
  const nameStart = path.lastIndexOf("/") + 1
  const fileName = encoded(path.slice(nameStart), charset)
  if (isFileName(fileName) && decoded(path.slice(0, nameStart)) === bookPath(accountId))
    return { kind: "card", fileName }
  const folder = decoded(fileName === "" ? path : `${path}/`)
  const kind = COLLECTIONS.find((one) => collectionPath(one, accountId) === folder)
  return kind && { kind }
}
