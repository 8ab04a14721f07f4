import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { Photo } from "../../../domain/records/photo.ts"
import type { CrmDatabase } from "../../database.ts"
import { type Spool, spool } from "../../spool.ts"
import { stagedProgress } from "../../stages.ts"
import { Settings } from "../records/settings.ts"
import type { Journal } from "../store/journal.ts"
import { tableOf } from "../store/table.ts"
import { Transactions } from "../store/transactions.ts"
import { calendarDocument, csvDocument, jsonDocument, vcardDocument } from "./documents.ts"

export const EXPORT_FORMATS = ["json", "vcard", "csv", "ics"] as const
export type ExportFormat = (typeof EXPORT_FORMATS)[number]

const FORMATS = {
  json: { document: jsonDocument, takesPhotos: true, extension: "json", mediaType: "application/json" },
  vcard: { document: vcardDocument, takesPhotos: true, extension: "vcf", mediaType: "text/vcard" },
  csv: { document: () => csvDocument, takesPhotos: false, extension: "csv", mediaType: "text/csv" },
  ics: { document: () => calendarDocument, takesPhotos: false, extension: "ics", mediaType: "text/calendar" }
}

export interface ExportFile extends Spool {
  readonly name: string
  readonly contentType: string
}

export class Exporter extends Effect.Service<Exporter>()("Exporter", {
  effect: Effect.gen(function* () {
    const context = yield* Effect.context<CrmDatabase | Journal | Settings>()
    const settings = yield* Settings
    const transactions = yield* Transactions
    const photos = yield* tableOf(Photo)

    return {
      /**
       * The CRM as it is at one moment. The file no longer needs the database, so however slowly it is read, it holds
       * up none of the account's calls.
       */
      exportFile: Effect.fnUntraced(function* (format: ExportFormat) {
        const { document, takesPhotos, extension, mediaType } = FORMATS[format]
        const onProgress = (yield* stagedProgress)(0, 100, "Exporting")
        // The number of pieces is not known beforehand, so progress only ever nears its end.
        const pieces = Stream.mapEffect(Stream.zipWithIndex(document(true)), ([piece, index]) =>
          Effect.as(onProgress(index / (index + 100)), piece)
        )
        const [content, { today }, photoCount] = yield* transactions.read(
          Effect.all([Effect.provide(spool(pieces), context), settings.now, photos.count([])])
        )
        yield* onProgress(1)
        const file: ExportFile = {
          ...content,
          name: `mob-${today}.${extension}`,
          contentType: `${mediaType}; charset=utf-8`
        }
        return { ...file, hasPhotos: takesPhotos && photoCount > 0 }
      }),

      /** The text without the bytes of any photo, unless even that is longer than `mostLength`. */
      textWithoutPhotos: (format: ExportFormat, mostLength: number) => {
        const pieces: Stream.Stream<string, never, CrmDatabase | Journal | Settings> = FORMATS[format].document(false)
        const fits = (text: string) => text.length <= mostLength
        return Stream.runFoldWhile(pieces, "", fits, (text: string, piece) => text + piece).pipe(
          Effect.map((text) => (fits(text) ? text : undefined)),
          Effect.provide(context),
          transactions.read
        )
      }
    }
  })
}) {}
