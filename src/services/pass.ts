import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { constVoid } from "effect/Function"
import { Forbidden } from "../domain/errors.ts"

/** What lets someone in: a grant, a device's password or a browser's sign-in. What is begun on a pass ends with it. */
export interface Pass {
  readonly id: string
  /** Asks the database, so it knows at once of an end that another process made. */
  readonly isValid: Effect.Effect<boolean>
  /** Calls `listener` when the pass ends, and gives a way to stop listening. */
  readonly onEnd: (listener: () => void) => () => void
}

/** A command's. Whoever can open the data folder needs no other. */
export const LOCAL_PASS: Pass = { id: "local", isValid: Effect.succeed(true), onEnd: () => constVoid }

export class CurrentPass extends Context.Reference<CurrentPass>()("CurrentPass", { defaultValue: () => LOCAL_PASS }) {}

/** A pass that ends with either of these. */
export const bothOf = (first: Pass, second: Pass): Pass => ({
  id: first.id,
  isValid: Effect.zipWith(first.isValid, second.isValid, (one, other) => one && other),
  onEnd: (listener) => {
    const stops = [first.onEnd(listener), second.onEnd(listener)]
    return () => stops.forEach((stop) => stop())
  }
})

/** Waits until the pass has ended. */
export const endOf = (pass: Pass) =>
  Effect.async<void>((resume) => {
    const stop = pass.onEnd(() => (stop(), resume(Effect.void)))
    return Effect.sync(stop)
  })

/** Interrupts a fiber, and so rolls its work back, if the pass ends first. Gives a way to ask whether it did. */
export const tieTo = (pass: Pass, fiber: Fiber.RuntimeFiber<unknown, unknown>) => {
  let hasEnded = false
  fiber.addObserver(
    pass.onEnd(() => {
      hasEnded = true
      fiber.unsafeInterruptAsFork(fiber.id())
    })
  )
  return () => hasEnded
}

export const accessEnded = () =>
  new Forbidden({ message: "This connection was revoked or signed out before the work was done. Sign in again." })

/** Runs `work` on a pass, and fails with `ended` if the pass ends first. */
export const onPass = <A, E, R, Ended>(pass: Pass, work: Effect.Effect<A, E, R>, ended: () => Ended) =>
  Effect.uninterruptibleMask((restore) =>
    Effect.gen(function* () {
      const fiber = yield* Effect.fork(Effect.interruptible(Effect.provideService(work, CurrentPass, pass)))
      const hasEnded = tieTo(pass, fiber)
      const exit = yield* Effect.onInterrupt(restore(Fiber.await(fiber)), () => Fiber.interrupt(fiber))
      return yield* hasEnded() && Exit.isInterrupted(exit) ? Effect.failSync(ended) : exit
    })
  )

/** A write's last step, so that none commits after its pass has ended, however late the news of that is. */
export const confirmPass = Effect.flatMap(CurrentPass, ({ isValid }) =>
  Effect.flatMap(isValid, (valid) => (valid ? Effect.void : Effect.interrupt))
)
