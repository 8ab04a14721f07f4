import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { CrmDatabase } from "../../database.ts"
import { type Spool, spool } from "../../spool.ts"
import { stagedProgress } from "../../stages.ts"
import { Settings } from "../records/settings.ts"
import type { Journal } from "../store/journal.ts"
import { Transactions } from "../store/transactions.ts"
import { calendarDocument, csvDocument, jsonDocument, vcardDocument } from "./documents.ts"

export const EXPORT_FORMATS = ["json", "vcard", "csv", "ics"] as const
export type ExportFormat = (typeof EXPORT_FORMATS)[number]

const FORMATS = {
  json: { document: jsonDocument, extension: "json", mediaType: "application/json" },
  vcard: { document: vcardDocument, extension: "vcf", mediaType: "text/vcard" },
  csv: { document: csvDocument, extension: "csv", mediaType: "text/csv" },
  ics: { document: calendarDocument, extension: "ics", mediaType: "text/calendar" }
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

    return {
      /**
       * The CRM as it is at one moment. The file no longer needs the database, so however slowly it is read, it holds
       * up none of the account's calls.
       */
      exportFile: Effect.fnUntraced(function* (format: ExportFormat) {
        const { document, extension, mediaType } = FORMATS[format]
        const onProgress = (yield* stagedProgress)(0, 100, "Exporting")
        // The number of pieces is not known beforehand, so progress only ever nears its end.
        const pieces = Stream.mapEffect(Stream.zipWithIndex(document), ([piece, index]) =>
          Effect.as(onProgress(index / (index + 100)), piece)
        )
        const [content, { today }] = yield* transactions.read(
          Effect.all([Effect.provide(spool(pieces), context), settings.now])
        )
        yield* onProgress(1)
        const file: ExportFile = {
          ...content,
          name: `mob-${today}.${extension}`,
          contentType: `${mediaType}; charset=utf-8`
        }
        return file
      })
    }
  })
}) {}
