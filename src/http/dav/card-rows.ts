import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { chunksOf, giveWayInTime } from "../../services/chunks.ts"
import { cardsAt, type Served } from "../../services/crm/sync/address-book.ts"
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

/** Each statement's worth of cards with their texts, read in a transaction of its own: a slow client holds up nobody. */
export const withTexts = (mentions: ReadonlyArray<Mention>) =>
  Stream.fromIterable(chunksOf(mentions, ({ entry }) => entry?.size ?? 0)).pipe(
    Stream.rechunk(1),
    Stream.mapEffect((chunk) =>
      Effect.map(inBook(cardsAt(chunk.flatMap(({ entry }) => entry?.file_key ?? []))), (served) =>
        chunk.map(({ path, entry }): Mention & { readonly entry?: Served } => ({
          path,
          entry: served.get(entry?.file_key ?? "")
        }))
      )
    )
  )

export const rowsOf = (mentions: ReadonlyArray<Mention>, wanted: Wanted) =>
  Effect.map(Effect.zipLeft(Syncer, giveWayInTime), (device) =>
    mentions
      .map(({ path, entry }) =>
        entry?.etag ? propertiesRow(path, cardProperties(device, entry), wanted) : missingRow(path)
      )
      .join("")
  )

/** No card's text is read unless it is wanted. */
export const cardRows = (mentions: ReadonlyArray<Mention>, wanted: Wanted) => {
  const asRows = Stream.mapEffect((chunk: ReadonlyArray<Mention>) => rowsOf(chunk, wanted))
  return isNamed(wanted, "card:address-data")
    ? asRows(withTexts(mentions))
    : asRows(Stream.rechunk(Stream.fromIterable(chunksOf(mentions, () => 0)), 1))
}
