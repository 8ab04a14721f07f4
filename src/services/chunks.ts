import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"

const CHUNK_SIZE = 250

/** Lets waiting requests run. `Effect.yieldNow` would not: it stays ahead of the event loop's I/O. */
export const giveWay = Effect.async<void>((resume) => {
  const immediate = setImmediate(() => resume(Effect.void))
  return Effect.sync(() => clearImmediate(immediate))
})

/** Effect's `chunksOf` copies all that is left for each chunk. */
const chunksOf = <A>(items: ReadonlyArray<A>) =>
  Array.from({ length: Math.ceil(items.length / CHUNK_SIZE) }, (_, index) =>
    items.slice(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE)
  )

/** Works through `items` a statement's worth at a time, giving way in between. */
export const inChunks = <A, B, E, R>(
  items: Iterable<A>,
  work: (chunk: Array<A>) => Effect.Effect<B, E, R>
): Effect.Effect<Array<B>, E, R> =>
  Effect.forEach(chunksOf([...items]), (chunk, index) =>
    index === 0 ? work(chunk) : Effect.flatMap(giveWay, () => work(chunk))
  )
