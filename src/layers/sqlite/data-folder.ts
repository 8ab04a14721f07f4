import * as Effect from "effect/Effect"
import { chmodSync, readdirSync, rmSync, statSync } from "node:fs"
import { join } from "node:path"
import { typingStorageErrors } from "./failures.ts"
import { makeFolder } from "./folders.ts"

export const accountsFolder = (dataDir: string) => join(dataDir, "accounts")

export const systemFile = (dataDir: string): string => join(dataDir, "system.db")

export const accountFile = (dataDir: string, accountId: string): string =>
  join(accountsFolder(dataDir), `${accountId}.db`)

/** Makes the folder if need be, and keeps other users of the machine out of it. */
export const prepareDataFolder = (dataDir: string) =>
  Effect.map(makeFolder(accountsFolder(dataDir)), () => {
    const { mode, uid } = statSync(dataDir)
    // A folder with the sticky bit is shared on purpose, as /tmp is, and is not Mob's to lock.
    if (uid === process.getuid?.() && (mode & 0o1000) === 0) chmodSync(dataDir, 0o700)
  }).pipe(typingStorageErrors)

/** The database, its journal, and the copies made before migrations. */
export const eraseAccountFiles = (dataDir: string, accountId: string) =>
  Effect.sync(() => {
    const folder = accountsFolder(dataDir)
    for (const name of readdirSync(folder))
      if (name.startsWith(`${accountId}.`)) rmSync(join(folder, name), { force: true })
  }).pipe(typingStorageErrors)
