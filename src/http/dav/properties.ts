/** The properties of each resource, as markup by name, and the row that answers for those that a client wants. */
import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { MOST_CARD_BYTES } from "../../domain/records/synced-card.ts"
import type { Entry, Mark } from "../../services/crm/sync/entries.ts"
import { malformed } from "../body.ts"
import { propstat, row } from "./answers.ts"
import type { Syncer } from "./device.ts"
import { bookPath, DAV_ROOT, homePath, principalPath } from "./paths.ts"
import { childOf, echoOf, type Element, escaped, href, tag } from "./xml.ts"

type Device = Context.Tag.Service<Syncer>

type Properties = Readonly<Record<string, string | undefined>>

export const VCARD = "text/vcard; charset=utf-8"

export const tokenOf = ({ step, nonce }: Mark): string => `urn:x-mob:sync:${step}:${nonce}`

/** What is no token of Mob's gives a mark that no book has. */
export const markIn = (token: string): Mark => {
  const [, step = "0", nonce = ""] = /^urn:x-mob:sync:(\d{1,15}):(\w+)$/.exec(token) ?? []
  return { step: Number(step), nonce }
}

const each = (names: ReadonlyArray<string>, wrap: (element: string) => string) =>
  names.map((name) => wrap(tag(name))).join("")
const privileges = (...names: ReadonlyArray<string>) => each(names, (name) => tag("d:privilege", name))

const READING = privileges("d:read", "d:read-current-user-privilege-set")
const WRITING = READING + privileges("d:write", "d:write-content", "d:bind", "d:unbind")

const REPORTS = each(["d:sync-collection", "card:addressbook-multiget", "card:addressbook-query"], (name) =>
  tag("d:supported-report", tag("d:report", name))
)

/** macOS asks for the principal's properties at whatever path was typed, so every collection has them. */
export const collection = ({ accountId }: Device, name: string, type = ""): Properties => ({
  "d:resourcetype": tag("d:collection") + type,
  "d:displayname": escaped(name),
  "d:current-user-principal": href(principalPath(accountId)),
  "d:principal-URL": href(principalPath(accountId)),
  "d:principal-collection-set": href(`${DAV_ROOT}/`),
  "d:owner": href(principalPath(accountId)),
  "card:addressbook-home-set": href(homePath(accountId)),
  "d:current-user-privilege-set": READING,
  "d:supported-report-set": ""
})

export const homeProperties = (device: Device, ownFileName: string | undefined): Properties => ({
  ...collection(device, "Address books"),
  "cs:me-card": ownFileName && href(bookPath(device.accountId) + ownFileName)
})

export const bookProperties = (device: Device, mark: Mark | undefined): Properties => ({
  ...collection(device, "Mob", tag("card:addressbook")),
  "d:current-user-privilege-set": device.isReadOnly ? READING : WRITING,
  "d:supported-report-set": REPORTS,
  "d:sync-token": mark && tokenOf(mark),
  "cs:getctag": mark && tokenOf(mark),
  "card:addressbook-description": "The people in your Mob",
  "card:max-resource-size": String(MOST_CARD_BYTES),
  "card:supported-address-data": '<card:address-data-type content-type="text/vcard" version="3.0"/>',
  "card:supported-collation-set": ["i;ascii-casemap", "i;octet", "i;unicode-casemap"]
    .map((name) => tag("card:supported-collation", name))
    .join("")
})

export const cardProperties = (
  device: Device,
  { etag, size, text }: Entry & { readonly text?: string }
): Properties => ({
  "d:resourcetype": "",
  "d:getetag": etag ?? undefined,
  "d:getcontenttype": VCARD,
  "d:getcontentlength": String(size),
  "d:current-user-principal": href(principalPath(device.accountId)),
  "d:current-user-privilege-set": device.isReadOnly ? READING : WRITING,
  "card:address-data": text && escaped(text)
})

/** Those that are named, or else all, with or without their values. */
export type Wanted = ReadonlyArray<Element> | "all" | "names"

/** Each is repeated for every card, so a request must not be able to ask for much. */
const MOST_NAMED = 100
const LONGEST_NAME = 200

export const boundedNames = (elements: ReadonlyArray<Element>) =>
  elements.length > MOST_NAMED || elements.some(({ name }) => name.length > LONGEST_NAME)
    ? malformed(`A request may name ${MOST_NAMED} properties, of ${LONGEST_NAME} characters each.`)
    : Effect.succeed([...new Map(elements.map((element) => [element.name, element])).values()])

export const wantedIn = Effect.fnUntraced(function* (request: Element | undefined) {
  const named = childOf(request, "d:prop")
  const wanted: Wanted = named ? yield* boundedNames(named.children) : childOf(request, "d:propname") ? "names" : "all"
  return wanted
})

export const isNamed = (wanted: Wanted, property: string): boolean =>
  typeof wanted !== "string" && wanted.some(({ name }) => name === property)

export const propertiesRow = (path: string, properties: Properties, wanted: Wanted): string => {
  const names = typeof wanted === "string" ? Object.keys(properties) : wanted.map(({ name }) => name)
  const found = names.flatMap((name) =>
    properties[name] === undefined ? [] : tag(name, wanted === "names" ? "" : properties[name])
  )
  const missing =
    typeof wanted === "string" ? [] : wanted.filter(({ name }) => properties[name] === undefined).map(echoOf)
  const [known, unknown] = [propstat(200, found), propstat(404, missing)]
  return row(path, missing.length === 0 ? known : found.length === 0 ? unknown : known + unknown)
}
