import * as Effect from "effect/Effect"
import { fileKey } from "../../domain/records/synced-card.ts"
import { type Lines, linesOf } from "../../formats/vcard/synced/text.ts"
import { giveWayInTime, inChunks } from "../../services/chunks.ts"
import { changesSince, entriesAt } from "../../services/crm/sync/address-book.ts"
import { malformed } from "../body.ts"
import { cutShortRow, davError, multistatusOf } from "./answers.ts"
import { cardRows, type Mention, mentionsOf, withTexts } from "./card-rows.ts"
import { inBook, Syncer } from "./device.ts"
import { cardTest, flawOf } from "./filter.ts"
import { bookPath, type Place, placeAt } from "./paths.ts"
import { markIn, tokenOf, wantedIn } from "./properties.ts"
import { childOf, childrenOf, type Element, tag } from "./xml.ts"

const limitIn = (request: Element, prefix: "d" | "card") => {
  const text = childOf(childOf(request, `${prefix}:limit`), `${prefix}:nresults`)?.text.trim()
  if (text === undefined) return Effect.succeed(Infinity)
  return /^\d+$/.test(text) ? Effect.succeed(Number(text)) : malformed("nresults must be a whole number.")
}

/** Each row has its href as the client spelled it. */
const multiget = Effect.fnUntraced(function* (request: Element) {
  const { accountId } = yield* Syncer
  const wanted = yield* wantedIn(request)
  const paths = new Set(childrenOf(request, "d:href").map(({ text }) => text.trim()))
  const mentions = yield* inChunks(paths, (some) => {
    const asked = some.map((path) => {
      const place = placeAt(/^(https?:)?\//i.test(path) ? path : bookPath(accountId) + path, accountId)
      return { path, key: place?.kind === "card" ? fileKey(place.fileName) : "" }
    })
    return Effect.map(inBook(entriesAt(asked.map(({ key }) => key))), (entries) =>
      asked.map(({ path, key }): Mention => ({ path, entry: entries.get(key) }))
    )
  })
  return yield* multistatusOf(cardRows(mentions.flat(), wanted))
})

const syncCollection = Effect.fnUntraced(function* (request: Element) {
  const wanted = yield* wantedIn(request)
  const token = childOf(request, "d:sync-token")?.text.trim()
  const since = token ? markIn(token) : undefined
  const { entries, isCutShort, mark } = yield* inBook(changesSince(since, yield* limitIn(request, "d")))
  const last = (isCutShort ? cutShortRow(bookPath((yield* Syncer).accountId)) : "") + tag("d:sync-token", tokenOf(mark))
  return yield* multistatusOf(cardRows(yield* mentionsOf(entries), wanted), { last })
})

const matching = Effect.fnUntraced(function* (mentions: ReadonlyArray<Mention>, isMatch: (lines: Lines) => boolean) {
  const paths = new Set<string>()
  for (const reading of withTexts(mentions)) {
    for (const { path, entry } of yield* reading) {
      if (entry && isMatch(linesOf(entry.text))) paths.add(path)
      yield* giveWayInTime
    }
  }
  return mentions.filter(({ path }) => paths.has(path))
})

const query = Effect.fnUntraced(function* (request: Element, place: Place) {
  const filter = childOf(request, "card:filter")
  const flaw = flawOf(filter)
  if (flaw) return davError(403, tag(flaw))
  const [wanted, limit] = [yield* wantedIn(request), yield* limitIn(request, "card")]
  const entries =
    place.kind === "card"
      ? [...(yield* inBook(entriesAt([fileKey(place.fileName)]))).values()]
      : (yield* inBook(changesSince(undefined))).entries
  const all = yield* mentionsOf(entries)
  const matches = filter?.children.length ? yield* matching(all, cardTest(filter)) : all
  const last = matches.splice(limit).length > 0 ? cutShortRow(bookPath((yield* Syncer).accountId)) : ""
  return yield* multistatusOf(cardRows(matches, wanted), { last })
})

export const report = Effect.fnUntraced(function* (place: Place, request: Element | undefined) {
  if (request === undefined) return yield* malformed("A REPORT needs a body.")
  const isOfCards = place.kind === "book" || place.kind === "card"
  if (isOfCards && request.name === "card:addressbook-multiget") return yield* multiget(request)
  if (isOfCards && request.name === "card:addressbook-query") return yield* query(request, place)
  if (place.kind === "book" && request.name === "d:sync-collection") return yield* syncCollection(request)
  return davError(403, tag("d:supported-report"))
})
