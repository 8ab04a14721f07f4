/** Which relationships make a family tree, and how many generations each spans. */
import type { TypeDefinition } from "../records/relationship-types.ts"
import { meaningOf } from "./relation-words.ts"

const COUPLES = ["spouse", "significant_other", "ex_husband_wife"]

/** By how many generations someone of this type is the elder. */
const SENIORITY = new Map([
  ["grandparent", 2],
  ...["parent", "step_parent", "godparent", "parent_in_law", "uncle_aunt"].map((type) => [type, 1] as const)
])

/** An account's own `mother` counts as `parent`. */
const builtInFor = (name: string) => meaningOf(name)?.type ?? name

const seniorityOf = (name: string): number => {
  const elder = /^great_(.+)/.exec(name)?.[1]
  return elder === undefined ? (SENIORITY.get(builtInFor(name)) ?? 0) : seniorityOf(elder) && seniorityOf(elder) + 1
}

/** From the types that say most surely in which generation someone is. A godfather or a cousin may be in any. */
const BY_SURENESS = [["parent", "child"], ["sibling", "grandparent", "grandchild"], COUPLES]

/** Less is surer. */
export const doubtOf = (name: string): number => {
  const place = BY_SURENESS.findIndex((types) => types.includes(builtInFor(name)))
  return place < 0 ? BY_SURENESS.length : place
}

const isCouple = ({ name, category }: TypeDefinition) => category === "love" && COUPLES.includes(builtInFor(name))

/** The types of family, each with how many generations someone of that type stands above the other. */
export const familyTypesAmong = (types: ReadonlyArray<TypeDefinition>): ReadonlyMap<string, number> =>
  new Map(
    types
      .filter((type) => type.category === "family" || isCouple(type))
      .map(({ name, inverse_type }) => [name, seniorityOf(name) - seniorityOf(inverse_type)])
  )
