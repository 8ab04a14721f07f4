import * as Effect from "effect/Effect"
import { existsSync } from "node:fs"
import { StorageError } from "../../domain/errors.ts"
import { systemFile } from "../../layers/sqlite/data-folder.ts"
import { CommandFailed } from "./failure.ts"

/** An operator can act on a storage failure only if they know which file it is. Other failures pass unchanged. */
export const namingFile =
  (path: string) =>
  <E>(error: E) =>
    error instanceof StorageError ? new CommandFailed({ message: `${path}: ${error.message}` }) : error

/** For a failure to open a data folder, which is either the folder's or its system database's. */
export const namingDataFolder =
  (dataDir: string) =>
  <E>(error: E) =>
    error instanceof StorageError && error.reason === "unavailable"
      ? new CommandFailed({
          message: `Mob cannot write to the data folder ${dataDir}. Check its permissions, or choose another with --data-dir.`
        })
      : namingFile(systemFile(dataDir))(error)

export const hasData = (dataDir: string) => existsSync(systemFile(dataDir))

/** For commands that only make sense on existing data, and must not leave a new data folder at a mistyped path. */
export const requireData = (dataDir: string) =>
  Effect.suspend(() =>
    hasData(dataDir)
      ? Effect.void
      : new CommandFailed({ message: `Mob finds no data in ${dataDir}. Name the data folder with --data-dir.` })
  )
