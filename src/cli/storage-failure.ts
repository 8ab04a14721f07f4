import { StorageError } from "../domain/errors.ts"
import { systemFile } from "../layers/data-folder.ts"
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
