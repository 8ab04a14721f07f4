/** People and the links between them, cut to fit one result. */
import { doubtOf } from "./identity/kinship.ts"
import { inBrief } from "./text.ts"

export const MOST_ON_MAP = 200
/** Within a result's limit, which would otherwise be kept by cutting people and links apart from each other. */
const MOST_CHARACTERS = 31_000
const MOST_OF_A_NAME = 100

export interface MapNode {
  readonly id: string
  readonly name: string
  /** In a family tree: 0 for the first person, -1 for their parents, 1 for their children. */
  readonly generation?: number
}

/** `from` is the `type` of `to`, or `introduced` them. */
export interface MapEdge {
  readonly from: string
  readonly to: string
  readonly type: string
  /** The word that was said, such as "mother". */
  readonly label?: string
}

export interface PeopleMap {
  readonly nodes: ReadonlyArray<MapNode>
  readonly edges: ReadonlyArray<MapEdge>
  readonly truncated: boolean
}

/**
 * Where links disagree about someone's generation, the surest one decides: a grandfather who is also a godfather stands
 * above his own child. Whoever no link reaches keeps the generation that they came with.
 */
export const inGenerations = (
  people: ReadonlyArray<MapNode>,
  links: ReadonlyArray<MapEdge>,
  seniorities: ReadonlyMap<string, number>
): Array<MapNode> => {
  const surest = links.map((link) => ({ ...link, doubt: doubtOf(link.type) })).sort((a, b) => a.doubt - b.doubt)
  const known = new Map<string, number>()
  const nextLink = () => surest.find(({ from, to }) => known.has(from) !== known.has(to))
  for (const { id, generation = 0 } of people.slice(0, MOST_ON_MAP)) {
    if (known.has(id)) continue
    known.set(id, generation)
    for (let link = nextLink(); link; link = nextLink()) {
      const [elder, steps] = [known.get(link.from), seniorities.get(link.type) ?? 0]
      if (elder === undefined) known.set(link.from, (known.get(link.to) ?? 0) - steps)
      else known.set(link.to, elder + steps)
    }
  }
  return people.map((person) => ({ ...person, generation: known.get(person.id) }))
}

const sizeOf = (value: object | undefined) => (value === undefined ? 0 : JSON.stringify(value).length + 1)

/** `people` come nearest first. Each who is kept keeps a link towards the centre, and other links get the room left. */
export const fitMap = (people: ReadonlyArray<MapNode>, links: ReadonlyArray<MapEdge>): PeopleMap => {
  const places = new Map(people.map(({ id }, place) => [id, place]))
  const placed = links
    .map((edge) => {
      const ends = [edge.from, edge.to].map((id) => places.get(id) ?? Infinity)
      return { edge, nearer: Math.min(...ends), further: Math.max(...ends) }
    })
    .sort((a, b) => a.further - b.further || a.nearer - b.nearer)
  const linksInward = new Map(placed.toReversed().map(({ edge, further }) => [further, edge]))

  let room = MOST_CHARACTERS
  const nodes: Array<MapNode> = []
  for (const [place, person] of people.slice(0, MOST_ON_MAP).entries()) {
    const node = {
      ...person,
      name: person.name.length > MOST_OF_A_NAME ? inBrief(person.name, MOST_OF_A_NAME) : person.name
    }
    const size = sizeOf(node) + sizeOf(linksInward.get(place))
    if (size > room) break
    room -= size
    nodes.push(node)
  }
  const edges = placed
    .filter(
      ({ edge, further }) =>
        further < nodes.length && (linksInward.get(further) === edge || (room -= sizeOf(edge)) >= 0)
    )
    .map(({ edge }) => edge)
  return { nodes, edges, truncated: nodes.length < people.length || edges.length < links.length }
}
