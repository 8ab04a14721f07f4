import type { Person } from "../../domain/views.ts"
import { h } from "../kit/dom.ts"
import { defineView, type Scene } from "../scene.ts"
import { circle, details, food, giving, reach } from "./details.ts"
import { notes } from "./notes.ts"
import { portrait } from "./portrait.ts"
import { coming, timeline, year } from "./story.ts"

const drawPerson = (person: Person, scene: Scene) =>
  h(
    "div",
    "person",
    portrait(person, scene),
    h(
      "div",
      "columns",
      h("div", "", coming(scene), notes(person, scene)),
      h("div", "beside", reach(person, scene), circle(person, scene), food(person), giving(person), details(person)),
      h("div", "", year(person, scene), timeline(person, scene))
    )
  )

export const personView = defineView("contact_get", drawPerson)
