import * as Effect from "effect/Effect"

/** A module that would slow the start, loaded when it is first needed and at hand from then on. */
export const onDemand = <Module>(load: () => Promise<Module>): Effect.Effect<Module> => {
  let loaded: Module | undefined
  return Effect.suspend(() =>
    loaded === undefined ? Effect.map(Effect.promise(load), (module) => (loaded = module)) : Effect.succeed(loaded)
  )
}
