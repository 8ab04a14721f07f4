/** A family by generation: couples side by side, and children under their parents. */
import type { MapNode } from "../../domain/map.ts"
import { groupBy } from "../kit/groups.ts"
import { at, type Layout, type Line, mean, ORIGIN, type Point, RADIUS } from "./geometry.ts"
import type { Link } from "./links.ts"

const COLUMN = 136
const ROW = 160
/** From the middle of a face to below its name and role. */
const CAPTION = RADIUS + 42
/** A parent's own line leaves off centre, so that it never runs into one that drops to a child below. */
const ASIDE = 16
/** Half of the break in a line where another crosses it, without which they would seem to meet. */
const GAP = 6
const SWEEPS = 4

const COUPLES = ["spouse", "significant_other", "ex_husband_wife"]
const DESCENTS = ["parent", "child"]

const isAny = ({ types }: Link, wanted: ReadonlyArray<string>) => types.some((type) => wanted.includes(type))

const isTogether = (link: Link) => isAny(link, ["spouse", "significant_other"])

const areNeighbours = (a: Point, b: Point) => Math.abs(a.x - b.x) < 1.5 * COLUMN

const familyOf = (nodes: ReadonlyArray<MapNode>, links: ReadonlyArray<Link>) => {
  const generations = new Map(nodes.map(({ id, generation = 0 }) => [id, generation]))
  const generationOf = (id: string) => generations.get(id) ?? 0
  const stepsOf = ({ near, far }: Link) => Math.abs(generationOf(near) - generationOf(far))
  const isDescent = (link: Link) => isAny(link, DESCENTS) && stepsOf(link) === 1
  const isCouple = (link: Link) => isAny(link, COUPLES) && stepsOf(link) === 0

  const ends = groupBy(
    links.flatMap((link) => [
      { link, own: link.near, other: link.far },
      { link, own: link.far, other: link.near }
    ]),
    ({ own }) => own
  )
  const linked = (id: string, test: (link: Link) => boolean = () => true) =>
    (ends.get(id) ?? []).flatMap(({ link, other }) => (test(link) ? [other] : []))
  const parentsOf = (id: string) => linked(id, isDescent).filter((other) => generationOf(other) < generationOf(id))
  const childrenOf = (id: string) => linked(id, isDescent).filter((other) => generationOf(other) > generationOf(id))
  /** The present ones first. */
  const partnersOf = (id: string) => {
    const present = linked(id, (link) => isCouple(link) && isTogether(link))
    const all = new Set([...present, ...linked(id, isCouple), ...childrenOf(id).flatMap(parentsOf)])
    return [...all].filter((other) => other !== id)
  }
  return { generationOf, isDescent, isCouple, linked, parentsOf, childrenOf, partnersOf }
}

type Family = ReturnType<typeof familyOf>

/** Those who stand together. Someone with two partners stands between them. */
const householdsOf = (ids: ReadonlyArray<string>, { partnersOf }: Family) => {
  const housed = new Set<string>()
  return ids.flatMap((id) => {
    const household: Array<string> = []
    const house = (member: string, isOnLeft: boolean) => {
      if (housed.has(member)) return
      housed.add(member)
      household.splice(isOnLeft ? 0 : household.length, 0, member)
      partnersOf(member).forEach((partner) => house(partner, household.length > 1 && household[0] === member))
    }
    house(id, false)
    return household.length > 0 ? [household] : []
  })
}

/** Puts each household as near to its wish as those beside it allow: any that would overlap move as one block. */
const packRow = (
  households: ReadonlyArray<{ readonly members: Array<string>; readonly wish: number }>,
  xs: Map<string, number>
) => {
  const blocks: Array<{ members: Array<string>; middle: number }> = []
  for (const { members, wish } of households.toSorted((a, b) => a.wish - b.wish)) {
    let block = { members, middle: wish }
    for (let left = blocks.at(-1); left; left = blocks.at(-1)) {
      const count = left.members.length + block.members.length
      if (block.middle - left.middle >= (count / 2) * COLUMN) break
      const middle = (left.middle * left.members.length + block.middle * block.members.length) / count
      block = { members: [...left.members, ...block.members], middle }
      blocks.pop()
    }
    blocks.push(block)
  }
  for (const { members, middle } of blocks)
    members.forEach((id, index) => xs.set(id, middle + (index - (members.length - 1) / 2) * COLUMN))
}

const placeAll = (ids: ReadonlyArray<string>, family: Family) => {
  const { generationOf, parentsOf, childrenOf, linked } = family
  const rows = [...groupBy(ids, generationOf)].sort(([a], [b]) => a - b).map(([, row]) => householdsOf(row, family))
  const xs = new Map<string, number>()
  const xOf = (id: string) => xs.get(id) ?? 0
  for (const row of rows)
    packRow(
      row.map((members, index) => ({ members, wish: index })),
      xs
    )

  const wishOf = (members: Array<string>, guidesOf: (id: string) => Array<string>) => {
    const outside = (id: string) => linked(id).filter((other) => !members.includes(other))
    // Each partner stands on the side of their own parents and siblings.
    const leaning = (id = "") =>
      mean([
        ...outside(id)
          .filter((other) => generationOf(other) <= generationOf(id))
          .map(xOf),
        mean(members.map(xOf))
      ])
    if (leaning(members[0]) > leaning(members.at(-1))) members.reverse()
    // Children belong under the middle of a couple, but parents above their own child.
    const shiftOf = (id: string) => (guidesOf === childrenOf ? 0 : xOf(id) - mean(members.map(xOf)))
    const wishes = [guidesOf, outside].map((of) =>
      members.flatMap((id) => of(id).map((guide) => xOf(guide) - shiftOf(id)))
    )
    return { members, wish: mean(wishes.find(({ length }) => length > 0) ?? members.map(xOf)) }
  }
  const align = (some: typeof rows, guidesOf: Family["parentsOf"]) => {
    for (const row of some)
      packRow(
        row.map((members) => wishOf(members, guidesOf)),
        xs
      )
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    align(rows, parentsOf)
    align(rows.toReversed(), childrenOf)
  }
  align(
    rows.filter((row) => row.flat().flatMap(childrenOf).length === 0),
    parentsOf
  )
  return new Map(ids.map((id) => [id, { x: xOf(id), y: generationOf(id) * ROW }]))
}

