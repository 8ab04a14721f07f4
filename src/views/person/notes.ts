/** A person's notes. A result has only the latest, and cuts long ones short, so the rest is read when it is asked for. */
import type { NoteRow, Person } from "../../domain/views.ts"
import { dateText } from "../kit/dates.ts"
import { h } from "../kit/dom.ts"
import { button, counted, list, section } from "../kit/parts.ts"
import { isResultOf } from "../replies.ts"
import type { Scene } from "../scene.ts"

const UNFOLDED = 2
const PAGE = 30

const noteRow = ({ id, title, body, created_at, truncated }: NoteRow, scene: Scene) => {
  const text = h("p", { dir: "auto", tabindex: -1 }, title && h("strong", "", `${title}\n`), body)
  const readOn = async () => {
    const { body: note, failure } = await scene.call("note_manage", { action: "get", id })
    if (failure) return scene.warn(failure.message)
    text.lastChild?.replaceWith(String(note.body))
    rest.remove()
    text.focus({ preventScroll: true })
  }
  const rest = button({ class: "link more", click: () => void readOn() }, "Read the rest")
  const date = created_at && dateText(created_at, scene.extras?.today)
  return h("li", "", text, h("p", "second", date, truncated && scene.mayRead("note_manage") && rest))
}

export const notes = ({ id: contact_id, notes, totals }: Person, scene: Scene) => {
  const shown = new Set(notes.map(({ id }) => id))
  const rows = notes.map((note) => noteRow(note, scene))
  const folded = h("ul", { class: "notes", tabindex: -1 }, rows.splice(UNFOLDED))
  let page = 1
  const showEarlier = async () => {
    const { body, failure } = await scene.call("note_list", { contact_id, page, per_page: PAGE })
    if (failure) return scene.warn(failure.message)
    if (!isResultOf("note_list", body)) return
    page = body.page + 1
    const unseen = body.data.filter(({ id }) => !shown.has(id))
    for (const { id } of unseen) shown.add(id)
    folded.append(...unseen.map((note) => noteRow(note, scene)))
    if (body.page * PAGE < body.total) return
    earlier.remove()
    folded.focus({ preventScroll: true })
  }
  const earlier = button({ class: "plain small quiet", click: () => void showEarlier() }, "Show earlier notes")
  return section(
    "Notes",
    list("notes", rows),
    totals.notes > rows.length &&
      h(
        "details",
        "",
        h("summary", "hint", counted(totals.notes - rows.length, "more note")),
        folded,
        totals.notes > notes.length && scene.mayRead("note_list") && earlier
      )
  )
}
