import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { pipeline } from "node:stream/promises"
import { EXPORT_FORMATS, Exporter } from "../../services/crm/export/exporter.ts"
import { writePrivateFile } from "../../services/private-file.ts"
import { bytesOf, type Spool } from "../../services/spool.ts"
import { fileProblem } from "../failures/file-problem.ts"
import { withLocalCrm } from "../local.ts"
import { account, flag, storage } from "../parsing/options.ts"
import { withProgressBar } from "../terminal/progress-bar.ts"

const settings = {
  format: flag.choice("format", EXPORT_FORMATS, "Default: json, which holds everything and restores whole."),
  out: flag.text("out", "The file to write. Default: standard output."),
  account,
  ...storage
}

const print = (content: Spool) =>
  Effect.tryPromise((signal) =>
    pipeline(Stream.toAsyncIterable(bytesOf(content)), process.stdout, { end: false, signal })
  )

export const exportCommand = Command.make(
  "export",
  settings,
  Effect.fnUntraced(function* ({ format = "json", out, ...local }) {
    const work = Effect.flatMap(Exporter, ({ exportFile }) => exportFile(format))
    const file = yield* withLocalCrm(local, withProgressBar(work))
    yield* Effect.mapError(out ? writePrivateFile(out, file) : print(file), fileProblem(`write ${out ?? "the export"}`))
  })
).pipe(Command.withDescription("Export the CRM."))
