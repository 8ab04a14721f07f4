import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"

/**
 * Whose doing an edit is. The history keeps the user's, and with them the upkeep that they cause. It keeps nothing of
 * what Mob does by itself.
 */
export type Doer = "user" | "upkeep" | "mob"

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

/** The edits of the open transaction that `Transactions` has not yet followed. */
export class Journal extends Effect.Service<Journal>()("Journal", {
  sync: () => {
    const edits: Array<Edit> = []
    let doer: Doer = "user"
    return {
      record: (made: Iterable<Omit<Edit, "doer">>) =>
        Effect.sync(() => {
          for (const { kind, id, action, contactIds, before, after } of made)
            edits.push({ kind, id, action, contactIds, before, after, doer })
        }),
      /** Takes the oldest edits, as many as can be followed in one step. */
      next: Effect.sync((): ReadonlyArray<Edit> => edits.splice(0, EDITS_AT_ONCE)),
      drain: Effect.sync((): ReadonlyArray<Edit> => edits.splice(0)),
      purgedIds: Effect.sync(() => edits.filter(({ action }) => action === "purge").map(({ id }) => id)),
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