/**
 * One branching line from each set of parents to their children. Neighbouring ones run at different heights. It starts
 * between two parents only if nobody else stands there, and otherwise under each.
 */
const descentLines = (
  ids: ReadonlyArray<string>,
  { parentsOf, linked, isCouple }: Family,
  pointOf: (id: string) => Point
) => {
  const broods = [
    ...groupBy(
      ids.filter((id) => parentsOf(id).length > 0),
      (id) => parentsOf(id).sort().join()
    ).values()
  ]
  const taken: Array<{ y: number; left: number; right: number }> = []
  const branchings = broods.map((children) => {
    const parents = parentsOf(children[0])
    const above = parents.map(pointOf)
    const [one = ORIGIN, other, third] = above
    const [middle, y] = [mean(above.map(({ x }) => x)), one.y]
    const isPair = other !== undefined && third === undefined && areNeighbours(one, other)
    const stems = isPair || other === undefined ? [middle] : above.map(({ x }) => x + (x < middle ? ASIDE : -ASIDE))
    const xs = [...stems, ...children.map((id) => pointOf(id).x)]
    const bar = { y: y + ROW - RADIUS - 24, left: Math.min(...xs), right: Math.max(...xs) }
    while (taken.some((other) => other.y === bar.y && other.left <= bar.right && bar.left <= other.right)) bar.y -= 10
    taken.push(bar)
    const hasOwnLine = parents.some((id) => linked(id, isCouple).some((partner) => parents.includes(partner)))
    const bond = isPair && !hasOwnLine ? `M${at(one)}L${at(other)}` : ""
    const uprights = [
      ...stems.map((x) => ({ x, top: isPair ? y : y + CAPTION, bottom: bar.y })),
      ...children.map((id) => ({ x: pointOf(id).x, top: bar.y, bottom: y + ROW - RADIUS - 4 }))
    ]
    return { bond, bar, uprights, ids: [...parents, ...children] }
  })
  const allUprights = branchings.flatMap(({ uprights }) => uprights)
  return branchings.map(({ bond, bar: { y, left, right }, uprights, ids }): Line => {
    const breaks = allUprights
      .filter(({ x, top, bottom }) => top < y && y < bottom && left + GAP < x && x < right - GAP)
      .sort((a, b) => a.x - b.x)
      .map(({ x }) => `H${x - GAP}M${x + GAP} ${y}`)
    const down = uprights.map(({ x, top, bottom }) => `M${x} ${top}V${bottom}`)
    return { path: [bond, ...down, `M${left} ${y}`, ...breaks, `H${right}`].join(""), ids }
  })
}

/** Whether the lines of descent and marriage already join the two, as they do a brother and a sister with a parent. */
const joinedBy = (ids: ReadonlyArray<string>, { linked, isDescent, isCouple }: Family) => {
  const roots = new Map<string, string>()
  const claim = (id: string, root: string) => {
    if (roots.has(id)) return
    roots.set(id, root)
    linked(id, (link) => isDescent(link) || isCouple(link)).forEach((other) => claim(other, root))
  }
  ids.forEach((id) => claim(id, id))
  return ({ near, far }: Link) => roots.get(near) === roots.get(far)
}

const sideLine = ({ near, far, text }: Link, pointOf: (id: string) => Point): Line => {
  const [a = ORIGIN, b = ORIGIN] = [near, far].map(pointOf).sort((one, other) => one.y - other.y)
  const end = { x: b.x, y: b.y - RADIUS - 4 }
  const start = a.y === b.y ? { x: a.x, y: end.y } : { x: a.x, y: a.y + CAPTION }
  const bend = a.y === b.y ? end.y - 36 : (start.y + end.y) / 2
  return {
    path: `M${at(start)}C${start.x} ${bend} ${end.x} ${bend} ${at(end)}`,
    ids: [near, far],
    stroke: "dashed",
    label: { x: (a.x + b.x) / 2, y: (start.y + end.y) / 8 + bend * 0.75, text, hasRoom: false }
  }
}

export const layTree = (nodes: ReadonlyArray<MapNode>, links: ReadonlyArray<Link>): Layout => {
  const ids = nodes.map(({ id }) => id)
  const family = familyOf(nodes, links)
  const points = placeAll(ids, family)
  const pointOf = (id: string) => points.get(id) ?? ORIGIN
  const isShown = joinedBy(ids, family)
  const couples = links.filter(family.isCouple).map((link): Line => {
    const [a, b] = [pointOf(link.near), pointOf(link.far)]
    // A straight line would seem to join whoever stands between them.
    const line = areNeighbours(a, b)
      ? { path: `M${at(a)}L${at(b)}`, ids: [link.near, link.far] }
      : sideLine(link, pointOf)
    return { ...line, stroke: isTogether(link) ? undefined : "dashed" }
  })
  // Other lines never stand in for a parent or a partner who is in an unusual generation.
  const others = links
    .filter((link) => !family.isDescent(link) && !family.isCouple(link))
    .filter((link) => !isShown(link) || isAny(link, [...DESCENTS, ...COUPLES]))
    .map((link) => sideLine(link, pointOf))
  return { points, lines: [...couples, ...descentLines(ids, family, pointOf), ...others] }
}
