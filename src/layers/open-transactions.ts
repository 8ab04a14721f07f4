import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"
import type { Database } from "../services/database.ts"

/** Knows which of one database's transactions a fiber is inside: the one that it carries, for as long as that is open. */
export const openTransactions = <Open extends object>() => {
  // A fiber goes on carrying one that has ended, and never takes on its children's.
  const carried = FiberRef.unsafeMake<Open | undefined>(undefined, { join: (parents) => parents })
  const open = new Set<Open>()

  const insideOr = <A, E, R>(inside: (open: Open) => Effect.Effect<A, E, R>, outside: () => Effect.Effect<A, E, R>) =>
    Effect.withFiberRuntime<A, E, R>((fiber) => {
      const transaction = fiber.getFiberRef(carried)
      return transaction && open.has(transaction) ? inside(transaction) : outside()
    })

  const within = <A, E, R>(transaction: Open, work: Effect.Effect<A, E, R>) =>
    Effect.ensuring(
      Effect.flatMap(FiberRef.set(carried, transaction), () => (open.add(transaction), work)),
      Effect.sync(() => open.delete(transaction))
    )

  const oncePerTransaction: Database["oncePerTransaction"] = <A>(effect: Effect.Effect<A>) => {
    let known: { readonly transaction: Open; readonly value: A } | undefined
    const remembered = (transaction: Open) =>
      known?.transaction === transaction
        ? Effect.succeed(known.value)
        : Effect.map(effect, (value) => (known = { transaction, value }).value)
    return { get: insideOr(remembered, () => effect), forget: Effect.sync(() => void (known = undefined)) }
  }

  return { insideOr, within, isAnyOpen: () => open.size > 0, oncePerTransaction }
}
