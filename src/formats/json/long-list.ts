import { listIn } from "./values.ts"

/** A list in a document, whose items are parsed a run at a time whenever it is gone through. */
export class LongList implements Iterable<unknown> {
  length = 0
  readonly #runs: Array<() => ReadonlyArray<unknown>> = []

  add(count: number, run: () => ReadonlyArray<unknown>): void {
    this.length += count
    this.#runs.push(run)
  }

  *[Symbol.iterator](): Iterator<unknown> {
    for (const run of this.#runs) yield* run()
  }
}

export const isTable = (value: unknown): boolean => value instanceof LongList || Array.isArray(value)

/** The items of one of the document's own lists. */
export const tableIn = (value: unknown): LongList | ReadonlyArray<unknown> =>
  value instanceof LongList ? value : listIn(value)
