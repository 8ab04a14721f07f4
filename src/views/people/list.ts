import type { PersonRow } from "../../domain/views.ts"
import { h, joined, words } from "../kit/dom.ts"
import { personLink } from "../kit/faces.ts"
import { icon } from "../kit/icons.ts"
import { capitalised, counted, heading, list, nothing, pager, workOf } from "../kit/parts.ts"
import { defineView, type Scene } from "../scene.ts"

const row = (person: PersonRow, scene: Scene) => {
  const { name, nickname, status = "active", snippet, is_me, is_favorite } = person
  const about =
    snippet && !snippet.startsWith(name)
      ? words(snippet)
      : joined(" · ", nickname && ["“", words(nickname), "”"], workOf(person))
  const star = is_favorite && h("span", { role: "img", "aria-label": "Favourite" }, icon("star"))
  return h(
    "li",
    "",
    personLink(person, joined(" · ", is_me && "You", status !== "active" && capitalised(status), about), scene, star)
  )
}

export const listView = defineView("contact_list", (people, scene) => {
  const isSearch = scene.place.args.search !== undefined
  const isEmpty = people.total === 0 || (!isSearch && people.total === 1 && people.data[0]?.is_me === true)
  const empty = isSearch
    ? nothing("Nobody fits that", "Search by a name, a place, a number or a word from a note.")
    : nothing(
        "Nobody here yet",
        [h("a", { href: "/account#import" }, "Import your contacts"), ", or tell your assistant:"],
        "Add Sarah Chen, she is a senior engineer"
      )
  return h(
    "div",
    "everyone",
    heading(
      isSearch ? "Search" : "Your people",
      !isEmpty && (isSearch ? counted(people.total, "match", "matches") : counted(people.total, "person", "people"))
    ),
    isEmpty
      ? empty
      : list(
          "cards",
          people.data.map((person) => row(person, scene))
        ),
    pager(people, scene)
  )
})
