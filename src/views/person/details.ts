/** What is known about a person. */
import type { Person } from "../../domain/views.ts"
import { dateText } from "../kit/dates.ts"
import { type Child, h, joined, nodesOf, words } from "../kit/dom.ts"
import { personLink } from "../kit/faces.ts"
import { icon, type IconName } from "../kit/icons.ts"
import { capitalised, counted, list, section, twoLines } from "../kit/parts.ts"
import type { Scene } from "../scene.ts"
import { addressOf } from "./addresses.ts"
import { LONG_NAME } from "./portrait.ts"

const METHOD_ICONS: Partial<Record<string, IconName>> = { email: "mail", phone: "phone", website: "link" }

const line = (name: IconName, text: Child, about?: Child) => h("li", "", icon(name), twoLines(text, about))

const inWords = (separator: string, parts: ReadonlyArray<string | undefined> = []) =>
  joined(separator, ...parts.map((part) => words(part)))

const terms = (entries: ReadonlyArray<readonly [string, Child]>) => {
  const known = entries.filter(([, value]) => nodesOf(value).length > 0)
  return (
    known.length > 0 &&
    h(
      "dl",
      "terms",
      known.map(([term, value]) => [h("dt", "", words(term)), h("dd", "", value)])
    )
  )
}

const outwardLink = (href: string, text: string, { openLink }: Scene) => {
  const click = (event: Event) => {
    if (openLink) event.preventDefault()
    openLink?.(href)
  }
  return h("a", { href, target: href.startsWith("http") && "_blank", rel: "noreferrer", click }, words(text))
}

export const reach = ({ contact_methods, addresses }: Person, scene: Scene) =>
  section(
    "Contact",
    list(
      "signed",
      contact_methods.map(({ type, value, label }) => {
        const href = addressOf(type, value)
        const about = inWords(" · ", [METHOD_ICONS[type] ? undefined : capitalised(type), label])
        return line(METHOD_ICONS[type] ?? "chat", href ? outwardLink(href, value, scene) : words(value), about)
      }),
      addresses.map(({ label, street_line_1, street_line_2, city, state_province, postal_code, country }) =>
        line(
          "pin",
          inWords(", ", [street_line_1, street_line_2, city, state_province, postal_code, country]),
          words(label)
        )
      )
    )
  )

export const circle = ({ id, pets, relationships }: Person, scene: Scene) => {
  const plainTies = relationships.map((row) => ({
    id: row.related_contact_id,
    name: row.related_contact_name,
    role: row.summary ?? "",
    is_family: false
  }))
  const { ties = plainTies, tie_count = 0 } = scene.extras ?? {}
  const rowsOf = (isFamily: boolean) =>
    ties
      .filter(({ is_family }) => is_family === isFamily)
      .map((tie) => h("li", "", personLink(tie, words(capitalised(tie.role)), scene)))
  const [family, others] = [rowsOf(true), rowsOf(false)]
  const animals = pets.map(({ name, species, breed }) =>
    h(
      "li",
      "who",
      h("span", "face sign", icon("paw")),
      twoLines(words(name), inWords(", ", [species && capitalised(species), breed]))
    )
  )
  const more =
    tie_count > ties.length &&
    scene.link(
      { tool: "relationship_map", args: { contact_id: id, depth: 1 } },
      { class: "more" },
      `${counted(tie_count - ties.length, "more", "more")} on the map`
    )
  const name = animals.length === 0 ? "Family" : family.length === 0 ? "Pets" : "Family and pets"
  return [
    section(name, list("rows", family, animals), others.length === 0 && more),
    section("Knows", list("rows", others), others.length > 0 && more)
  ]
}

export const food = ({ food_preferences: food = {} }: Person) =>
  section(
    "Food",
    terms([
      ["Diet", inWords(", ", food.dietary_restrictions)],
      ["Loves", inWords(", ", food.favorite_foods)],
      ["Dislikes", inWords(", ", food.disliked_foods)],
      ["Notes", words(food.notes)]
    ])
  )

export const giving = ({ gifts, debt_summary }: Person) =>
  section(
    debt_summary.length === 0 ? "Gifts" : gifts.length === 0 ? "Money" : "Gifts and money",
    list(
      "signed",
      gifts.map(({ name, status }) => line("gift", words(name), capitalised(status))),
      debt_summary.map(({ summary }) => line("coin", summary))
    )
  )

export const details = (person: Person) =>
  section(
    "Details",
    terms([
      ["Full name", person.name.length > LONG_NAME && words(person.name)],
      ["Middle name", words(person.middle_name)],
      ["Born as", words(person.maiden_name)],
      [
        "How you met",
        inWords(" · ", [
          person.met_description,
          person.met_at_location,
          person.met_at_date && dateText(person.met_at_date)
        ])
      ],
      [
        "Keep in touch",
        person.status !== "deceased" &&
          person.keep_in_touch_days !== undefined &&
          `Every ${counted(person.keep_in_touch_days, "day")}`
      ],
      ["Work", words(person.work_notes)],
      ...person.custom_fields.map(({ field_name, field_value }): [string, Child] => [field_name, words(field_value)])
    ]),
    person.truncated && h("p", "hint", "There is more than fits here. Ask your assistant for the rest.")
  )
