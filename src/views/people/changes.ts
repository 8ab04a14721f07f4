import type { Change } from "../../domain/views.ts"
import { dateText, daysBetween, distanceText } from "../kit/dates.ts"
import { h, joined, words } from "../kit/dom.ts"
import { groupBy } from "../kit/groups.ts"
import { icon } from "../kit/icons.ts"
import { button, capitalised, heading, nothing, pager, twoLines } from "../kit/parts.ts"
import { defineView, type Scene } from "../scene.ts"

const row = ({ id, made_at, source, summary, is_undone }: Change, scene: Scene) => {
  const [, undone] = /^Undid: (.*)/s.exec(summary) ?? []
  const [verb, news] = undone === undefined ? ["Undo", `Undone: ${summary}`] : ["Redo", `Redone: ${undone}`]
  const undo = () => scene.act(() => scene.call("change_manage", { action: "undo", id }), news)
  return h(
    "li",
    is_undone ? "entry undone" : "entry",
    twoLines(summary, joined(" · ", made_at.slice(11, 16), words(source))),
    is_undone
      ? h("span", "badge quiet", "Undone")
      : scene.mayWrite("change_manage") &&
          button({ "aria-label": `${verb}: ${undone ?? summary}`, click: undo }, icon("undo"), verb)
  )
}

export const changesView = defineView("change_manage", (changes, scene) => {
  const today = scene.extras?.today ?? ""
  const dayText = (day: string) =>
    daysBetween(day, today) < 2 ? capitalised(distanceText(daysBetween(today, day))) : dateText(day, today, "long")
  return h(
    "div",
    "changes",
    heading("Recent changes", "What you and your apps have changed, newest first."),
    changes.total === 0 &&
      nothing("Nothing has changed", "Whatever your assistant writes shows here, and can be undone."),
    [...groupBy(changes.data, ({ made_at }) => made_at.slice(0, 10))].map(([day, some]) =>
      h(
        "section",
        "part",
        h("h2", "", dayText(day)),
        h(
          "ul",
          "card",
          some.map((change) => row(change, scene))
        )
      )
    ),
    pager(changes, scene)
  )
})
