import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"

export interface Change {
  /** The name of the record's kind. */
  readonly kind: string
  readonly id: string
  /** The contacts that the record concerns, before the change or after it. */
  readonly contactIds: ReadonlyArray<string>
}

/** The records that the open transaction has changed and `Transactions` has not yet followed. */
export class Journal extends Effect.Service<Journal>()("Journal", {
  sync: () => {
    const changes: Array<Change> = []
    return {
      record: (made: Iterable<Change>) =>
        Effect.sync(() => {
          for (const change of made) changes.push(change)
        }),
      drain: Effect.sync((): ReadonlyArray<Change> => changes.splice(0))
    }
  }
}) {}
