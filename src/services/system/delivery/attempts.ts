import * as Effect from "effect/Effect"
import * as FiberSet from "effect/FiberSet"
import * as Queue from "effect/Queue"
import type { Attempts, Lane } from "./dispatch.ts"
import { loggingFailure } from "./logging.ts"

/** Mail servers refuse a crowd of connections. The rest are enough that servers which never answer hold up no others. */
export const MOST_AT_ONCE: Record<Lane, number> = { mail: 10, other: 100 }

/** Stopping between sending and recording would repeat a message, so an attempt gets this long to finish. */
const GRACE = "2 seconds"

type Attempt = (id: string) => Effect.Effect<unknown, { readonly _tag: string }>

/** Ids wait in a queue, since a semaphore wakes all its waiters at each release, and each of them grows by that. */
const openLane = Effect.fnUntraced(function* (most: number, attempt: Attempt, running: FiberSet.FiberSet) {
  const waiting = yield* Queue.unbounded<string>()
  const places = yield* Effect.makeSemaphore(most)
  const unfinished = new Set<string>()
  const next = Effect.gen(function* () {
    const id = yield* waiting.take
    yield* places.take(1)
    const leave = Effect.zipRight(
      Effect.sync(() => unfinished.delete(id)),
      places.release(1)
    )
    yield* FiberSet.run(running, Effect.ensuring(loggingFailure(attempt(id)), leave))
  })
  yield* Effect.forkScoped(Effect.interruptible(Effect.forever(next)))
  return {
    add: (id: string) =>
      Effect.sync(() => {
        if (!unfinished.has(id)) Queue.unsafeOffer(waiting, id)
        unfinished.add(id)
      }),
    untilRoom: places.withPermits(1)(Effect.void)
  }
})

export const makeAttempts = Effect.fnUntraced(function* (attempt: Attempt) {
  const running = yield* FiberSet.make()
  // The lanes close before this, so nothing new begins meanwhile.
  yield* Effect.addFinalizer(() => Effect.timeoutOption(Effect.interruptible(FiberSet.awaitEmpty(running)), GRACE))
  const lanes = {
    mail: yield* openLane(MOST_AT_ONCE.mail, attempt, running),
    other: yield* openLane(MOST_AT_ONCE.other, attempt, running)
  }
  const attempts: Attempts = {
    start: ({ id, lane }) => lanes[lane].add(id),
    untilRoomIn: (lane) => lanes[lane].untilRoom
  }
  return attempts
})
