import * as Args from "@effect/cli/Args"
import * as Command from "@effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { counted } from "../../domain/text.ts"
import { backUp } from "../../layers/sqlite/backup.ts"
import { onDemand } from "../../services/on-demand.ts"
import { CommandFailed, UsageError } from "../failures/failure.ts"
import { namingStorage, requireData, type Storage } from "../failures/storage-failure.ts"
import { absolutePath, storage } from "../parsing/options.ts"

const folder = Args.text({ name: "dir" }).pipe(Args.withDescription("A new or empty folder for the copy."))

const hosting = onDemand(() => import("../../layers/postgres/moving/move-out.ts"))

const copy = Effect.fnUntraced(function* ({ dataDir, databaseUrl }: Storage, target: string) {
  return yield* databaseUrl === undefined ? backUp(dataDir, target) : (yield* hosting).moveOut(databaseUrl, target)
})

export const backupCommand = Command.make(
  "backup",
  { folder, ...storage },
  Effect.fnUntraced(function* ({ folder, ...where }) {
    if (folder === "") return yield* new UsageError({ message: "mob backup needs DIR, and it was empty." })
    const target = absolutePath(folder)
    yield* requireData(where)
    const { copied, gaps, mended } = yield* Effect.catchTag(copy(where, target), "StorageError", (error) => {
      const { reason } = error
      if (where.databaseUrl && reason !== "full" && reason !== "unavailable")
        return Effect.fail(namingStorage(where)(error))
      const problem = reason === "full" ? "the disk is full" : "the folder cannot be written"
      return new CommandFailed({ message: `No backup was made in ${target}: ${problem}.` })
    })
    for (const path of mended)
      yield* Console.error(`${path} is damaged, but all its records are in this backup. Run mob check --repair.`)
    const done = `Backed up ${counted(copied, "account")} to ${target}.`
    if (gaps.length > 0) return yield* new CommandFailed({ message: [done, ...gaps].join("\n") })
    yield* Console.log(`${done} To serve the copy, give that folder as --data-dir.`)
  })
).pipe(
  Command.withDescription("Copy the whole data folder, or write a database as one. It is safe while the server runs.")
)
