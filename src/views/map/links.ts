import type { MapEdge, PeopleMap } from "../../domain/map.ts"
import type { Extras } from "../../domain/views.ts"
import { groupBy } from "../kit/groups.ts"

/** All that joins two people, read outwards: `far` is the `text` of `near`. */
export interface Link {
  readonly near: string
  readonly far: string
  readonly text: string
  /** Whether it would read otherwise from the other end. */
  readonly isDirected: boolean
  readonly types: ReadonlyArray<string>
}

export const linksOf = ({ nodes, edges }: PeopleMap, roles: Extras["roles"] = []): Array<Link> => {
  const places = new Map(nodes.map(({ id }, place) => [id, place]))
  const isOutward = ({ from, to }: MapEdge) => (places.get(from) ?? 0) > (places.get(to) ?? 0)

  const read = (edge: MapEdge, far: string) => {
    const { role = edge.type.replaceAll("_", " "), inverse } = roles.find(({ type }) => type === edge.type) ?? {}
    if (edge.type === "introduced") return { text: far === edge.to ? "introduced" : "met through", isDirected: true }
    return { text: far === edge.from ? (edge.label ?? role) : (inverse ?? `${role} of`), isDirected: role !== inverse }
  }

  return [...groupBy(edges, ({ from, to }) => [from, to].sort().join()).values()].map((same) => {
    const [first] = same
    const [near, far] = isOutward(first) ? [first.to, first.from] : [first.from, first.to]
    const readings = same.map((edge) => read(edge, far))
    return {
      near,
      far,
      text: readings.map(({ text }) => text).join(", "),
      isDirected: readings.some(({ isDirected }) => isDirected),
      types: same.map(({ type }) => type)
    }
  })
}
