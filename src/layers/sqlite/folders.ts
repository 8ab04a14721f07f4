import * as Effect from "effect/Effect"
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync } from "node:fs"
import { dirname } from "node:path"
import { typingStorageErrors } from "./failures.ts"

const makeEachLevel = (path: string) => {
  if (existsSync(path)) return
  if (dirname(path) !== path) makeEachLevel(dirname(path))
  try {
    mkdirSync(path, { mode: 0o700 })
  } catch (error) {
    // Another process may have made it in the same moment.
    if (!existsSync(path)) throw error
  }
}

/** A private folder, with those above it. Node's own `recursive` spins for ever on a file system such as /proc. */
export const makeFolder = (path: string) => typingStorageErrors(Effect.sync(() => makeEachLevel(path)))

/** Makes the names in a folder survive a power cut. Not every platform or file system can. */
export const flushFolder = (path: string) =>
  Effect.acquireUseRelease(
    Effect.try(() => openSync(path, "r")),
    (descriptor) => Effect.try(() => fsyncSync(descriptor)),
    (descriptor) => Effect.sync(() => closeSync(descriptor))
  ).pipe(Effect.ignore)
