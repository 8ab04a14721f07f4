import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import type { Book, Entry } from "../../../formats/book.ts"
import type { AnyKind } from "../../../formats/fit.ts"
import { OffHeapList } from "../../../formats/off-heap-list.ts"
import { inChunksOffHeap } from "../../chunks.ts"

/**
 * What an import has decided so far. It plans a batch of entries, writes it, and keeps only ids. A dry run is a plan
 * whose writes are dropped, so no decision may rest on reading what an earlier batch wrote.
 */
export class Plan {
  /** The ids of the contacts that it creates. */
  readonly created = new Set<string>()
  /** The ids of the contacts already here that it adds to. */
  readonly changed = new Set<string>()
  /** The ids of the contacts who have died. */
  readonly deceased = new Set<string>()
  /** The ids of records that make way for the file's own, and so count as absent. */
  readonly replaced = new Set<string>()
  /** The refs of the contacts that have been imported before, exactly as they are in this file. */
  readonly repeated = new Set<string>()
  /** The refs of the tags that the other contacts have. */
  readonly usedTags = new Set<unknown>()
  /** The user's own card, where the file gives a blank one its content. It counts as created. */
  filledOwnCard: string | undefined
  /** Which record each source has come to, for the next import to know. */
  readonly sources = new OffHeapList<readonly [source: string, id: string]>()
  readonly #ids = new Map<string, Map<unknown, string>>()
  readonly #writes: Array<() => Effect.Effect<void>> = []
  #planned = 0

  constructor(
    readonly book: Book,
    readonly isDryRun: boolean,
    readonly onProgress: (fraction: number) => Effect.Effect<void>
  ) {}

  /** The id that a ref in the file has here. */
  idOf({ table }: Pick<AnyKind, "table">, ref: unknown): string | undefined {
    return this.#ids.get(table)?.get(typeof ref === "number" ? String(ref) : ref)
  }

  bind({ table }: AnyKind, ref: string, id: string): void {
    if (!this.#ids.get(table)?.set(ref, id)) this.#ids.set(table, new Map([[ref, id]]))
  }

  /** Plans a write, for the end of the batch. */
  write(make: () => Effect.Effect<void>): void {
    if (!this.isDryRun) this.#writes.push(make)
  }

  readonly carryOut = Effect.suspend(() => Effect.forEach(this.#writes.splice(0), (make) => make(), { discard: true }))

  /** Plans the entries of a kind, and writes each batch before it takes the next. */
  inBatches<R>(kind: AnyKind, planBatch: (entries: Array<Entry>) => Effect.Effect<void, never, R>) {
    return inChunksOffHeap(this.book.listOf(kind), (entries) => {
      this.#planned += entries.length
      const steps = [planBatch(entries), this.carryOut, this.onProgress(this.#planned / this.book.size)]
      return Effect.all(steps, { discard: true })
    })
  }

  touch(contactIds: Iterable<string>): void {
    for (const id of contactIds) if (!this.created.has(id)) this.changed.add(id)
  }
}
