import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import * as Layer from "effect/Layer"
import { Courier } from "./courier.ts"
import { loggingFailure } from "./logging.ts"

/** Has `Courier.attempt` run for a message, here or elsewhere, and does not wait for it. Asking twice does no harm. */
export class Dispatch extends Context.Tag("Dispatch")<
  Dispatch,
  { readonly start: (messageId: string) => Effect.Effect<void> }
>() {}

/** Enough that servers which never answer hold up no others. */
export const MOST_AT_ONCE = 100
/** Stopping between sending and recording would repeat a message, so an attempt gets this long to finish. */
const GRACE = "2 seconds"

/** In this process. */
export const LocalDispatch = Layer.scoped(
  Dispatch,
  Effect.gen(function* () {
    const { attempt } = yield* Courier
    const running = yield* FiberMap.make<string, unknown, never>()
    const inTurn = (yield* Effect.makeSemaphore(MOST_AT_ONCE)).withPermits(1)
    let isClosing = false
    yield* Effect.addFinalizer(() => {
      isClosing = true
      return Effect.timeoutOption(Effect.interruptible(FiberMap.awaitEmpty(running)), GRACE)
    })
    const run = (id: string) => inTurn(Effect.unless(loggingFailure(attempt(id)), () => isClosing))
    return { start: (id) => Effect.asVoid(FiberMap.run(running, id, run(id), { onlyIfMissing: true })) }
  })
)
