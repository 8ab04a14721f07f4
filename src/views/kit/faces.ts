import type { Named } from "../../domain/views.ts"
import type { Place, Scene } from "../scene.ts"
import { type Child, h, words } from "./dom.ts"
import { twoLines } from "./parts.ts"

/** Earth colours that can be told apart, on a light page or a dark one. */
export const TONES = ["#d9622b", "#2f8f8a", "#d4a017", "#8a63b8", "#6a9a3a", "#4a80c4", "#cf5578", "#9a6b4a"]

const toneOf = (name: string) =>
  TONES[[...name].reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 9973, 0) % TONES.length]

const letters = new Intl.Segmenter()

/** Two letters only in scripts that have initials. In Arabic they would join into a word. */
const initialsOf = (name: string) => {
  const firsts = name
    .split(/\s+/)
    .flatMap((word) => letters.segment(word.replace(/^\p{P}+/u, "")).containing(0)?.segment ?? [])
  const [first = "?"] = firsts
  const last = firsts.slice(1).at(-1) ?? ""
  return [first, last].every((letter) => /^\p{LC}/u.test(letter)) ? (first + last).toUpperCase() : first.toUpperCase()
}

/** A photo, or initials. It always stands beside the name, so a screen reader skips it. */
export const face = ({ id, name }: Named, { extras }: Scene, tone = toneOf(name)) => {
  const photo = extras?.faces?.[id]
  return h(
    "span",
    { class: "face", "aria-hidden": "true", "--tone": tone },
    photo?.startsWith("data:image/") ? h("img", { src: photo, alt: "", draggable: "false" }) : initialsOf(name)
  )
}

export const pageOf = (contact_id: string): Place => ({ tool: "contact_get", args: { contact_id } })

/** A face and a name that open the person. */
export const personLink = (person: Named, about: Child, scene: Scene, beside?: Child) =>
  scene.link(pageOf(person.id), { class: "who" }, face(person, scene), twoLines(words(person.name), about), beside)
