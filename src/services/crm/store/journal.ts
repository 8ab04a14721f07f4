import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import { OffHeapList } from "../../../formats/off-heap-list.ts"

/**
 * Whose doing an edit is. The history keeps the user's, and with them the upkeep that they cause. It keeps nothing of
 * what Mob does by itself.
 */
type Doer = "user" | "upkeep" | "mob"

/** One write to one record. */
export interface Edit {
  /** The name of the record's kind. */
  readonly kind: string
  readonly id: string
  /** To `revive` is to put back a record that was purged. */
  readonly action: "create" | "update" | "purge" | "revive"
  /** The contacts that the record concerns, before the edit or after it. */
  readonly contactIds: ReadonlyArray<string>
  /** The whole record, for an update or a purge. */
  readonly before?: object
  /** The whole record, for an update. */
  readonly after?: object
  readonly doer: Doer
}

const EDITS_AT_ONCE = 50_000

/** Edits in the order of their making. Those of a large import wait outside the heap. */
class Backlog {
  readonly #first: Array<Edit> = []
  readonly #rest = new OffHeapList<Edit>()
  #taken = 0

  add(edit: Edit): void {
    if (this.#rest.size === 0 && this.#first.length < EDITS_AT_ONCE) this.#first.push(edit)
    else this.#rest.put(edit)
  }

  take(): ReadonlyArray<Edit> {
    const edits = this.#first.splice(0)
    while (edits.length < EDITS_AT_ONCE && this.#taken < this.#rest.size) edits.push(this.#rest.at(this.#taken++))
    return edits
  }

  *[Symbol.iterator](): Iterator<Edit> {
    yield* this.#first
    for (let place = this.#taken; place < this.#rest.size; place++) yield this.#rest.at(place)
  }
}

/** The edits of the open transaction that `Transactions` has not yet followed. */
export class Journal extends Effect.Service<Journal>()("Journal", {
  sync: () => {
    let edits = new Backlog()
    let doer: Doer = "user"
    return {
      record: (made: Iterable<Omit<Edit, "doer">>) =>
        Effect.sync(() => {
          for (const { kind, id, action, contactIds, before, after } of made)
            edits.add({ kind, id, action, contactIds, before, after, doer })
        }),
      /** Takes the oldest edits, as many as can be followed in one step. */
      next: Effect.sync(() => edits.take()),
      isEmpty: Effect.sync(() => edits[Symbol.iterator]().next().done === true),
      drain: Effect.sync(() => void (edits = new Backlog())),
      purgedIds: Effect.sync(() => [...edits].filter(({ action }) => action === "purge").map(({ id }) => id)),
      /** Makes the edits of `work`, inside a transaction, someone else's than the user's. */
      by: <A, E, R>(another: Doer, work: Effect.Effect<A, E, R>) =>
        Effect.suspend(() => {
          const earlier = doer
          doer = another
          return Effect.ensuring(
            work,
            Effect.sync(() => (doer = earlier))
          )
        })
    }
  }
}) {}
