/** One thing that is coming, as the agenda and a person's page both show it. */
import type { AgendaRow } from "../../domain/views.ts"
import { addDays, dateText } from "../kit/dates.ts"
import { h } from "../kit/dom.ts"
import { icon, type IconName } from "../kit/icons.ts"
import { button, counted } from "../kit/parts.ts"
import { failed, isResultOf, type Json } from "../replies.ts"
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

/** An old chat shows an old view. Its Done would end a later turn than the one beside it. */
const ifStillDue = async ({ type, id, date, days_until }: AgendaRow, { call, place }: Scene, args: Json) => {
  const now = await call(place.tool, place.args)
  if (now.failure) return now
  const entries = isResultOf("agenda", now.body) ? now.body.data : now.extras?.coming
  const isSame = (entry: AgendaRow) => entry.id === id && entry.date === date && entry.days_until === days_until
  return (entries?.some(isSame) ?? true)
    ? call(`${type}_manage`, { ...args, id })
    : failed("This view was out of date, so nothing was changed. Here is how things stand now.")
}

/** Done, for a reminder or a task. A reminder can also be put off to the day after its own, or to tomorrow. */
export const entryButtons = (entry: AgendaRow, scene: Scene, maySnooze: boolean) => {
  const { type, id, title, date, days_until } = entry
  if ((type !== "reminder" && type !== "task") || !scene.mayWrite(`${type}_manage`)) return undefined
  const done = () => scene.act(() => ifStillDue(entry, scene, { action: "complete" }), `Done: ${title}`)
  const new_date = addDays(date, 1 - Math.min(days_until, 0))
  const until = days_until <= 0 ? "tomorrow" : dateText(new_date, date)
  const snooze = () =>
    scene.act(() => ifStillDue(entry, scene, { action: "snooze", new_date }), `Snoozed until ${until}: ${title}`)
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
