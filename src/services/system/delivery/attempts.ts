import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import type { Attempts, Lane } from "./dispatch.ts"
import { loggingFailure } from "./logging.ts"

/** Mail servers refuse a crowd of connections. The rest are enough that servers which never answer hold up no others. */
export const newLanes = (): Record<Lane, Effect.Semaphore> => ({
  mail: Effect.unsafeMakeSemaphore(10),
  other: Effect.unsafeMakeSemaphore(100)
})

/** Stopping between sending and recording would repeat a message, so an attempt gets this long to finish. */
const GRACE = "2 seconds"

export const makeAttempts = Effect.fnUntraced(function* (
  attempt: (id: string) => Effect.Effect<unknown, { readonly _tag: string }>
) {
  const running = yield* FiberMap.make<string, unknown, never>()
  const lanes = newLanes()
  let isClosing = false
  yield* Effect.addFinalizer(() => {
    isClosing = true
    return Effect.timeoutOption(Effect.interruptible(FiberMap.awaitEmpty(running)), GRACE)
  })
  const attempts: Attempts = {
    start: ({ id, lane }) => {
      const work = lanes[lane].withPermits(1)(Effect.unless(loggingFailure(attempt(id)), () => isClosing))
      return Effect.asVoid(FiberMap.run(running, id, Effect.interruptible(work), { onlyIfMissing: true }))
    },
    untilRoomIn: (lane) => lanes[lane].withPermits(1)(Effect.void)
  }
  return attempts
})
