/** /people: the views, with a search box and a way from one to another. */
import { VIEWS } from "../catalog.ts"
import { h } from "../kit/dom.ts"
import { icon, type IconName } from "../kit/icons.ts"
import type { Place } from "../scene.ts"
import { createStage } from "../stage.ts"
import { changesView } from "./changes.ts"
import { listView } from "./list.ts"
import { placeAt, urlOf } from "./places.ts"
import { call, putPhoto } from "./server.ts"

const TYPING_PAUSE_MILLIS = 150

const TABS: ReadonlyArray<readonly [Place["tool"], IconName, string]> = [
  ["contact_list", "people", "People"],
  ["agenda", "calendar", "Agenda"],
  ["relationship_map", "map", "Map"],
  ["contact_find_duplicates", "pair", "Duplicates"],
  ["change_manage", "undo", "Changes"]
]

let typing: number | undefined

const showCurrent = async (isTyping = false) => {
  const place = placeAt(location)
  const { search } = place.args
  if (!isTyping) box.value = typeof search === "string" ? search : ""
  const reply = await call(place.tool, place.args)
  if (urlOf(placeAt(location)) !== urlOf(place)) return false
  await stage.show(place, reply)
  for (const { tool, link } of tabs) {
    link.ariaCurrent = tool === place.tool ? "page" : null
    if (reply.extras) link.hidden = !reply.extras.tools.includes(tool)
  }
  // A browser keeps titles in its history, so they name nobody.
  document.title = `${TABS.find(([tool]) => tool === place.tool)?.[2] ?? "Person"} · Mob`
  announcer.textContent = isTyping
    ? (stage.element.querySelector(".heading p:not(:empty), .nothing h2")?.textContent ?? "")
    : ""
  return true
}

const go = async (place: Place) => {
  clearTimeout(typing)
  history.pushState(null, "", urlOf(place))
  stage.notice.clear()
  stage.element.ariaBusy = "true"
  if (!(await showCurrent())) return
  scrollTo(0, 0)
  stage.focusTitle()
}

/** One search is one step back, however many letters it took. */
const search = () => {
  clearTimeout(typing)
  const url = urlOf({ tool: "contact_list", args: { search: box.value.trim() } })
  history[placeAt(location).args.search === undefined ? "pushState" : "replaceState"](null, "", url)
  return showCurrent(true)
}

const openFirstMatch = async () => {
  if (box.value.trim() !== "" && (await search())) stage.element.querySelector<HTMLElement>(".cards a")?.click()
}

const stage = createStage({ call, go: (place) => void go(place), urlOf, putPhoto }, [
  ...Object.values(VIEWS),
  listView,
  changesView
])
const announcer = h("p", { class: "unseen", "aria-live": "polite" })

const box = h("input", {
  type: "search",
  placeholder: "Search",
  "aria-label": "Search your people",
  autocomplete: "off",
  maxlength: 500
})
box.addEventListener("input", () => {
  clearTimeout(typing)
  typing = setTimeout(() => void search(), TYPING_PAUSE_MILLIS)
})
box.addEventListener("keydown", ({ key, isComposing }) => key === "Enter" && !isComposing && void openFirstMatch())

const tabs = TABS.map(([tool, name, label]) => ({
  tool,
  link: stage.link({ tool, args: {} }, {}, icon(name), label)
}))

document.body.append(
  h(
    "header",
    "masthead",
    stage.link(
      { tool: "contact_list", args: {} },
      { class: "brand" },
      h("img", { src: "/assets/kangaroo.svg", alt: "", width: 36, height: 30 }),
      h("span", "", "Mob")
    ),
    h("div", { class: "search", role: "search" }, icon("search"), box, announcer),
    h(
      "nav",
      { class: "tabs", "aria-label": "Views" },
      tabs.map(({ link }) => link)
    ),
    h(
      "a",
      { class: "button plain round", href: "/account", "aria-label": "Your account", title: "Your account" },
      icon("person")
    )
  ),
  h("main", "", stage.element, stage.notice.element)
)

addEventListener("popstate", () => {
  clearTimeout(typing)
  void showCurrent()
})
// Whoever comes back to the page has often been talking to their assistant.
document.addEventListener("visibilitychange", () => !document.hidden && void stage.refresh())
void showCurrent()
