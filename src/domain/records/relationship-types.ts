/** The types that an account has, and which of them a word means. */
import { meaningOf } from "../identity/relation-words.ts"
import type { Relation } from "../identity/relations.ts"
import { cut, LABEL_LIMIT, slug } from "../text.ts"

export interface TypeDefinition {
  readonly name: string
  readonly inverse_type: string
  readonly category: string
}

/**
 * Built in beside the types that a CRM starts with, but never stored: an account may have defined the same name in its
 * own way, or may still do so. After a slash is a type's inverse.
 */
const EVERYDAY_TYPES = Object.entries({
  family: "step_sibling in_law parent_in_law/child_in_law child_in_law/parent_in_law sibling_in_law relative",
  friend: "housemate classmate",
  work: "former_colleague business_partner client/service_provider",
  other: `acquaintance neighbour teacher/student student/teacher doctor/patient patient/doctor landlord/tenant
    tenant/landlord service_provider/client`
}).flatMap(([category, pairs]) =>
  pairs.split(/\s+/).map((pair): TypeDefinition => {
    const [name = pair, inverse_type = name] = pair.split("/")
    return { name, inverse_type, category }
  })
)

export const typeNameFrom = (words: string): string => cut(slug(words), LABEL_LIMIT)

const inEitherSpelling = (name: string) => name.replace("neighbor", "neighbour")

const typeNamed = (types: ReadonlyArray<TypeDefinition>, name: string) =>
  types.find((type) => type.name === name) ??
  types.find((type) => inEitherSpelling(type.name) === inEitherSpelling(name))

/** An account's stored types, and the everyday ones whose names those leave free. */
export const withEverydayTypes = (stored: ReadonlyArray<TypeDefinition>): Array<TypeDefinition> => [
  ...stored,
  ...EVERYDAY_TYPES.filter(({ name }) => !typeNamed(stored, name))
]

/** The type with this name, or the one that an everyday word such as "mother" means. */
export const typeMeantBy = (types: ReadonlyArray<TypeDefinition>, words: string): TypeDefinition | undefined => {
  const name = typeNameFrom(words)
  return (
    typeNamed(types, name) ?? typeNamed(types, name.replace(/s$/, "")) ?? typeNamed(types, meaningOf(name)?.type ?? "")
  )
}

/** The word for what a relationship becomes. The "ex" of a spouse is an ex-spouse, though it is otherwise unmarried. */
export const becoming = (typeBefore: string, words: string): string => {
  const { type, sex } = meaningOf(words) ?? {}
  return typeBefore === "spouse" && type === "ex_boyfriend_girlfriend" && sex === "" ? "ex-spouse" : words
}

/** The word to keep beside the type, if it says more than the type's name does. */
export const labelFor = (type: TypeDefinition, words: string): string | undefined =>
  typeNamed([type], typeNameFrom(words).replace(/(?<!s)s$/, "")) || typeNameFrom(words) === type.name
    ? undefined
    : cut(words.trim().toLowerCase().replaceAll("_", " "), LABEL_LIMIT)

/** Who a word asks for. It takes in the account's own types that mean the same, as `roommate` does for "flatmate". */
export const relationMeantBy = (types: ReadonlyArray<TypeDefinition>, words: string): Relation | undefined => {
  const meaning = meaningOf(words)
  if (meaning === undefined) {
    const type = typeMeantBy(types, words)
    // Folding made a word of a name, as it does of Sơn.
    return type === undefined || meaningOf(typeNameFrom(words)) ? undefined : { types: [type.name], sex: "" }
  }
  const { type, alsoCovers = [], ...traits } = meaning
  const meant = [type, ...alsoCovers]
  const namesake = typeNamed(types, typeNameFrom(words))
  // An account's own `partner` may be one in business.
  const isOtherwiseDefined = namesake !== undefined && namesake.category !== typeNamed(types, type)?.category
  const covered = isOtherwiseDefined
    ? [namesake]
    : types.filter(({ name }) => meant.includes(meaningOf(name)?.type ?? name))
  return { ...traits, types: covered.map(({ name }) => name) }
}
