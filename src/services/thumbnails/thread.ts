import * as Effect from "effect/Effect"
import { createRequire } from "node:module"
import { Worker } from "node:worker_threads"
import type { Thumbnails } from "../../domain/records/photo.ts"

const LONGEST_DECODING = "20 seconds"

let thread: Worker | undefined

/** What the decoder prints must not reach standard output, which may be carrying MCP. */
const startThread = () =>
  new Worker(createRequire(import.meta.url).resolve("#thumbnail-worker"), { execArgv: [], stdout: true, stderr: true })

/** WebAssembly gives its memory back only when its thread ends. */
export const endThread = Effect.suspend(() => {
  const ending = thread
  thread = undefined
  return ending ? Effect.asVoid(Effect.promise(() => ending.terminate())) : Effect.void
})

const ask = (bytes: Uint8Array) =>
  Effect.async<Thumbnails | null>((resume) => {
    thread ??= startThread()
    thread.removeAllListeners("error").once("error", (error) => resume(Effect.die(error)))
    thread.once("message", (thumbnails: Thumbnails | null) => resume(Effect.succeed(thumbnails)))
    thread.postMessage(bytes)
  })

/** For one image at a time. A decoder that has failed may have left its memory in any state, so its thread ends. */
export const shrinkInThread = (bytes: Uint8Array): Effect.Effect<Thumbnails> =>
  ask(bytes).pipe(
    Effect.timeoutTo({ duration: LONGEST_DECODING, onSuccess: (thumbnails) => thumbnails, onTimeout: () => null }),
    Effect.onError(() => endThread),
    Effect.flatMap((thumbnails) => (thumbnails ? Effect.succeed(thumbnails) : Effect.as(endThread, {})))
  )
