import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Effect from "effect/Effect"
import { fileKey } from "../../domain/records/synced-card.ts"
import { changesSince, currentMark, entriesAt, ownFileName } from "../../services/crm/sync/address-book.ts"
import { Refused } from "../../services/crm/sync/refused.ts"
import { malformed } from "../body.ts"
import { multistatus, multistatusOf, propstat, row } from "./answers.ts"
import { cardRows, mentionsOf } from "./card-rows.ts"
import { inBook, Syncer } from "./device.ts"
import { bookPath, type Collection, DAV_ROOT, homePath, type Place, principalPath } from "./paths.ts"
import {
  bookProperties,
  boundedNames,
  collection,
  homeProperties,
  isNamed,
  propertiesRow,
  type Wanted,
  wantedIn
} from "./properties.ts"
import { childrenOf, echoOf, type Element, tag } from "./xml.ts"

const collectionRow = Effect.fnUntraced(function* (kind: Collection, wanted: Wanted) {
  const device = yield* Syncer
  const { accountId, email } = device
  switch (kind) {
    case "root":
      return propertiesRow(`${DAV_ROOT}/`, collection(device, "Mob"), wanted)
    case "principal":
      return propertiesRow(principalPath(accountId), collection(device, email, tag("d:principal")), wanted)
    case "home": {
      const own = isNamed(wanted, "cs:me-card") ? yield* inBook(ownFileName) : undefined
      return propertiesRow(homePath(accountId), homeProperties(device, own), wanted)
    }
    case "book":
      return propertiesRow(bookPath(accountId), bookProperties(device, yield* inBook(currentMark)), wanted)
  }
})

export const propfind = Effect.fnUntraced(function* (place: Place, request: Element | undefined) {
  if (request && request.name !== "d:propfind") return yield* malformed("A PROPFIND takes a propfind element.")
  const wanted = yield* wantedIn(request)
  if (place.kind === "card") {
    const found = [...(yield* inBook(entriesAt([fileKey(place.fileName)]))).values()]
    if (found.length === 0) return yield* new Refused({ reason: "missing" })
    return yield* multistatusOf(cardRows(yield* mentionsOf(found), wanted))
  }
  const own = yield* collectionRow(place.kind, wanted)
  // Any other depth counts as 1, since no client needs the cards from above the book.
  if ((yield* HttpServerRequest).headers.depth === "0") return multistatus(own)
  if (place.kind !== "book") return multistatus(own, place.kind === "home" ? yield* collectionRow("book", wanted) : "")
  const { entries } = yield* inBook(changesSince(undefined))
  return yield* multistatusOf(cardRows(yield* mentionsOf(entries), wanted), { first: own })
})

/** Mob keeps no property that a client sets. Even the own card is the one that the user has named in Mob. */
export const proppatch = Effect.fnUntraced(function* (path: string, request: Element | undefined) {
  if (request?.name !== "d:propertyupdate") return yield* malformed("A PROPPATCH takes a propertyupdate element.")
  const named = request.children.flatMap((change) => childrenOf(change, "d:prop")).flatMap(({ children }) => children)
  return multistatus(row(path, propstat(403, (yield* boundedNames(named)).map(echoOf))))
})
