import type { PeopleMap } from "../../domain/map.ts"
import { h, svg, words } from "../kit/dom.ts"
import { face, pageOf } from "../kit/faces.ts"
import { icon } from "../kit/icons.ts"
import { button, counted, heading, list, nothing } from "../kit/parts.ts"
import { defineView, type Scene } from "../scene.ts"
import { colouring } from "./colours.ts"
import { type Layout, ORIGIN } from "./geometry.ts"
import { layGraph } from "./graph.ts"
import { type Link, linksOf } from "./links.ts"
import { layTree } from "./tree.ts"
import { viewportOn } from "./viewport.ts"

const USUAL_DEPTH = 2
const MOST_DEPTH = 10

const drawWorld = (
  { nodes }: PeopleMap,
  links: ReadonlyArray<Link>,
  { points, lines }: Layout,
  isTree: boolean,
  scene: Scene
) => {
  const { tones, hasTag, toneOf } = colouring(nodes, scene.extras?.tags)
  const names = new Map(nodes.map(({ id, name }) => [id, name]))
  const drawnLines = lines.map(({ path, ids, stroke, label }) => ({
    ids,
    stroke: svg("path", { d: path, class: stroke }),
    label:
      label &&
      h(
        "span",
        { class: label.hasRoom ? "label" : "label crowded", dir: "auto", "--x": label.x, "--y": label.y },
        label.text
      )
  }))
  const light = (id: string | undefined) => {
    for (const { ids, stroke, label } of drawnLines)
      for (const part of [stroke, label]) part?.classList.toggle("lit", id !== undefined && ids.includes(id))
  }

  const people = nodes.map((node, index) => {
    const { id, name } = node
    const { x, y } = points.get(id) ?? ORIGIN
    const inward = links.find(({ far }) => far === id)
    const whose = inward && inward.near !== nodes[0]?.id ? `${names.get(inward.near)?.split(" ")[0]}’s ` : ""
    const role = inward && whose + inward.text
    const [enter, leave] = [() => light(id), () => light(undefined)]
    const element = scene.link(
      pageOf(id),
      {
        class: index === 0 ? "node centre" : "node",
        title: name,
        "--x": x,
        "--y": y,
        pointerenter: enter,
        focus: enter,
        pointerleave: leave,
        blur: leave
      },
      face(node, scene, toneOf(id)),
      words(name, "name"),
      words(role, isTree ? "role" : "unseen")
    )
    return { id, element }
  })

  const legend = [...tones].map(([tag, tone]) => {
    const click = () => {
      const isChosen = key.ariaPressed !== "true"
      for (const other of legend) other.ariaPressed = String(isChosen && other === key)
      for (const { id, element } of people) element.classList.toggle("faded", isChosen && !hasTag(id, tag))
    }
    const key = button({ class: "plain small quiet key", "aria-pressed": "false", "--tone": tone, click }, words(tag))
    return key
  })

  const world = h(
    "div",
    "world",
    h(
      "div",
      { "aria-hidden": "true" },
      svg(
        "svg",
        {},
        drawnLines.map(({ stroke }) => stroke)
      ),
      drawnLines.map(({ label }) => label)
    ),
    people.map(({ element }) => element)
  )
  return [
    viewportOn(world, [...points.values()]),
    list(
      "legend",
      legend.map((key) => h("li", "", key))
    )
  ]
}

export const mapView = defineView("relationship_map", (map, scene) => {
  const { nodes, truncated } = map
  const [centre] = nodes
  const { args } = scene.place
  const isTree = centre ? centre.generation !== undefined : String(args.family) === "true"
  const isOwn = centre === undefined || args.contact_id === undefined || args.contact_id === "me"
  const depth = Number(args.depth) || USUAL_DEPTH
  const withArgs = (changes: object) => ({
    ...scene.place,
    args: { ...args, ...(!isOwn && { contact_id: centre.id }), ...changes }
  })

  const kind = (family: boolean) =>
    scene.link(
      withArgs({ family: family || undefined }),
      { "aria-current": family === isTree && "true" },
      icon(family ? "tree" : "map"),
      family ? "Family" : "Everyone"
    )
  const further =
    !truncated &&
    args.tags === undefined &&
    depth < MOST_DEPTH &&
    nodes.length > 1 &&
    scene.link(withArgs({ depth: depth + 1 }), { class: "more" }, "Look further")
  const reach = args.tags === undefined ? ` within ${counted(depth, "step")}` : ""
  const about = truncated ? `The nearest ${nodes.length}` : counted(nodes.length, "person", "people") + reach

  const links = linksOf(map, scene.extras?.roles)
  const lay = () =>
    isTree
      ? layTree(nodes, links)
      : layGraph(
          nodes.map(({ id }) => id),
          links,
          innerWidth > 560
        )
  return h(
    "div",
    "map",
    heading(
      [isOwn ? "Your" : [words(centre.name), "’s"], isTree ? " family" : " circle"],
      nodes.length > 1 && [about, ". ", further],
      h("div", "switch", kind(false), kind(true))
    ),
    nodes.length > 1
      ? drawWorld(map, links, lay(), isTree, scene)
      : nothing(
          isTree ? "No family yet" : "No links yet",
          "Tell your assistant how people are related:",
          isTree ? "Helen is my mother" : "I met Noor through Grace"
        )
  )
})
