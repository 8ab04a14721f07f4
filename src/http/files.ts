import * as HttpRouter from "@effect/platform/HttpRouter"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { readCalendarFileName } from "../domain/access/calendar-link.ts"
import { InvalidInput, NotFound, quote } from "../domain/errors.ts"
import { DATE_ORDERS } from "../formats/dates.ts"
import { EXPORT_FORMATS, Exporter, type ExportFile, type ExportFormat } from "../services/crm/export/exporter.ts"
import { Author } from "../services/crm/history/author.ts"
import { Importer } from "../services/crm/import/importer.ts"
import { MOST_FILE_BYTES } from "../services/crm/import/reading.ts"
import { Settings } from "../services/crm/records/settings.ts"
import { downloadPath, Downloads } from "../services/downloads.ts"
import { endOf, accessEnded, CurrentPass, type Pass } from "../services/pass.ts"
import { bytesOf } from "../services/spool.ts"
import type { Principal } from "../services/system/oauth/grants.ts"
import { RateLimits } from "../services/system/rate-limits.ts"
import { isSameSecret } from "../services/system/secrets.ts"
import { Sessions } from "../services/system/sessions/sessions.ts"
import { asBearer, refuseReader } from "./bearer.ts"
import { readBody, readQuery } from "./body.ts"
import { json } from "./responses.ts"

/** It breaks off if the pass ends, so that nobody takes a part for the whole. */
const fileResponse = ({ contentType, name, ...content }: ExportFile, pass: Pass) =>
  HttpServerResponse.stream(Stream.interruptWhen(bytesOf(content), Effect.flatMap(endOf(pass), accessEnded)), {
    contentType,
    headers: { "content-disposition": `attachment; filename="${name}"` }
  })

/** Streams a CRM's export as a download. */
export const exportResponse = (crmId: string, format: ExportFormat) =>
  Effect.flatMap(Sessions, ({ use }) =>
    use(
      crmId,
      Effect.flatMap(Exporter, ({ exportFile }) => exportFile(format))
    )
  ).pipe(Effect.zipWith(CurrentPass, fileResponse))

/** An absent or empty parameter gives nothing. */
const choiceIn = <const Choice extends string>(
  query: URLSearchParams,
  name: string,
  choices: ReadonlyArray<Choice>
) => {
  const given = query.get(name) ?? ""
  const choice = choices.find((option) => option === given.toLowerCase())
  return choice !== undefined || given === ""
    ? Effect.succeed(choice)
    : Effect.fail(new InvalidInput({ message: `${name} must be one of ${choices.join(", ")}, not ${quote(given)}.` }))
}

/** A misspelt `dry_run` must not become a real import. */
const queryOf = (...names: ReadonlyArray<string>) =>
  Effect.tap(readQuery, (query) => {
    const unknown = [...query.keys()].find((name) => !names.includes(name))
    return unknown === undefined
      ? Effect.void
      : new InvalidInput({
          message: `There is no parameter ${quote(unknown)}. The parameters are: ${names.join(", ")}.`
        })
  })

/** An import or export costs as much here as it does through a tool, so it counts as a call. */
export const countCall = (crmId: string) => Effect.flatMap(RateLimits, ({ take }) => take("toolCall", crmId))

const importRoute = Effect.fnUntraced(function* ({ crmId, isReadOnly, app }: Principal) {
  yield* countCall(crmId)
  if (isReadOnly) return yield* refuseReader("An import writes, and this connection is read-only.")
  const query = yield* queryOf("dry_run", "date_order", "encoding")
  const dryRun = yield* choiceIn(query, "dry_run", ["true", "1", "yes", "false", "0", "no"])
  const options = {
    dry_run: /true|1|yes/.test(dryRun ?? ""),
    date_order: yield* choiceIn(query, "date_order", DATE_ORDERS),
    encoding: query.get("encoding") || undefined
  }
  const file = yield* readBody(MOST_FILE_BYTES)
  return json(
    yield* (yield* Sessions).use(
      crmId,
      Effect.flatMap(Importer, ({ importFile }) => Effect.provideService(importFile(file, options), Author, app))
    )
  )
})

const exportRoute = Effect.fnUntraced(function* ({ crmId }: Principal) {
  yield* countCall(crmId)
  return yield* exportResponse(crmId, (yield* choiceIn(yield* queryOf("format"), "format", EXPORT_FORMATS)) ?? "json")
})

const downloadRoute = Effect.gen(function* () {
  const { secret = "" } = yield* HttpRouter.params
  const download = yield* (yield* Downloads).find(secret)
  if (download === undefined) return yield* new NotFound({ message: "This download link has expired. Export again." })
  return fileResponse(download.file, download.pass)
})

/** A wrong secret and an unknown account get the same answer. */
const noSuchCalendar = () => new NotFound({ message: "There is no such calendar. The link may have been reset." })

const calendarRoute = Effect.gen(function* () {
  const link = readCalendarFileName((yield* HttpRouter.params).name ?? "")
  if (link === undefined) return yield* noSuchCalendar()
  const secret = yield* (yield* Sessions).use(
    link.crmId,
    Effect.flatMap(Settings, ({ calendarSecret }) => calendarSecret)
  )
  return yield* isSameSecret(secret, link.secret) ? exportResponse(link.crmId, "ics") : noSuchCalendar()
}).pipe(Effect.catchTag("NotFound", noSuchCalendar))

export const fileRoutes = HttpRouter.empty.pipe(
  HttpRouter.post("/import", asBearer(importRoute)),
  HttpRouter.get("/export", asBearer(exportRoute)),
  HttpRouter.get(downloadPath(":secret"), downloadRoute),
  HttpRouter.get("/calendar/:name", calendarRoute)
)
