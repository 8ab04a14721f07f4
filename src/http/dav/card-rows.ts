import * as Effect from "effect/Effect"
import { chunksOf, giveWayInTime } from "../../services/chunks.ts"
import { cardsAt } from "../../services/crm/sync/address-book.ts"
import type { Entry } from "../../services/crm/sync/entries.ts"
import { missingRow } from "./answers.ts"
import { inBook, Syncer } from "./device.ts"
import { bookPath } from "./paths.ts"
import { cardProperties, isNamed, propertiesRow, type Wanted } from "./properties.ts"

/** A card that an answer speaks of. One that is not in the book has no entry, or one without an ETag. */
export interface Mention {
  readonly path: string
  readonly entry?: Entry
}

export const mentionsOf = (entries: ReadonlyArray<Entry>) =>
  Effect.map(Syncer, ({ accountId }) =>
    entries.map((entry): Mention => ({ path: bookPath(accountId) + entry.file_name, entry }))
  )

/** A statement's worth of cards at a time, each read in a transaction of its own, so that a slow client holds up nobody. */
export const withTexts = (mentions: ReadonlyArray<Mention>) =>
  [...chunksOf(mentions, ({ entry }) => entry?.size ?? 0)].map((chunk) =>
    Effect.map(inBook(cardsAt(chunk.flatMap(({ entry }) => entry?.file_key ?? []))), (served) =>
      chunk.map(({ path, entry }) => ({ path, entry: served.get(entry?.file_key ?? "") }))
    )
  )

const rowsOf = (mentions: ReadonlyArray<Mention>, wanted: Wanted) =>
  Effect.map(Effect.zipLeft(Syncer, giveWayInTime), (device) =>
    mentions
      .map(({ path, entry }) =>
        entry?.etag ? propertiesRow(path, cardProperties(device, entry), wanted) : missingRow(path)
      )
      .join("")
  )

/** The rows of these cards, in pieces. No card's text is read unless it is wanted. */
export const cardRows = (mentions: ReadonlyArray<Mention>, wanted: Wanted) =>
  isNamed(wanted, "card:address-data")
    ? withTexts(mentions).map(Effect.flatMap((chunk) => rowsOf(chunk, wanted)))
    : [...chunksOf(mentions, () => 0)].map((chunk) => rowsOf(chunk, wanted))
