/** One thing that is coming, as the agenda and a person's page both show it. */
import type { AgendaRow } from "../../domain/views.ts"
import { addDays, dateText } from "../kit/dates.ts"
import { h } from "../kit/dom.ts"
import { icon, type IconName } from "../kit/icons.ts"
import { button, counted } from "../kit/parts.ts"
import type { Scene } from "../scene.ts"

export const ENTRY_ICONS: Record<AgendaRow["type"], IconName> = {
  birthday: "cake",
  reminder: "bell",
  task: "task",
  life_event: "star",
  anniversary: "heart",
  activity: "calendar"
}

export const milestoneOf = ({ age_turning, years }: AgendaRow) =>
  age_turning ? `Turns ${age_turning}` : years ? counted(years, "year") : undefined

/** Done, for a reminder or a task. A reminder can also be put off to the day after its own, or to tomorrow. */
export const entryButtons = ({ type, id, title, date, days_until }: AgendaRow, scene: Scene, maySnooze: boolean) => {
  const tool = `${type}_manage`
  if ((type !== "reminder" && type !== "task") || !scene.mayWrite(tool)) return undefined
  const done = () => scene.act(() => scene.call(tool, { action: "complete", id }), `Done: ${title}`)
  const new_date = addDays(date, 1 - Math.min(days_until, 0))
  const until = days_until <= 0 ? "tomorrow" : dateText(new_date, date)
  const snooze = () =>
    scene.act(() => scene.call(tool, { action: "snooze", id, new_date }), `Snoozed until ${until}: ${title}`)
  return h(
    "span",
    "buttons",
    type === "reminder" &&
      maySnooze &&
      button(
        {
          id: `snooze-${id}`,
          class: "plain small quiet",
          "aria-label": `Snooze: ${title}`,
          title: `Until ${until}`,
          click: snooze
        },
        icon("clock"),
        h("span", "", "Snooze")
      ),
    button({ "aria-label": `Done: ${title}`, click: done }, icon("check"), h("span", "", "Done"))
  )
}
