import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { Forbidden } from "../domain/errors.ts"

/** What lets someone in: an app's grant, or a browser's sign-in. Whatever is begun on a pass lasts no longer than it. */
export interface Pass {
  readonly id: string
  /** Asks the database, so it knows at once of an end that another process made. */
  readonly isValid: Effect.Effect<boolean>
  /** Waits until the pass has ended. */
  readonly ended: Effect.Effect<void>
}

/** A command's. Whoever can open the data folder needs no other. */
export const LOCAL_PASS: Pass = { id: "local", isValid: Effect.succeed(true), ended: Effect.never }

export class CurrentPass extends Context.Reference<CurrentPass>()("CurrentPass", { defaultValue: () => LOCAL_PASS }) {}

/** A pass that ends with either of these. */
export const bothOf = (first: Pass, second: Pass): Pass => ({
  id: first.id,
  isValid: Effect.zipWith(first.isValid, second.isValid, (one, other) => one && other),
  ended: Effect.race(first.ended, second.ended)
})

export const accessEnded = () =>
  new Forbidden({ message: "This connection was revoked or signed out before the work was done. Sign in again." })

/** Runs `work` on a pass. If the pass ends first, the work is interrupted, and so rolled back. */
export const onPass = <A, E, R, Ended>(pass: Pass, work: Effect.Effect<A, E, R>, ended: () => Ended) =>
  Effect.raceFirst(
    Effect.provideService(work, CurrentPass, pass),
    Effect.zipRight(Effect.interruptible(pass.ended), Effect.failSync(ended))
  )

/** A write's last step, so that none commits after its pass has ended, however late the news of that is. */
export const confirmPass = Effect.flatMap(CurrentPass, ({ isValid }) =>
  Effect.flatMap(isValid, (valid) => (valid ? Effect.void : Effect.interrupt))
)
