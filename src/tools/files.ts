import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { refuse } from "../domain/errors.ts"
import { hinted, Label, oneOf, withDefault } from "../domain/schema/fields.ts"
import { withTraits } from "../domain/schema/shape.ts"
import { DATE_ORDERS } from "../formats/dates.ts"
import { objectIn } from "../formats/json/values.ts"
import { EXPORT_FORMATS, Exporter, type ExportFile, type ExportFormat } from "../services/crm/export/exporter.ts"
import { Importer } from "../services/crm/import/importer.ts"
import { Downloads } from "../services/downloads.ts"
import { textOf } from "../services/spool.ts"
import { Caller } from "./framework/caller.ts"
import { RESULT_LIMIT } from "./framework/present.ts"
import { defineTool } from "./framework/tool.ts"

/** Only the size of a request limits it. */
const FileContent = withTraits(Schema.String, { limit: Infinity, isProse: true })

const fromBase64 = (text: string) => {
  const digits = text.replace(/^\s*data:[^,]*,|\s+/g, "")
  return /^[\w+/-]+={0,2}$/.test(digits)
    ? Effect.succeed(Buffer.from(digits, "base64"))
    : refuse("content_base64 is not base64. Send the file's text as content instead.")
}

export const dataImport = defineTool({
  name: "data_import",
  title: "Import a file",
  description:
    "Imports vCard, CSV, xlsx, LDIF, zip, or Monica's or Mob's JSON. Known people only get gaps filled, so repeating is safe. For a large file the user runs mob import or opens /account.",
  tags: ["data"],
  isJob: true,
  access: "edit",
  input: Schema.Struct({
    content: Schema.optional(hinted(FileContent, "The file's text")),
    content_base64: Schema.optional(FileContent),
    dry_run: Schema.optional(Schema.Boolean),
    date_order: Schema.optional(hinted(oneOf(...DATE_ORDERS), "For dates such as 03/04/1990")),
    encoding: Schema.optional(hinted(Label, "Of content_base64, such as windows-1251")),
    undo: Schema.optional(hinted(Label, "An import_id to take back"))
  }),
  handler: {
    inTwoSteps: Effect.fnUntraced(function* ({ content, content_base64, undo, ...options }) {
      const importer = yield* Importer
      if ([content, content_base64, undo].filter((given) => given !== undefined).length !== 1) {
        return yield* refuse("Send exactly one of content, content_base64 and undo.")
      }
      if (undo !== undefined) {
        return options.dry_run ? yield* refuse("undo has no dry_run. Send undo alone.") : importer.undo(undo)
      }
      // Text has been decoded already.
      return yield* content_base64 === undefined
        ? importer.read(Buffer.from(content ?? ""), { ...options, encoding: undefined })
        : importer.read(yield* fromBase64(content_base64), options)
    })
  }
})

/** A character takes at most three bytes, so a larger file cannot fit a result. */
const MOST_INLINE_BYTES = 3 * RESULT_LIMIT

const fits = (result: object) => JSON.stringify(result).length <= RESULT_LIMIT

const inlineResult = (format: ExportFormat, content: string) => {
  const result = format === "json" ? objectIn(JSON.parse(content)) : { format, content }
  return fits(result) ? result : undefined
}

const handOver = Effect.fnUntraced(function* (file: ExportFile) {
  const { crmId, baseUrl } = yield* Caller
  const downloads = yield* Downloads
  const place = baseUrl === undefined ? yield* downloads.save(file) : yield* downloads.offer(crmId, baseUrl, file)
  return { size_bytes: file.byteLength, ...place }
})

export const dataExport = defineTool({
  name: "data_export",
  title: "Export",
  description:
    "json holds everything and restores whole; vcard and csv hold the contacts; ics holds birthdays, reminders and tasks. A large export gives a download_url (15 minutes) or a path to pass to the user.",
  tags: ["data"],
  isJob: true,
  access: "read",
  isVerbatim: true,
  input: Schema.Struct({ format: withDefault(oneOf(...EXPORT_FORMATS), "json") }),
  handler: Effect.fnUntraced(function* ({ format }) {
    const exporter = yield* Exporter
    const file = yield* exporter.exportFile(format)
    // The model reads a result, so that never has a photo's bytes.
    const content = file.hasPhotos
      ? yield* exporter.textWithoutPhotos(format, RESULT_LIMIT)
      : file.byteLength <= MOST_INLINE_BYTES
        ? yield* textOf(file)
        : undefined
    const inline = content === undefined ? undefined : inlineResult(format, content)
    if (inline && !file.hasPhotos) return inline
    const whole = yield* handOver(file)
    const both = inline && { ...inline, with_photos: whole }
    return both && fits(both) ? both : { format, ...whole }
  })
})
