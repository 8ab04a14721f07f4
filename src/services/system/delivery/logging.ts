import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { logDefect } from "../../defects.ts"

/** For work that nobody waits for, and that is tried again anyway. */
export const loggingFailure = <A, R>(work: Effect.Effect<A, { readonly _tag: string }, R>) =>
  work.pipe(
    Effect.catchAll(({ _tag }) => Effect.annotateLogs(Effect.logWarning("delivery was held up"), { error: _tag })),
    Effect.catchAllDefect((defect) => logDefect(Cause.die(defect))),
    Effect.asVoid
  )
