import { h, joined, words } from "./kit/dom.ts"
import { face } from "./kit/faces.ts"
import { button, heading, list, twoLines } from "./kit/parts.ts"
import { type Failure, jsonIn, listIn } from "./replies.ts"
import type { Scene } from "./scene.ts"

const candidateRow = (candidate: unknown, scene: Scene) => {
  const { id, name, ...clues } = jsonIn(candidate)
  if (typeof id !== "string" || typeof name !== "string") return undefined
  const place = { ...scene.place, args: { ...scene.place.args, contact_id: id } }
  const about = Object.values(clues).flatMap((clue) => (typeof clue === "string" ? [words(clue)] : []))
  return h(
    "li",
    "",
    scene.link(place, { class: "who" }, face({ id, name }, scene), twoLines(words(name), joined(" · ", ...about)))
  )
}

/** A call that failed. Mob's messages about names are written for a model, so those are put in other words. */
export const drawTrouble = ({ code, message, candidates }: Failure, scene: Scene, retry: () => void) => {
  const choices = list(
    "rows",
    listIn(candidates).map((candidate) => candidateRow(candidate, scene))
  )
  const parts =
    code === "ambiguous_contact"
      ? [heading("Which one?", "That name fits more than one person."), choices]
      : code === "not_found" && scene.place.args.contact_id !== undefined
        ? [
            heading(
              "Nobody found",
              choices ? "Perhaps you meant one of these." : "They may be deleted, or under another name."
            ),
            choices
          ]
        : [heading("That did not work", message, button({ click: retry }, "Try again"))]
  return h("div", "trouble", parts)
}
