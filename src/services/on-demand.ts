import * as Effect from "effect/Effect"

/** Keeps what `loading` gives, so that asking for it again costs next to nothing. */
export const atHand = <A>(loading: Effect.Effect<A>): Effect.Effect<A> => {
  let source = Effect.tap(loading, (loaded) => void (source = Effect.succeed(loaded)))
  return Effect.suspend(() => source)
}

/** A module that would slow the start, loaded when it is first needed. */
export const onDemand = <Module>(load: () => Promise<Module>): Effect.Effect<Module> => atHand(Effect.promise(load))
