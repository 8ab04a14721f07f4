import { FastCheck as fc } from "effect"
import { expect, it } from "vitest"
import { layGraph } from "../../src/views/map/graph.ts"
import { linksOf } from "../../src/views/map/links.ts"
import { layTree } from "../../src/views/map/tree.ts"

const STEPS = { parent: -1, child: 1, spouse: 0, sibling: 0, grandparent: -2 }
const tie = fc.tuple(fc.nat(), fc.constantFrom(...Object.keys(STEPS)))

/** Each person is tied to an earlier one. The further ties may contradict those, as a user's can. */
const maps = fc
  .tuple(fc.array(tie, { minLength: 1, maxLength: 14 }), fc.array(fc.tuple(fc.nat(), tie), { maxLength: 5 }))
  .map(([ties, further]) => {
    const nodes = [{ id: "0", generation: 0 }]
    const edges = ties.map(([pick, type]) => {
      const { id: to, generation } = nodes[pick % nodes.length]
      nodes.push({ id: String(nodes.length), generation: generation + STEPS[type] })
      return { from: nodes.at(-1).id, to, type }
    })
    const more = further.map(([one, [other, type]]) => ({
      from: String(one % nodes.length),
      to: String(other % nodes.length),
      type
    }))
    return { nodes, edges: [...edges, ...more.filter(({ from, to }) => from !== to)] }
  })

const expectRoomForAll = ({ points, lines }, { nodes }) => {
  const all = nodes.map(({ id }) => points.get(id))
  const gaps = all.flatMap((one, index) =>
    all.slice(0, index).map((other) => Math.hypot(one.x - other.x, one.y - other.y))
  )
  expect(Math.min(...gaps)).toBeGreaterThan(100)
  expect(JSON.stringify(lines)).not.toMatch(/NaN|null/)
}

it("gives everyone in a family room, a row for their generation, and a line", () => {
  const check = (map) => {
    const layout = layTree(map.nodes, linksOf(map))
    expectRoomForAll(layout, map)
    const rows = map.nodes.map(({ id, generation }) => `${generation} ${layout.points.get(id).y}`)
    expect(new Set(rows).size).toBe(new Set(map.nodes.map(({ generation }) => generation)).size)
    expect(new Set(layout.lines.flatMap(({ ids }) => ids)).size).toBe(map.nodes.length)
  }
  fc.assert(fc.property(maps, check), { seed: 17, numRuns: 200 })
})

it("draws every parent and partner, and no line of theirs through anyone else", () => {
  const check = (map) => {
    const { points, lines } = layTree(map.nodes, linksOf(map))
    for (const { from, to } of map.edges.filter(({ type }) => ["parent", "child", "spouse"].includes(type)))
      expect(lines.some(({ ids }) => ids.includes(from) && ids.includes(to))).toBe(true)
    for (const { path, ids } of lines) {
      const strangers = [...points].flatMap(([id, point]) => (ids.includes(id) ? [] : [point]))
      for (const [, x, y, end] of path.matchAll(/M([-\d.]+) ([-\d.]+)[HL]([-\d.]+)/g))
        expect(strangers.filter((one) => one.y === Number(y) && (one.x - x) * (one.x - end) <= 0)).toEqual([])
    }
  }
  fc.assert(fc.property(maps, check), { seed: 17, numRuns: 200 })
})

it("keeps the line between former spouses dashed when they have a child", () => {
  const nodes = [{ id: "a" }, { id: "b" }, { id: "kid", generation: 1 }]
  const edges = [
    { from: "a", to: "b", type: "ex_husband_wife" },
    ...["a", "b"].map((from) => ({ from, to: "kid", type: "parent" }))
  ]
  const [couple, descent] = layTree(nodes, linksOf({ nodes, edges })).lines
  expect(couple.stroke).toBe("dashed")
  expect(descent.path).not.toMatch(/ 0(\.0)?[HL]/)
})

it("breaks one family's line where another's crosses it", () => {
  const wives = ["a", "b", "c"]
  const nodes = [{ id: "he" }, ...wives.flatMap((id) => [{ id }, { id: `${id}'s`, generation: 1 }])]
  const edges = wives.flatMap((id) => [id, "he"].map((from) => ({ from, to: `${id}'s`, type: "parent" })))
  const paths = layTree(nodes, linksOf({ nodes, edges })).lines.map(({ path }) => path)
  const strokes = (pattern) => [...paths.join("").matchAll(pattern)].map((found) => found.slice(1).map(Number))
  const crossings = strokes(/M([-\d.]+) ([-\d.]+)H([-\d.]+)/g).flatMap(([left, y, right]) =>
    strokes(/M([-\d.]+) ([-\d.]+)V([-\d.]+)/g).filter(
      ([x, top, bottom]) => left < x && x < right && top < y && y < bottom
    )
  )
  expect([crossings, paths.some((path) => /H.*H/.test(path))]).toEqual([[], true])
})

it("gives everyone in a graph room, linked or not", () => {
  const check = ({ nodes, edges }, isWide) => {
    const map = { nodes, edges: edges.slice(1) }
    expectRoomForAll(
      layGraph(
        nodes.map(({ id }) => id),
        linksOf(map),
        isWide
      ),
      map
    )
  }
  fc.assert(fc.property(maps, fc.boolean(), check), { seed: 17, numRuns: 6 })
})

it("reads each link outwards from the centre, and joins those of one pair", () => {
  const nodes = [{ id: "me" }, { id: "ada" }, { id: "bo" }]
  const edges = [
    { from: "me", to: "ada", type: "parent", label: "father" },
    { from: "ada", to: "me", type: "boss" },
    { from: "bo", to: "ada", type: "introduced" }
  ]
  const roles = [{ type: "parent", role: "parent", inverse: "child" }]
  expect(linksOf({ nodes, edges }, roles).map(({ near, text, far }) => `${near} > ${text} > ${far}`)).toEqual([
    "me > child, boss > ada",
    "ada > met through > bo"
  ])
})
