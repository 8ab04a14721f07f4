import * as Args from "@effect/cli/Args"
import * as Command from "@effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { backUp } from "../../layers/sqlite/backup.ts"
import { CommandFailed, UsageError } from "../failures/failure.ts"
import { requireData } from "../failures/storage-failure.ts"
import { absolutePath, dataDir } from "../parsing/options.ts"

const folder = Args.text({ name: "dir" }).pipe(Args.withDescription("A new or empty folder for the copy."))

export const backupCommand = Command.make(
  "backup",
  { folder, dataDir },
  Effect.fnUntraced(function* ({ folder, dataDir }) {
    if (folder === "") return yield* new UsageError({ message: "mob backup needs DIR, and it was empty." })
    const target = absolutePath(folder)
    yield* requireData({ dataDir })
    const { copied, gaps, mended } = yield* Effect.catchTag(backUp(dataDir, target), "StorageError", ({ reason }) => {
      const problem = reason === "full" ? "the disk is full" : "the folder cannot be written"
      return new CommandFailed({ message: `No backup was made in ${target}: ${problem}.` })
    })
    for (const path of mended)
      yield* Console.error(`${path} is damaged, but all its records are in this backup. Run mob check --repair.`)
    const done = `Backed up ${copied} ${copied === 1 ? "account" : "accounts"} to ${target}.`
    if (gaps.length > 0) return yield* new CommandFailed({ message: [done, ...gaps].join("\n") })
    yield* Console.log(`${done} To serve the copy, give that folder as --data-dir.`)
  })
).pipe(Command.withDescription("Copy the whole data folder. It is safe while the server runs."))
