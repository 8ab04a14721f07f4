/** Whether someone is the relative that a word asks for. */
import { type Meaning, meaningOf } from "./relation-words.ts"
import { sexOf } from "./sex.ts"

/** What a word asks for, in an account's own types. */
export interface Relation extends Omit<Meaning, "type" | "alsoCovers"> {
  readonly types: ReadonlyArray<string>
}

/** Someone, and what they are to another. */
export interface Relative {
  readonly relationship_type: string
  readonly label: string | null
  readonly gender: string | null
  readonly pronouns: string | null
}

/** `perhaps` where the word says more than is recorded, as "brother" does of a sibling. */
export const fitOf = (relation: Relation, relative: Relative): "yes" | "perhaps" | "no" => {
  if (!relation.types.includes(relative.relationship_type)) return "no"
  const said = meaningOf(relative.label ?? relative.relationship_type)
  const sex = said?.sex || sexOf(relative.gender ?? "") || sexOf(relative.pronouns ?? "")
  const open = [
    [relation.sex, sex],
    [relation.sense, said?.sense]
  ].filter(([wanted, known]) => wanted && wanted !== known)
  if (open.some(([, known]) => known)) return "no"
  return open.length > 0 || (relation.detail && relation.detail !== said?.detail) ? "perhaps" : "yes"
}

/** The two steps by which a relation may hold unrecorded: someone's `sibling>parent` may be their parent. */
const WAYS_ROUND: Readonly<Record<string, string>> = {
  parent: "sibling>parent parent>spouse",
  child: "spouse>child significant_other>child child>sibling",
  sibling: "parent>child sibling>sibling",
  spouse: "child>parent",
  grandparent: "parent>parent sibling>grandparent grandparent>spouse",
  grandchild: "child>child spouse>grandchild",
  uncle_aunt: "parent>sibling parent>sibling_in_law uncle_aunt>spouse",
  nephew_niece: "sibling>child sibling_in_law>child",
  cousin: "uncle_aunt>child cousin>sibling",
  step_parent: "parent>spouse",
  step_child: "spouse>child",
  step_sibling: "step_parent>child",
  parent_in_law: "spouse>parent",
  child_in_law: "child>spouse",
  sibling_in_law: "sibling>spouse spouse>sibling"
}

export const waysRoundTo = ({ types }: Relation): Array<{ readonly first: string; readonly second: string }> =>
  Object.entries(WAYS_ROUND)
    .flatMap(([type, ways]) => (types.includes(type) ? ways.split(" ") : []))
    .map((way) => {
      const [first = "", second = ""] = way.split(">")
      return { first, second }
    })
