import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { writeFile } from "node:fs/promises"
import { bytesOf, type Spool } from "./spool.ts"

/** Writes a file that, if it is new, only its owner can read. */
export const writePrivateFile = (path: string, content: Spool) =>
  Effect.tryPromise((signal) => writeFile(path, Stream.toAsyncIterable(bytesOf(content)), { mode: 0o600, signal }))
