import * as Effect from "effect/Effect"

/** Unlike a PubSub, telling waits for every listener, so that what an event ends has ended when it returns. */
export const makeListeners = <Event>() => {
  const listeners = new Set<(event: Event) => Effect.Effect<void>>()
  return {
    /** For as long as the scope lasts. */
    listen: (listener: (event: Event) => Effect.Effect<void>) =>
      Effect.asVoid(
        Effect.acquireRelease(
          Effect.sync(() => listeners.add(listener)),
          () => Effect.sync(() => listeners.delete(listener))
        )
      ),
    tell: (event: Event) =>
      Effect.suspend(() => Effect.forEach([...listeners], (listener) => listener(event), { discard: true }))
  }
}
