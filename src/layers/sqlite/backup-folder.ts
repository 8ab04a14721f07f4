/** The folder that a backup from either engine is written to. */
import * as Effect from "effect/Effect"
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { Conflict } from "../../domain/errors.ts"
import { accountsFolder, prepareDataFolder, systemFile } from "./data-folder.ts"
import { typingStorageErrors } from "./failures.ts"
import { flushFolder, makeFolder } from "./folders.ts"

export interface BackedUp {
  /** How many accounts. */
  readonly copied: number
  /** A sentence for each account that is left out. */
  readonly gaps: ReadonlyArray<string>
  /** The damaged files whose records were all saved. */
  readonly mended: ReadonlyArray<string>
}

/** In a backup that lacks some accounts' files, the note that names them. */
const GAPS_FILE = "INCOMPLETE.txt"

/** Inside the target, which may be a disk of its own. Making it also keeps a second backup out. */
const stagingFolderIn = (target: string) =>
  Effect.acquireRelease(
    Effect.suspend(() => {
      if (!statSync(target).isDirectory() || readdirSync(target).some((name) => name !== "lost+found"))
        return new Conflict({
          message: `${target} is not an empty folder. Name a new one: a backup overwrites nothing.`
        })
      const staging = join(target, "unfinished")
      mkdirSync(staging, { mode: 0o700 })
      return Effect.succeed(staging)
    }),
    (staging) => Effect.sync(() => rmSync(staging, { recursive: true, force: true }))
  )

/** Makes a data folder of a new or empty one. The files take their places only once all are whole, the system database last. */
export const writeDataFolder = <E, R>(target: string, fill: (staging: string) => Effect.Effect<BackedUp, E, R>) =>
  Effect.gen(function* () {
    yield* makeFolder(target)
    const staging = yield* stagingFolderIn(target)
    yield* makeFolder(accountsFolder(staging))
    const result = yield* fill(staging)

    yield* flushFolder(accountsFolder(staging))
    yield* Effect.sync(() => {
      if (result.gaps.length > 0) writeFileSync(join(target, GAPS_FILE), `${result.gaps.join("\n")}\n`, { mode: 0o600 })
      renameSync(accountsFolder(staging), accountsFolder(target))
      renameSync(systemFile(staging), systemFile(target))
    })
    yield* prepareDataFolder(target)
    yield* flushFolder(target)
    return result
  }).pipe(Effect.scoped, typingStorageErrors)
