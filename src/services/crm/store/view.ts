import * as Effect from "effect/Effect"
import type { Shown } from "../../../domain/schema/kind.ts"
import type { Store } from "./store.ts"

/** A store that answers with views of its records. `present` takes many at once, so that a page costs it one query. */
export const viewOf = <A, I, Id extends string, View>(
  store: Store<A, I, Id>,
  present: (records: ReadonlyArray<Shown<A, Id>>) => Effect.Effect<ReadonlyArray<View>>
) => {
  const show = <E>(record: Effect.Effect<Shown<A, Id>, E>) =>
    Effect.flatMap(record, (found) => Effect.orDie(Effect.head(present([found]))))
  return {
    show,
    basics: {
      get: (id: string) => show(store.get(id)),
      restore: (id: string) => show(store.restore(id)),
      remove: store.remove
    },
    list: Effect.fnUntraced(function* (...query: Parameters<typeof store.list>) {
      const page = yield* store.list(...query)
      return { ...page, data: yield* present(page.data) }
    })
  }
}

/** For `viewOf`, when a view needs nothing but its record. */
export const eachAs =
  <A, View>(present: (record: A) => View) =>
  (records: ReadonlyArray<A>) =>
    Effect.succeed(records.map(present))
