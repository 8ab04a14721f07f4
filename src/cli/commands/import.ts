import * as Args from "@effect/cli/Args"
import * as Command from "@effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { createReadStream } from "node:fs"
import { readFile, stat } from "node:fs/promises"
import { text } from "node:stream/consumers"
import { DATE_ORDERS } from "../../formats/dates.ts"
import { beginsAsMobDocument } from "../../formats/json/mob.ts"
import { Importer, type ImportReport } from "../../services/crm/import/importer.ts"
import { fileTooLarge, MOST_FILE_BYTES } from "../../services/crm/import/reading.ts"
import { CommandFailed } from "../failures/failure.ts"
import { fileProblem } from "../failures/file-problem.ts"
import { withLocalCrm } from "../local.ts"
import { account, flag, readOnly, storage } from "../parsing/options.ts"
import { withProgressBar } from "../terminal/progress-bar.ts"
import { printableLine } from "../terminal/terminal-text.ts"

const settings = {
  path: Args.text({ name: "file" }).pipe(
    Args.withDescription("vCard, CSV, Excel, LDIF, a JSON export from Mob or Monica, or a zip of them.")
  ),
  dry_run: flag.switch("dry-run", "Report what would happen, and change nothing."),
  date_order: flag.choice("date-order", DATE_ORDERS, "Whether the day or the month comes first in 03/04/1990."),
  encoding: flag.text("encoding", "The code page of a file that is not Unicode, such as windows-1251.", "NAME"),
  json: flag.switch("json", "Print the report as JSON."),
  account,
  ...storage,
  readOnly
}

const contentOf = Effect.fnUntraced(function* (path: string) {
  const attempt = <A>(read: () => Promise<A>) => Effect.mapError(Effect.tryPromise(read), fileProblem(`read ${path}`))
  const { size } = yield* attempt(() => stat(path))
  const head = () => text(createReadStream(path, { end: 100 }))
  if (size > MOST_FILE_BYTES && !beginsAsMobDocument(yield* attempt(head))) return yield* fileTooLarge()
  return yield* attempt(() => readFile(path))
})

const inWords = ({ import_id, format, created, updated, unchanged, skipped, warnings }: ImportReport) =>
  [
    `${import_id ? "Imported" : "Dry run of"} ${format}: ${created} created, ${updated} updated, ${unchanged} unchanged, ${skipped.length} skipped.`,
    ...skipped.map(({ position, reason }) => `Skipped record ${position}: ${reason}`),
    ...warnings.map((warning) => `Warning: ${warning}`),
    import_id ? `To take it back, ask your assistant to undo the import ${import_id}.` : "Nothing was changed."
  ]
    .map(printableLine)
    .join("\n")

export const importCommand = Command.make(
  "import",
  settings,
  Effect.fnUntraced(function* ({ path, json, dry_run, date_order, encoding, ...local }) {
    if (local.readOnly && !dry_run)
      return yield* new CommandFailed({
        message: "An import writes, and --read-only is on. Overrule it with --read-only=false."
      })
    const file = yield* contentOf(path)
    const isUnlimited = beginsAsMobDocument(file.toString("latin1", 0, 100))
    const work = Effect.flatMap(Importer, ({ importFile }) =>
      importFile(file, { dry_run, date_order, encoding, isUnlimited })
    )
    const report = yield* withLocalCrm({ ...local, command: "import" }, withProgressBar(work))
    yield* Console.log(json ? JSON.stringify(report) : inWords(report))
  })
).pipe(Command.withDescription("Import contacts from a file."))
