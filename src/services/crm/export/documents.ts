/** The text of each export, in pieces. Each must be run inside one transaction. */
import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import * as Stream from "effect/Stream"
import { mapKinds } from "../../../domain/records/kinds.ts"
import { Photo } from "../../../domain/records/photo.ts"
import type { AnyKind, Values } from "../../../formats/fit.ts"
import { CALENDAR_END, CALENDAR_START, NO_EVENTS } from "../../../formats/icalendar.ts"
import { mobDocument } from "../../../formats/json/mob.ts"
import { writeVcard } from "../../../formats/vcard/write.ts"
import { currentInstant } from "../../clock.ts"
import type { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import type { Journal } from "../store/journal.ts"
import { pagesOf } from "../store/pages.ts"
import { calendarComponents } from "./calendar.ts"
import { cardPages } from "./cards.ts"
import { cardPagesWithPhotos, photoPages } from "./photos.ts"

const between = <R>(start: string, pieces: Iterable<Stream.Stream<string, never, R>>, end: string) =>
  Stream.flatten(Stream.fromIterable([Stream.succeed(start), ...pieces, Stream.succeed(end)]))

type Pages = Stream.Stream<ReadonlyArray<Values>, never, CrmDatabase | Journal>

const tableAsJson = (kind: AnyKind, pages: Pages) => {
  const lines = Stream.map(Stream.zipWithIndex(pages), ([page, index]) =>
    mobDocument.records(
      page.map(({ id, contact_name, ...fields }) => ({ id, ...fields })),
      index === 0
    )
  )
  return between(mobDocument.startList(kind), [lines], mobDocument.endList)
}

export const jsonDocument = (withPhotos: boolean) =>
  Stream.unwrap(
    Effect.gen(function* () {
      const start = mobDocument.start(yield* currentInstant, yield* (yield* Settings).get)
      const tables = mapKinds((kind) =>
        tableAsJson(kind, withPhotos && kind.table === Photo.table ? photoPages : pagesOf(kind))
      )
      return between(start, tables, mobDocument.end)
    })
  )

export const vcardDocument = (withPhotos: boolean) =>
  Stream.map(withPhotos ? cardPagesWithPhotos : cardPages, (cards) => cards.map(writeVcard).join(""))

/** The header depends on the widest card, so the cards are gone through twice. */
export const csvDocument = Stream.unwrap(
  Effect.gen(function* () {
    const { widened, writeCsvHeader, writeCsvRows } = yield* Effect.promise(
      () => import("../../../formats/csv/write.ts")
    )
    const widths = yield* Stream.runFold(cardPages, [1, 1], (known: ReadonlyArray<number>, cards) =>
      cards.reduce(widened, known)
    )
    return between(writeCsvHeader(widths), [Stream.map(cardPages, (cards) => writeCsvRows(widths, cards))], "")
  })
)

export const calendarDocument = between(
  CALENDAR_START,
  [
    Stream.orElseIfEmpty(
      Stream.filter(calendarComponents, (text) => text !== ""),
      () => NO_EVENTS
    )
  ],
  CALENDAR_END
)
