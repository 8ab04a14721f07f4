import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"

/** Does a chore after each interval, for as long as the scope lasts. One that fails is simply done the next time. */
export const every =
  (interval: Duration.DurationInput) =>
  <E, R>(chore: Effect.Effect<unknown, E, R>) =>
    Effect.forkScoped(Effect.interruptible(Effect.schedule(Effect.ignoreLogged(chore), Schedule.spaced(interval))))

export const everyMinute = every("1 minute")
