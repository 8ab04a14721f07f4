/** A person in time: what is coming, and what has been. */
import type { Person, TimelineRow } from "../../domain/views.ts"
import { ENTRY_ICONS, entryButtons, milestoneOf } from "../agenda/entries.ts"
import { dateText, daysBetween, distanceText, spelled } from "../kit/dates.ts"
import { h, joined, words } from "../kit/dom.ts"
import { icon, type IconName } from "../kit/icons.ts"
import { button, capitalised, counted, list, section, twoLines } from "../kit/parts.ts"
import { isResultOf } from "../replies.ts"
import type { Scene } from "../scene.ts"

const TIMELINE_PAGE = 30

const TIMELINE_ICONS: Partial<Record<string, IconName>> = {
  activity: "chat",
  life_event: "star",
  note: "note",
  reminder: "bell",
  gift: "gift",
  debt: "coin",
  relationship: "people"
}

export const coming = (scene: Scene) => {
  const rows = scene.extras?.coming?.map((entry) => {
    const { type, title, date, time, days_until } = entry
    const distance = date.length === 10 && capitalised(distanceText(days_until))
    const when = joined(
      " · ",
      days_until < 0 && distance ? h("strong", "late", distance) : distance,
      dateText(date, scene.extras?.today),
      time,
      milestoneOf(entry)
    )
    return h(
      "li",
      `entry ${type}`,
      h(
        "span",
        "who",
        h("span", "face sign", icon(ENTRY_ICONS[type])),
        twoLines(type === "birthday" ? "Birthday" : words(title), when)
      ),
      entryButtons(entry, scene, false)
    )
  })
  return section("Coming up", list("rows", rows))
}

export const year = ({ is_me, status, keep_in_touch_days: cadence }: Person, { extras }: Scene) => {
  const { months, today, last_interaction_at: last } = extras ?? {}
  if (months === undefined || today === undefined || is_me || status === "deceased") return undefined
  if (last === undefined) return section("Last in touch", h("p", "hint", "No call or meeting is logged yet."))
  const since = daysBetween(last, today)
  const total = months.reduce((sum, { count }) => sum + count, 0)
  const most = Math.max(3, ...months.map(({ count }) => count))
  const told = months
    .filter(({ count }) => count > 0)
    .map(({ month, count }) => `${count} in ${spelled(month, { month: "long" })}`)
  const bars = months.map(({ month, count }) =>
    h(
      "span",
      { title: `${dateText(month, "", "long")}: ${count}` },
      count > 0 && h("b", "", String(count)),
      h("i", { class: count > 0 ? "" : "none", "--share": count / most }),
      spelled(month, { month: "narrow" })
    )
  )
  return section(
    "Last in touch",
    h(
      "p",
      "",
      joined(
        " · ",
        h(
          "strong",
          status === "active" && cadence !== undefined && since > cadence ? "late" : "",
          capitalised(distanceText(-since))
        ),
        total > 0 && h("span", "hint", `${counted(total, "time")} in the past year`)
      )
    ),
    total > 0 &&
      h("div", { class: "chart", role: "img", "aria-label": `Interactions by month: ${told.join(", ")}` }, bars)
  )
}

export const timeline = ({ id: contact_id, activities }: Person, scene: Scene) => {
  const rowOf = ({ type, title, occurred_at }: TimelineRow) =>
    h(
      "li",
      "",
      icon(TIMELINE_ICONS[type] ?? "person"),
      words(capitalised(title)),
      h("span", "hint", dateText(occurred_at, scene.extras?.today))
    )
  const highlights =
    scene.extras?.timeline?.data ??
    activities.map(({ type, title = type.replaceAll("_", " "), occurred_at }) => ({
      type: "activity",
      title,
      occurred_at
    }))
  const rows = h("ol", { class: "timeline", tabindex: -1 }, highlights.map(rowOf))
  let shown = 0

  /** The first page takes the place of the highlights, as it has every kind of entry. */
  const showMore = async () => {
    const page = shown + 1
    const { body, failure } = await scene.call("contact_timeline", { contact_id, page, per_page: TIMELINE_PAGE })
    if (failure) return scene.warn(failure.message)
    if (page <= shown || !isResultOf("contact_timeline", body)) return
    shown = page
    if (page === 1) rows.replaceChildren()
    rows.append(...body.data.map(rowOf))
    more.textContent = "Show earlier"
    if (page * TIMELINE_PAGE < body.total) return
    more.remove()
    rows.focus({ preventScroll: true })
  }
  const more = button({ class: "plain small quiet", click: () => void showMore() }, "Show everything")
  return section("Timeline", rows, scene.mayRead("contact_timeline") && more)
}
