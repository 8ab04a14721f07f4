/** The top of a person's page: who they are, at a glance. */
import type { Person } from "../../domain/views.ts"
import { birthdayText, dateText } from "../kit/dates.ts"
import { h, joined, words } from "../kit/dom.ts"
import { face } from "../kit/faces.ts"
import { icon } from "../kit/icons.ts"
import { button, chip, iconButton, list, title, workOf } from "../kit/parts.ts"
import type { Scene } from "../scene.ts"

export const LONG_NAME = 48

const photoButton = ({ id, name }: Person, { putPhoto, act, mayWrite, extras }: Scene) => {
  if (putPhoto === undefined || !mayWrite("contact_update")) return undefined
  const chooser = h("input", { type: "file", accept: "image/*", hidden: true })
  chooser.addEventListener("change", () => {
    const file = chooser.files?.[0]
    if (file) act(() => putPhoto(id, file), `${name} has a new photo.`)
    chooser.value = ""
  })
  return [
    chooser,
    iconButton("camera", extras?.faces?.[id] ? "Change the photo" : "Add a photo", {
      id: "photo",
      click: () => chooser.click()
    })
  ]
}

const factsOf = (person: Person) => {
  const { age, age_is_approximate, birthday, status, deceased_date, pronouns, food_preferences } = person
  const allergies = food_preferences?.allergies ?? []
  const home = person.addresses.find(({ city, country }) => city ?? country)
  const isAgeEnough = age !== undefined && age_is_approximate
  return list(
    "chips",
    status === "deceased" && chip("", deceased_date ? `Died ${dateText(deceased_date, "", "long")}` : "Deceased"),
    status === "archived" && chip("", "Archived"),
    allergies.length > 0 &&
      chip(
        "allergy",
        icon("alert"),
        h("span", "", "Allergic to ", joined(", ", ...allergies.map((one) => words(one))))
      ),
    birthday &&
      chip(
        "",
        icon("cake"),
        isAgeEnough ? `About ${age}` : joined(" · ", birthdayText(person), age !== undefined && `aged ${age}`)
      ),
    home && chip("", icon("pin"), words(home.city ?? home.country)),
    pronouns && chip("", words(pronouns)),
    person.tags.map((tag) => chip("tag", words(tag, "clamped")))
  )
}

const actionsOf = ({ id: contact_id, name, is_me, status }: Person, scene: Scene) => {
  const call = { action: "create", type: "phone_call", participant_contact_ids: [contact_id] }
  const logCall = () => scene.act(() => scene.call("activity_manage", call), `Logged a call with ${name}.`)
  const mapLink = (family: true | undefined) =>
    scene.mayRead("relationship_map") &&
    scene.link(
      { tool: "relationship_map", args: { contact_id, family } },
      { class: "button plain small" },
      icon(family ? "tree" : "map"),
      family ? "Family tree" : "Map"
    )
  return h(
    "div",
    "buttons",
    !is_me &&
      status !== "deceased" &&
      scene.mayWrite("activity_manage") &&
      button({ id: "log-call", class: "small", click: logCall }, icon("phone"), "Log a call"),
    mapLink(undefined),
    scene.extras?.ties?.some(({ is_family }) => is_family) && mapLink(true)
  )
}

export const portrait = (person: Person, scene: Scene) => {
  const { name, name_prefix, name_suffix, nickname, is_favorite, is_me, connection } = person
  const about = joined(" · ", is_me && "You", nickname && ["“", words(nickname), "”"], workOf(person))
  return h(
    "div",
    "portrait",
    h("div", "likeness", face(person, scene), photoButton(person, scene)),
    h(
      "div",
      "names",
      title(
        name.length > LONG_NAME ? "long clamped" : "",
        words([name_prefix, name, name_suffix].filter(Boolean).join(" ")),
        is_favorite && h("span", { role: "img", "aria-label": "Favourite" }, icon("star"))
      ),
      about.length > 0 && h("p", "clamped", about),
      connection && h("p", "hint clamped", connection)
    ),
    factsOf(person),
    actionsOf(person, scene)
  )
}
