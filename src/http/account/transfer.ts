import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import type { Account } from "../../domain/access/account.ts"
import { InvalidInput } from "../../domain/errors.ts"
import { DATE_ORDERS } from "../../formats/dates.ts"
import { EXPORT_FORMATS } from "../../services/crm/export/exporter.ts"
import { Importer, type ImportOptions } from "../../services/crm/import/importer.ts"
import { type Upload, Uploads } from "../../services/system/accounts/uploads.ts"
import { readQuery } from "../body.ts"
import { countCall, exportResponse } from "../files.ts"
import { showForm } from "../pages/forms.ts"
import type { PageHandler } from "../pages/page.ts"
import { ensureWritable, inCrm, writeCrm } from "./crm.ts"
import { accountForm, showFailure } from "./overview.ts"
import { readUploadedFile } from "./upload.ts"
import { type Answers, dateOrderPage, encodingPage, importedPage, previewPage } from "./views/import.ts"
import { backToAccount, whenSignedIn } from "./visitor.ts"

const runImport = (account: Account, { bytes }: Upload, options: ImportOptions) =>
  Effect.zipRight(
    countCall(account.id),
    inCrm(
      account,
      Effect.flatMap(Importer, ({ importFile }) => importFile(bytes, options))
    )
  )

const preview = (account: Account, upload: Upload, answers: Answers = {}) =>
  runImport(account, upload, { dry_run: true, ...answers }).pipe(
    Effect.map((report) => previewPage(upload, report, answers)),
    Effect.catchTag("InvalidInput", (error) => {
      if (error.encodingInDoubt) return Effect.succeed(encodingPage(upload, error.encodingInDoubt, answers))
      return error.dateInDoubt === undefined ? error : Effect.succeed(dateOrderPage(upload, error.dateInDoubt, answers))
    }),
    Effect.flatMap((view) => showForm(view))
  )

const receive = Effect.fnUntraced(function* (account: Account) {
  yield* ensureWritable
  const { name, bytes } = yield* readUploadedFile
  return yield* preview(account, yield* inCrm(account, (yield* Uploads).hold(account.id, name, bytes)))
})

/** A form about the waiting file. Once that is imported, any of them shows its report again. */
const uploadForm = <R>(act: (account: Account, upload: Upload, answers: Answers) => PageHandler<R>) =>
  accountForm(
    "import",
    Effect.fnUntraced(function* (account, form) {
      const answers = {
        date_order: DATE_ORDERS.find((order) => order === form.get("date_order")),
        encoding: form.get("encoding") || undefined
      }
      return yield* (yield* Uploads).use(account.id, form.get("upload") ?? "", (upload) =>
        Effect.gen(function* () {
          return yield* upload.report ? showForm(importedPage(upload, upload.report)) : act(account, upload, answers)
        })
      )
    })
  )

const commit = Effect.fnUntraced(function* (account: Account, upload: Upload, answers: Answers) {
  const report = yield* runImport(account, upload, answers)
  yield* (yield* Uploads).finish(upload, report)
  return yield* showForm(importedPage(upload, report))
})

const discard = (account: Account) => Effect.flatMap(Uploads, ({ drop }) => drop(account.id))

const undo = Effect.fnUntraced(function* (account: Account, form: URLSearchParams) {
  yield* writeCrm(
    account,
    Effect.flatMap(Importer, (importer) => importer.undo(form.get("import_id") ?? ""))
  )
  yield* discard(account)
  return backToAccount("undone")
})

const download = Effect.fnUntraced(function* (account: Account) {
  const asked = (yield* readQuery).get("format") ?? "json"
  const format = EXPORT_FORMATS.find((known) => known === asked)
  if (format === undefined) return yield* new InvalidInput({ message: "Choose one of these formats." })
  yield* countCall(account.id)
  return yield* exportResponse(account.id, format)
})

export const transferRoutes = HttpRouter.empty.pipe(
  HttpRouter.post(
    "/account/import",
    whenSignedIn((account) => Effect.catchAll(receive(account), showFailure(account, "import")))
  ),
  HttpRouter.post("/account/import/preview", uploadForm(preview)),
  HttpRouter.post("/account/import/commit", uploadForm(commit)),
  HttpRouter.post(
    "/account/import/cancel",
    uploadForm((account) => Effect.as(discard(account), backToAccount("cancelled")))
  ),
  HttpRouter.post("/account/import/undo", accountForm("import", undo)),
  HttpRouter.get(
    "/account/export",
    whenSignedIn((account) => Effect.catchAll(download(account), showFailure(account, "export")))
  )
)
