/** Thumbnails are made in another thread and kept in memory, for the whole process. So reading one writes nothing. */
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type { Image, Thumbnails } from "../../domain/records/photo.ts"
import { bytesIn } from "../chunks.ts"
import { logDefect } from "../defects.ts"
import { endThread, shrinkInThread } from "./thread.ts"

const MOST_KEPT_BYTES = 24 * 2 ** 20
/** What an entry counts for besides its thumbnails, which an image that cannot be decoded lacks. */
const BYTES_OF_AN_ENTRY = 256
const MOST_WAITING_BYTES = { ofOneCall: 16 * 2 ** 20, ofAll: 64 * 2 ** 20 }
const LONGEST_WAIT = "2 seconds"

/** By digest, the least recently used first. */
const kept = new Map<string, Thumbnails>()
let keptBytes = 0

const waiting = new Map<string, Fiber.Fiber<void>>()
let waitingBytes = 0
const inTurn = Effect.unsafeMakeSemaphore(1).withPermits(1)

export const forgetThumbnails = (digest: string): void => {
  const thumbnails = kept.get(digest)
  if (kept.delete(digest)) keptBytes -= BYTES_OF_AN_ENTRY + bytesIn(thumbnails)
}

const keep = (digest: string, thumbnails: Thumbnails) => {
  forgetThumbnails(digest)
  kept.set(digest, thumbnails)
  keptBytes += BYTES_OF_AN_ENTRY + bytesIn(thumbnails)
  for (const oldest of kept.keys()) {
    if (keptBytes <= MOST_KEPT_BYTES) break
    forgetThumbnails(oldest)
  }
}

const isUnasked = (digest: string) => !kept.has(digest) && !waiting.has(digest)

/** The making goes on when the call that asked has stopped waiting, for the next call to find. */
const order = Effect.fnUntraced(function* ({ digest, bytes }: Image) {
  const leaveQueue = Effect.suspend(() => {
    waiting.delete(digest)
    waitingBytes -= bytes.length
    return waiting.size === 0 ? endThread : Effect.void
  })
  const making = shrinkInThread(bytes).pipe(
    Effect.map((thumbnails) => keep(digest, thumbnails)),
    Effect.catchAllCause((cause) => Effect.asVoid(logDefect(cause))),
    Effect.ensuring(leaveQueue)
  )
  waitingBytes += bytes.length
  waiting.set(digest, yield* Effect.forkDaemon(Effect.interruptible(inTurn(making))))
}, Effect.uninterruptible)

/** By digest, those that are ready within a short wait. `load` is asked only for images that have none yet. */
export const thumbnailsOf = Effect.fnUntraced(function* (
  digests: ReadonlyArray<string>,
  load: (digest: string) => Effect.Effect<Image | undefined>
) {
  let orderedBytes = 0
  for (const digest of digests) {
    if (orderedBytes > MOST_WAITING_BYTES.ofOneCall || waitingBytes > MOST_WAITING_BYTES.ofAll) break
    const image = isUnasked(digest) ? yield* load(digest) : undefined
    // Another call may have asked meanwhile.
    if (image === undefined || !isUnasked(digest)) continue
    orderedBytes += image.bytes.length
    yield* order(image)
  }
  const makings = digests.flatMap((digest) => waiting.get(digest) ?? [])
  if (makings.length > 0) yield* Effect.timeoutOption(Effect.forEach(makings, Fiber.await), LONGEST_WAIT)

  const ready = new Map<string, Thumbnails>()
  for (const digest of digests) {
    const thumbnails = kept.get(digest)
    if (thumbnails) ready.set(digest, thumbnails)
    if (thumbnails) keep(digest, thumbnails)
  }
  return ready
})
