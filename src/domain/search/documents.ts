/** A record as search sees it. */
import { foldedWords } from "../text.ts"
import { isUnspaced, MARK, nameTokens, tokensOf } from "./tokens.ts"

export const ENTITY_TYPES = [
  "contact",
  "note",
  "activity",
  "life_event",
  "reminder",
  "gift",
  "debt",
  "task",
  "relationship"
] as const
export type EntityType = (typeof ENTITY_TYPES)[number]

/** Stands between fields. It keeps the end of one and the start of the next from reading as one word or number. */
export const BETWEEN_FIELDS = " | "

export interface Subject {
  readonly id: string
  readonly name: string
  readonly isDeleted: boolean
}

export interface Document {
  readonly entity_type: EntityType
  readonly id: string
  readonly title: string
  /** A contact's names, or a record's own title. */
  readonly heading: string
  readonly body: string
  /** The contacts whom it concerns, its owner first. */
  readonly subjects: ReadonlyArray<Subject>
  /** `hidden` is for the records of a deleted contact. */
  readonly state: "live" | "hidden" | "deleted"
}

export const textOf = ({ heading, body }: Document): string => [heading, body].filter(Boolean).join(BETWEEN_FIELDS)

/** A Chinese, Japanese or Korean name is also written without its space, and in either order. */
const spellingsOf = ({ title, heading }: Document) => {
  const words = isUnspaced(title) ? foldedWords(title) : []
  return words.length === 2 ? [heading, words.join(""), words.toReversed().join("")].join(BETWEEN_FIELDS) : heading
}

/** The folded words of a contact's names. */
export const namesOf = (document: Document): Array<string> =>
  document.entity_type === "contact" ? [...new Set(foldedWords(spellingsOf(document)))] : []

/** A record that stays in sight no longer answers to the name of someone deleted. */
const aboutTokens = ({ subjects, state }: Document) =>
  subjects
    .filter(({ isDeleted }) => !isDeleted || state !== "live")
    .flatMap(({ name }) => foldedWords(name).map((word) => MARK.about + word))

/** The document's row in the index. */
export const indexedText = (document: Document) => {
  const isContact = document.entity_type === "contact"
  return {
    name: isContact ? tokensOf(spellingsOf(document)).join(" ") : "",
    heading: isContact ? "" : tokensOf(document.heading).join(" "),
    body: tokensOf(document.body).join(" "),
    marks: (isContact ? nameTokens(namesOf(document)) : aboutTokens(document)).join(" ")
  }
}
