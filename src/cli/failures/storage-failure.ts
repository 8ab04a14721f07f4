import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import { existsSync } from "node:fs"
import { StorageError } from "../../domain/errors.ts"
import { accountFile, systemFile } from "../../layers/sqlite/data-folder.ts"
import type { ServerOptions } from "../../services/system/config.ts"
import { CommandFailed } from "./failure.ts"

export type Storage = Pick<ServerOptions, "dataDir"> & Partial<Pick<ServerOptions, "databaseUrl">>

/** Where the accounts are kept, in words that hold no password. */
export const placeOf = ({ dataDir, databaseUrl }: Storage) => {
  if (databaseUrl === undefined) return dataDir
  const { host, pathname, searchParams } = new URL(Redacted.value(databaseUrl))
  return `PostgreSQL at ${searchParams.get("host") ?? host}${pathname}`
}

/** An operator can act on a storage failure only if they know where it was. Other failures pass unchanged. */
export const namingStorage =
  (storage: Storage, accountId?: string) =>
  <E>(error: E) => {
    if (!(error instanceof StorageError)) return error
    const { dataDir, databaseUrl } = storage
    if (databaseUrl) return new CommandFailed({ message: `${placeOf(storage)}: ${error.message}` })
    if (accountId) return new CommandFailed({ message: `${accountFile(dataDir, accountId)}: ${error.message}` })
    return new CommandFailed({
      message:
        error.reason === "unavailable"
          ? `Mob cannot write to the data folder ${dataDir}. Check its permissions, or choose another with --data-dir.`
          : `${systemFile(dataDir)}: ${error.message}`
    })
  }

export const hasData = ({ dataDir, databaseUrl }: Storage) =>
  databaseUrl !== undefined || existsSync(systemFile(dataDir))

/** For commands that only make sense on existing data, and must not leave a new data folder at a mistyped path. */
export const requireData = (storage: Storage) =>
  Effect.suspend(() =>
    hasData(storage)
      ? Effect.void
      : new CommandFailed({ message: `Mob finds no data in ${storage.dataDir}. Name the data folder with --data-dir.` })
  )
