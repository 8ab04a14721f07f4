import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import type { Book } from "../../../formats/book.ts"
import type { AnyKind } from "../../../formats/fit.ts"

/** What an import will write, worked out before it writes anything. A dry run is a plan that is not carried out. */
export class Plan {
  /** In order. Each is short enough to give way after. */
  readonly writes: Array<Effect.Effect<void>> = []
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
  /** The user's own card, where the file gives a blank one its content. It counts as created. */
  filledOwnCard: string | undefined
  /** Which record each source has come to, for the next import to know. */
  readonly sources = new Map<string, string>()
  readonly #ids = new Map<string, Map<unknown, string>>()

  constructor(readonly book: Book) {}

  /** The id that a ref in the file has here. */
  idOf({ table }: Pick<AnyKind, "table">, ref: unknown): string | undefined {
    return this.#ids.get(table)?.get(typeof ref === "number" ? String(ref) : ref)
  }

  bind({ table }: AnyKind, ref: string, id: string): void {
    if (!this.#ids.get(table)?.set(ref, id)) this.#ids.set(table, new Map([[ref, id]]))
  }

  /** Plans a write, without building it yet. */
  write(make: () => Effect.Effect<void>): void {
    this.writes.push(Effect.suspend(make))
  }

  touch(contactIds: Iterable<string>): void {
    for (const id of contactIds) if (!this.created.has(id)) this.changed.add(id)
  }
}
