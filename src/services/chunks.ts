/** Keeps long work from holding up the other accounts, which share its thread. */
import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import type { OffHeapList } from "../formats/off-heap-list.ts"

export const CHUNK_ROWS = 250
export const CHUNK_BYTES = 256 * 1024
const TURN_MILLIS = 10

/** When the thread was first seen at work since it last looked for I/O. Real time, whatever the `Clock` says. */
let turnStartedAt: number | undefined
const endTurn = () => (turnStartedAt = undefined)

export const isTurnOver = () => {
  if (turnStartedAt !== undefined) return performance.now() - turnStartedAt > TURN_MILLIS
  turnStartedAt = performance.now()
  setImmediate(endTurn)
  return false
}

/** Lets waiting requests run. `Effect.yieldNow` would not: it stays ahead of the event loop's I/O. */
export const giveWay = Effect.async<void>((resume) => {
  endTurn()
  const immediate = setImmediate(() => resume(Effect.sync(() => void isTurnOver())))
  return Effect.sync(() => clearImmediate(immediate))
})

/** Gives way before `step` only after a turn's worth of work, so it is cheap enough for every step of a loop. */
export const inTime = <A, E, R>(step: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.suspend(() => (isTurnOver() ? Effect.zipRight(giveWay, step) : step))

export const giveWayInTime = inTime(Effect.void)

/** Runs pure work that yields wherever it may be paused. */
export const inTurns = Effect.fnUntraced(function* <A>(work: Iterator<unknown, A>) {
  for (;;) {
    const step = work.next()
    if (step.done) return step.value
    if (isTurnOver()) yield* giveWay
  }
})

/** The bytes of text in a value, a row, or a record with its lists. */
export const bytesIn = (value: unknown, depth = 3): number => {
  if (typeof value === "string") return Buffer.byteLength(value)
  if (depth === 0 || typeof value !== "object" || value === null) return 0
  let bytes = 0
  for (const part of Object.values(value)) bytes += bytesIn(part, depth - 1)
  return bytes
}

/** Runs of items within both limits. An item that is too large by itself is alone in its chunk. */
export function* chunksOf<A>(items: Iterable<A>, bytesOf: (item: A) => number = bytesIn): Generator<Array<A>> {
  let chunk: Array<A> = []
  let bytes = 0
  for (const item of items) {
    const size = bytesOf(item)
    if (chunk.length === CHUNK_ROWS || (chunk.length > 0 && bytes + size > CHUNK_BYTES)) {
      yield chunk
      chunk = []
      bytes = 0
    }
    chunk.push(item)
    bytes += size
  }
  if (chunk.length > 0) yield chunk
}

/** Works through `items` a statement's worth at a time, giving way in between. */
export const inChunks = <A, B, E, R>(
  items: Iterable<A>,
  work: (chunk: Array<A>) => Effect.Effect<B, E, R>,
  bytesOf?: (item: A) => number
): Effect.Effect<Array<B>, E, R> => {
  const taken = [...items]
  return Effect.gen(function* () {
    const results: Array<B> = []
    for (const chunk of chunksOf(taken, bytesOf)) {
      if (results.length > 0) yield* giveWayInTime
      results.push(yield* work(chunk))
    }
    return results
  })
}

/** The same for a list outside the heap, of which one chunk is brought in at a time. */
export const inChunksOffHeap = <A, E, R>(list: OffHeapList<A>, work: (chunk: Array<A>) => Effect.Effect<void, E, R>) =>
  Effect.asVoid(
    inChunks(
      list.places(),
      (places) => work(places.map((place) => list.at(place))),
      (place) => list.bytesAt(place)
    )
  )

/** SQL for the bytes in some columns, which neither SQLite nor PostgreSQL has to read the text for. */
export const bytesOfColumns = (columns: ReadonlyArray<string>): string =>
  columns.map((column) => `coalesce(octet_length(${column}), 0)`).join(" + ")
