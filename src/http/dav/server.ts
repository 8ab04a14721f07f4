/** CardDAV (RFC 6352) with collection sync (RFC 6578), for one address book in each account. */
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { Refused } from "../../services/crm/sync/refused.ts"
import { MIB, readBody } from "../body.ts"
import { failureResponse } from "../responses.ts"
import { davError } from "./answers.ts"
import { get, put, remove } from "./cards.ts"
import { asDevice, Syncer } from "./device.ts"
import { bookPath, placeAt } from "./paths.ts"
import { propfind, proppatch } from "./propfind.ts"
import { report } from "./reports.ts"
import { href, readXml, tag } from "./xml.ts"

const ON_COLLECTIONS = "OPTIONS, PROPFIND, PROPPATCH, REPORT"
const ON_CARDS = `${ON_COLLECTIONS}, GET, HEAD, PUT, DELETE`
const RESHAPING = ["MOVE", "COPY", "DELETE", "PUT"]

/** Thunderbird names every card of the book in one multiget. */
const MOST_XML_BYTES = 16 * MIB

const xmlBody = (limit: number) => Effect.flatMap(readBody(limit), readXml)

const needing = (privilege: string, path: string) =>
  davError(403, tag("d:need-privileges", tag("d:resource", href(path) + tag("d:privilege", tag(privilege)))))

const refusalFor = Effect.fnUntraced(function* ({ reason, holder }: Refused) {
  const { headers } = yield* HttpServerRequest
  switch (reason) {
    case "missing":
      return HttpServerResponse.empty({ status: 404 })
    case "stale":
      return HttpServerResponse.empty({ status: 412 })
    case "superseded":
      return HttpServerResponse.empty({ status: 409 })
    case "uid taken":
      return davError(409, tag("card:no-uid-conflict", href(bookPath((yield* Syncer).accountId) + holder)))
    case "no card":
      return davError(400, tag("card:valid-address-data"))
    case "too long":
      return davError(413, tag("card:max-resource-size"))
    case "unknown token":
      // Thunderbird starts afresh only after a 400.
      return davError(/thunderbird/i.test(headers["user-agent"] ?? "") ? 400 : 403, tag("d:valid-sync-token"))
  }
})

const dispatch = Effect.gen(function* () {
  const request = yield* HttpServerRequest
  const { accountId, isReadOnly } = yield* Syncer
  const method: string = request.method
  const path = request.url.replace(/\?.*/s, "")
  const place = placeAt(path, accountId, "latin1")
  if (method.startsWith("MK")) return needing("d:bind", path)
  if (place === undefined) return yield* new Refused({ reason: "missing" })
  if (method === "PROPFIND") return yield* propfind(place, yield* xmlBody(MIB))
  if (method === "PROPPATCH") return yield* proppatch(path, yield* xmlBody(MIB))
  if (method === "REPORT") return yield* report(place, yield* xmlBody(MOST_XML_BYTES))
  if (place.kind === "card") {
    if (method === "GET" || method === "HEAD") return yield* get(place.fileName)
    if (method === "PUT" && !isReadOnly) return yield* put(place.fileName)
    if (method === "DELETE" && !isReadOnly) return yield* remove(place.fileName)
  }
  if (RESHAPING.includes(method)) return needing("d:write", path)
  return HttpServerResponse.empty({
    status: 405,
    headers: { allow: place.kind === "card" ? ON_CARDS : ON_COLLECTIONS }
  })
}).pipe(Effect.catchTag("Refused", refusalFor))

const OPTIONS = HttpServerResponse.empty({ status: 200, headers: { allow: ON_CARDS } })

export const serveDav = Effect.flatMap(HttpServerRequest, ({ method }) =>
  method === "OPTIONS" ? OPTIONS : asDevice(dispatch)
).pipe(
  Effect.catchAll((failure) => failureResponse(failure)),
  // A proxy that changed a card's bytes would make its ETag untrue.
  Effect.map(HttpServerResponse.setHeaders({ dav: "1, 3, addressbook", "cache-control": "no-store, no-transform" }))
)
