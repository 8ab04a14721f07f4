/** People as a graph, laid out by forces. The same people always land in the same places. */
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force"
import { groupBy } from "../kit/groups.ts"
import { at, distance, type Layout, type Line, ORIGIN, type Point, RADIUS, towards } from "./geometry.ts"
import type { Link } from "./links.ts"

const LINK_LENGTH = 155
const ELBOW_ROOM = 62
const TICKS = 120
/** A small map is laid out from several starts, and the least tangled one is shown. */
const SMALL_MAP = 40
const BODIES_TRIED = 480

type Points = Layout["points"]

/** The link by which each person is reached from the centre. The others only cross over. */
const branchesOf = (links: ReadonlyArray<Link>) =>
  new Set(new Map(links.toReversed().map((link) => [link.far, link])).values())

/**
 * Each branch has a slice of the circle to itself, so that few lines cross from the start. In the first attempt, links
 * of one type stand together. Later ones shuffle them.
 */
const fanOut = (ids: ReadonlyArray<string>, branches: ReadonlySet<Link>, attempt: number) => {
  const reached = groupBy(branches, ({ near }) => near)
  const luck = ({ far }: Link) => Math.sin(attempt * ids.indexOf(far) * 12.9)
  const shuffled = (some: ReadonlyArray<Link>) =>
    some.toSorted((a, b) => luck(a) - luck(b) || a.text.localeCompare(b.text)).map(({ far }) => far)
  const steps = new Map<string, number>()
  const visit = (id: string, step: number) => {
    if (steps.has(id)) return
    steps.set(id, step)
    for (const next of shuffled(reached.get(id) ?? [])) visit(next, step + 1)
  }
  ids.forEach((id, index) => visit(id, Math.min(index, 1)))
  return [...steps].map(([id, step], index) => {
    const angle = (2 * Math.PI * index) / (ids.length - 1) + attempt
    // A crowd needs more room than one ring has.
    const reach =
      LINK_LENGTH * (step + (ids.length > SMALL_MAP ? ((index * 0.618) % 1) * Math.sqrt(ids.length) * 0.4 : 0))
    return { id, x: reach * Math.cos(angle), y: reach * Math.sin(angle), ...(index === 0 && { fx: 0, fy: 0 }) }
  })
}

const settle = (ids: ReadonlyArray<string>, links: ReadonlyArray<Link>, isWide: boolean, attempt: number): Points => {
  const isSmall = ids.length <= SMALL_MAP
  const branches = branchesOf(links)
  const bodies = fanOut(ids, branches, attempt)
  const springs = links.map((link) => ({ source: link.near, target: link.far, pull: branches.has(link) ? 0.7 : 0.25 }))
  const [along, across] = isSmall ? [0.01, 0.16] : [0.03, 0.08]
  forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.001 ** (1 / TICKS))
    .force(
      "links",
      forceLink<(typeof bodies)[number], (typeof springs)[number]>(springs)
        .id(({ id }) => id)
        .distance(LINK_LENGTH)
        .strength(({ pull }) => (isSmall ? pull : pull / 8))
    )
    .force("apart", forceManyBody().strength(isSmall ? -900 : -150))
    .force("room", forceCollide(ELBOW_ROOM).iterations(2))
    .force("x", forceX().strength(isWide ? along : across))
    .force("y", forceY().strength(isWide ? across : along))
    .tick(TICKS)
  return new Map(bodies.map(({ id, x, y }) => [id, { x, y }]))
}

const turn = (a: Point, b: Point, c: Point) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)

