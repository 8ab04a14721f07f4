import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"

const CHUNK_SIZE = 250

/** Lets waiting requests run. `Effect.yieldNow` would not: it stays ahead of the event loop's I/O. */
export const giveWay = Effect.async<void>((resume) => {
  const immediate = setImmediate(() => resume(Effect.void))
  return Effect.sync(() => clearImmediate(immediate))
})

/** Works through `items` a statement's worth at a time, giving way in between. */
export const inChunks = <A, B, E, R>(
  items: Iterable<A>,
  work: (chunk: Arr.NonEmptyArray<A>) => Effect.Effect<B, E, R>
): Effect.Effect<Array<B>, E, R> =>
  Effect.forEach(Arr.chunksOf(items, CHUNK_SIZE), (chunk, index) =>
    index === 0 ? work(chunk) : Effect.flatMap(giveWay, () => work(chunk))
  )
