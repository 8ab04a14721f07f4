import type { Likeness, Pair } from "../../domain/views.ts"
import { birthdayText, dateText } from "../kit/dates.ts"
import { type Child, h, joined, words } from "../kit/dom.ts"
import { personLink } from "../kit/faces.ts"
import { icon } from "../kit/icons.ts"
import { button, capitalised, counted, heading, nothing, pager } from "../kit/parts.ts"
import { defineView, type Scene } from "../scene.ts"

const COMPARED: Record<string, (person: Likeness) => string | undefined> = {
  Nickname: ({ nickname }) => nickname,
  Email: ({ email }) => email,
  Phone: ({ phone }) => phone,
  Birthday: birthdayText,
  Job: ({ job_title }) => job_title,
  Company: ({ company }) => company,
  Address: ({ address }) => address
}

const statusOf = ({ status = "active" }: Likeness) => capitalised(status)

/** The user's own card counts for more than any other. */
const knownOf = (person: Likeness) =>
  person.is_me
    ? Infinity
    : Object.values(COMPARED).filter((read) => read(person)).length + (person.interaction_count ?? 0)

/** Marks the words that the other value lacks. */
const marked = (value: string, other: string) => {
  const split = (text: string) => text.split(/([^\p{L}\p{M}\p{N}]+)/u)
  const theirs = new Set(split(other))
  return h(
    "bdi",
    "",
    split(value).map((part, index) =>
      index % 2 === 1 ? [h("wbr"), part] : theirs.has(part) ? part : part && h("mark", "", part)
    )
  )
}

const comparison = (label: string, one: string | undefined, other: string | undefined) => {
  const cell = (value: string | undefined, rival: string | undefined) =>
    h(
      "td",
      "",
      value === undefined ? h("span", "hint", "None") : rival === undefined ? words(value) : marked(value, rival)
    )
  const differs = one !== undefined && other !== undefined && one !== other
  return (
    (one ?? other) &&
    h(
      "tr",
      differs ? "differs" : "",
      h("th", { scope: "row" }, label, differs && h("span", "unseen", " (differs)")),
      cell(one, other),
      cell(other, one)
    )
  )
}

const likelihoodOf = (score: number): Child =>
  h("span", score >= 0.9 ? "badge" : "badge quiet", score >= 0.9 ? "Very likely" : score >= 0.7 ? "Likely" : "Perhaps")

const pairCard = (pair: Pair, kept: Likeness, other: Likeness, scene: Scene): HTMLElement => {
  const column = (person: Likeness) => {
    const { created_at, interaction_count: count } = person
    const about = count
      ? counted(count, "interaction")
      : created_at && `Added ${dateText(created_at, scene.extras?.today)}`
    return h("th", { scope: "col" }, personLink(person, joined(" · ", person.is_me && "You", about), scene))
  }
  const merge = () =>
    scene.act(
      () => scene.call("contact_merge", { primary_contact_id: kept.id, secondary_contact_id: other.id }),
      `Merged ${other.name} into ${kept.name}.`
    )
  const dismiss = () =>
    scene.act(
      () => scene.call("contact_update", { contact_id: kept.id, not_duplicate_of: other.id }),
      `${kept.name} and ${other.name} are two people.`
    )
  const swapId = `swap-${pair.contact_id_1}-${pair.contact_id_2}`
  const swap = () => {
    card.replaceWith(pairCard(pair, other, kept, scene))
    document.getElementById(swapId)?.focus()
  }
  const mayMerge = scene.mayWrite("contact_merge")
  const card = h(
    "li",
    "card pair",
    h("p", "why", likelihoodOf(pair.score), h("span", "hint", capitalised(pair.reason))),
    h(
      "table",
      "",
      h("thead", "", h("tr", "", h("td"), column(kept), column(other))),
      h(
        "tbody",
        "",
        kept.name !== other.name && comparison("Name", kept.name, other.name),
        statusOf(kept) !== statusOf(other) && comparison("Status", statusOf(kept), statusOf(other)),
        Object.entries(COMPARED).map(([label, read]) => comparison(label, read(kept), read(other)))
      )
    ),
    h(
      "div",
      "buttons",
      mayMerge && button({ class: "small", click: merge }, icon("pair"), "Merge"),
      scene.mayWrite("contact_update") && button({ click: dismiss }, "Not the same"),
      mayMerge && button({ id: swapId, class: "plain small quiet", click: swap }, icon("swap"), "Swap")
    )
  )
  return card
}

export const duplicatesView = defineView("contact_find_duplicates", (pairs, scene) => {
  const side = (id: string, name: string) => scene.extras?.people?.find((person) => person.id === id) ?? { id, name }
  const cards = pairs.data.map((pair) => {
    const [one, other] = [side(pair.contact_id_1, pair.contact_name_1), side(pair.contact_id_2, pair.contact_name_2)]
    return knownOf(other) > knownOf(one) ? pairCard(pair, other, one, scene) : pairCard(pair, one, other, scene)
  })
  return h(
    "div",
    "duplicates",
    heading(
      "The same person?",
      pairs.total > 0 && [
        `${counted(pairs.total, "pair")}${pairs.total > 1 ? ", surest first" : ""}.`,
        scene.mayWrite("contact_merge") && " A merge keeps the name on the left, and loses nothing."
      ]
    ),
    cards.length > 0 && h("ul", "", cards),
    pairs.total === 0 && nothing("Everyone is here once", "Mob found no contacts that look like one person."),
    pager(pairs, scene)
  )
})
