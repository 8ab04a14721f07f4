import type { AgendaRow } from "../../domain/views.ts"
import { dateText, distanceText, spelled } from "../kit/dates.ts"
import { h, joined, words } from "../kit/dom.ts"
import { face, pageOf } from "../kit/faces.ts"
import { groupBy } from "../kit/groups.ts"
import { icon } from "../kit/icons.ts"
import { counted, heading, nothing, pager, twoLines } from "../kit/parts.ts"
import { defineView, type Scene } from "../scene.ts"
import { ENTRY_ICONS, entryButtons, milestoneOf } from "./entries.ts"

const entryRow = (entry: AgendaRow, isNextTurn: boolean, scene: Scene) => {
  const { type, title, time, contact_id: id, contact_name: name } = entry
  const person = id !== undefined && name !== undefined ? { id, name } : undefined
  const sign = icon(ENTRY_ICONS[type])
  const about = joined(" · ", time, type !== "birthday" && words(name), milestoneOf(entry))
  const content = [
    person ? h("span", "marked", face(person, scene), h("span", "mark", sign)) : h("span", "face sign", sign),
    twoLines(words(title), about)
  ]
  return h(
    "li",
    `entry ${type}`,
    person ? scene.link(pageOf(person.id), { class: "who" }, content) : h("span", "who", content),
    isNextTurn && entryButtons(entry, scene, true)
  )
}

const dayHeading = ({ date, days_until }: AgendaRow, today?: string) => {
  if (date.length < 10) return h("h2", "", `Some day in ${dateText(date, today, "long")}`)
  const month = spelled(date, { month: "long", year: Math.abs(days_until) > 300 ? "numeric" : undefined })
  return h(
    "h2",
    "",
    h("span", "numeral", spelled(date, { day: "numeric" })),
    " ",
    twoLines([month, " "], `${spelled(date, { weekday: "short" })}, ${distanceText(days_until)}`)
  )
}

export const agendaView = defineView("agenda", (agenda, scene) => {
  const { data, total, from, to } = agenda
  const { today, turns } = scene.extras ?? {}
  /** A recurring reminder is listed for each of its turns, and its buttons act on the next. */
  const isNextTurn = (entry: AgendaRow) =>
    entry === data.find(({ id }) => id === entry.id) && entry.date === (turns?.[entry.id] ?? entry.date)

  const days = [...groupBy(data, ({ date }) => date).values()].map((entries) => {
    const [first] = entries
    const isOverdue = first.days_until < 0 && entries.some(({ type }) => type === "reminder")
    return h(
      "section",
      `day ${isOverdue ? "overdue" : first.days_until === 0 ? "today" : ""}`,
      dayHeading(first, today),
      h(
        "ul",
        "card",
        entries.map((entry) => entryRow(entry, isNextTurn(entry), scene))
      )
    )
  })
  const span =
    from === to ? dateText(from, today, "long") : `${dateText(from, today, "long")} to ${dateText(to, today, "long")}`
  return h(
    "div",
    "agenda",
    heading(
      today !== undefined && to < today ? "Looking back" : "Coming up",
      joined(" · ", span, total > 0 && counted(total, "thing"))
    ),
    total === 0 &&
      nothing(
        "Nothing is planned",
        "Birthdays, reminders and plans show here. Try saying:",
        "Remind me to call Lisa next Tuesday"
      ),
    days,
    pager(agenda, scene)
  )
})