/** Counts the lines that cross, and doubly those that pass through somebody. Of two equal maps, the smaller wins. */
const tangleOf = (points: Points, links: ReadonlyArray<Link>, isWide: boolean) => {
  const lines = links.map(({ near, far }) => ({ a: points.get(near) ?? ORIGIN, b: points.get(far) ?? ORIGIN }))
  const people = [...points.values()]
  const crossings = lines.flatMap(({ a, b }) =>
    lines.filter(
      (line) => turn(a, b, line.a) * turn(a, b, line.b) < 0 && turn(line.a, line.b, a) * turn(line.a, line.b, b) < 0
    )
  )
  const brushes = lines.flatMap(({ a, b }) =>
    people.filter(
      (point) => point !== a && point !== b && distance(a, point) + distance(point, b) < distance(a, b) + RADIUS
    )
  )
  const span = (axis: "x" | "y") =>
    Math.max(...people.map((point) => point[axis])) - Math.min(...people.map((point) => point[axis]))
  const size = Math.max(span("x") * (isWide ? 1 : 1.6), span("y") * (isWide ? 2 : 1))
  return crossings.length / 2 + brushes.length * 2 + size / (2 * LINK_LENGTH)
}

/** A line stops short of the name under a face. */
const clearance = (from: Point, to: Point) => RADIUS + (to.y - from.y > Math.abs(to.x - from.x) * 0.7 ? 28 : 6)

/** A middle, with half a width and half a height. */
interface Box extends Point {
  readonly across: number
  readonly down: number
}

const overlaps = (one: Box, other: Box) =>
  Math.abs(one.x - other.x) < one.across + other.across && Math.abs(one.y - other.y) < one.down + other.down

/** Branches get their labels first. A label slides along its line to a free spot. */
const linesOf = (links: ReadonlyArray<Link>, points: Points, isWide: boolean): Array<Line> => {
  const branches = branchesOf(links)
  const letter = isWide ? 3.5 : 3.8
  const taken = [...points.values()].flatMap(({ x, y }): Array<Box> => [
    { x, y, across: RADIUS, down: RADIUS },
    { x, y: y + RADIUS + 13, across: 15 * letter, down: 8 }
  ])
  return [...branches, ...links.filter((link) => !branches.has(link))].map((link) => {
    const { near, far, text, isDirected, types } = link
    const [a, b] = [points.get(near) ?? ORIGIN, points.get(far) ?? ORIGIN]
    const [start, end] = [towards(a, b, clearance(a, b)), towards(b, a, clearance(b, a))]
    const base = towards(end, start, 7)
    const [dx, dy] = [(base.y - end.y) * 0.55, (end.x - base.x) * 0.55]
    const arrow = `M${at({ x: base.x + dx, y: base.y + dy })}L${at(end)}L${at({ x: base.x - dx, y: base.y - dy })}`

    const spotAt = (share: number): Box => ({
      ...towards(start, end, distance(start, end) * share),
      across: Math.min(text.length, 20) * letter,
      down: 8
    })
    const shares = points.size <= SMALL_MAP && (isWide || branches.has(link)) ? [0.5, 0.62, 0.38, 0.74] : []
    const spot = shares.map(spotAt).find((box) => !taken.some((other) => overlaps(box, other)))
    if (spot) taken.push(spot)
    const isFaint = !branches.has(link) || points.size > SMALL_MAP
    return {
      path: `M${at(start)}L${at(end)}${isDirected ? arrow : ""}`,
      ids: [near, far],
      stroke: types.every((type) => type === "introduced") ? "dashed" : isFaint ? "faint" : undefined,
      label: {
        ...(spot ?? towards(end, start, Math.min(30, distance(start, end) / 2))),
        text,
        hasRoom: spot !== undefined
      }
    }
  })
}

export const layGraph = (ids: ReadonlyArray<string>, links: ReadonlyArray<Link>, isWide: boolean): Layout => {
  const attempts =
    ids.length <= SMALL_MAP && links.length <= 3 * SMALL_MAP ? Math.min(30, BODIES_TRIED / ids.length) : 1
  let points = settle(ids, links, isWide, 0)
  for (let attempt = 1; attempt < attempts; attempt++) {
    const rival = settle(ids, links, isWide, attempt)
    if (tangleOf(rival, links, isWide) < tangleOf(points, links, isWide)) points = rival
  }
  return { points, lines: linesOf(links, points, isWide) }
}
