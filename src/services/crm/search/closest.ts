import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { Term } from "../../../domain/search/query.ts"
import { giveWayInTime } from "../../chunks.ts"
import type { Hit } from "./hits.ts"

export const MOST_CLOSEST = 5
/** Every subset of these may be searched for. A search that finds nothing is quick, and few others are needed. */
const MOST_COMBINED = 6
const MOST_TRIED = 12

type Search = (terms: ReadonlyArray<Term>) => Effect.Effect<{ total: number; hits: ReadonlyArray<Hit> } | undefined>

/** Those with the earliest items come first. */
const subsets = <A>(items: ReadonlyArray<A>, size: number): Array<Array<A>> =>
  size === 0 ? [[]] : items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]))

/** The records with the most of the terms. Among equals, those with the rarer terms come first. */
export const closestTo = Effect.fnUntraced(function* (terms: ReadonlyArray<Term>, search: Search) {
  const patiently = (some: ReadonlyArray<Term>) => Effect.zipRight(giveWayInTime, search(some))
  const tried = yield* Effect.forEach(terms.slice(0, MOST_TRIED), (term) =>
    Effect.map(patiently([term]), (found) => (found ? [{ term, ...found }] : []))
  )
  const rarest = tried
    .flat()
    .sort((a, b) => a.total - b.total)
    .slice(0, MOST_COMBINED)
  let closest: Array<Hit> = []
  for (let size = rarest.length; size > 0; size--) {
    for (const subset of subsets(rarest, size)) {
      const found = size === 1 ? subset[0] : yield* patiently(subset.map(({ term }) => term))
      closest = Arr.unionWith(closest, found?.hits ?? [], (a, b) => a.id === b.id && a.entity_type === b.entity_type)
      if (closest.length >= MOST_CLOSEST) return closest.slice(0, MOST_CLOSEST)
    }
  }
  return closest
})
