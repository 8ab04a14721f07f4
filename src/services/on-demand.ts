import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"

/** Keeps what `loading` gives, so that asking for it again costs next to nothing. */
const atHand = <A, E>(loading: Effect.Effect<A, E>): Effect.Effect<A, E> => {
  let source = Effect.tap(loading, (loaded) => void (source = Effect.succeed(loaded)))
  return Effect.suspend(() => source)
}

/** A module that would slow the start, loaded when it is first needed. */
export const onDemand = <Module>(load: () => Promise<Module>): Effect.Effect<Module> => atHand(Effect.promise(load))

/** The same for what has to be made as well. It outlives whoever first asks, so it is made in this context, not theirs. */
export const onFirstUse = <A, E, R>(load: () => Promise<Effect.Effect<A, E, R>>) =>
  Effect.gen(function* () {
    const context = yield* Effect.context<R>()
    const making = Effect.mapInputContext(Effect.flatten(Effect.promise(load)), (_: Context.Context<never>) => context)
    return atHand(Effect.uninterruptible(yield* Effect.cached(making)))
  })
