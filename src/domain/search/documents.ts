/** A record as search sees it. */
import * as Encoding from "effect/Encoding"
import { looseWords } from "../text.ts"
import { joinedParticles } from "./particles.ts"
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

/** What is never a result itself, but lends its name to the records that have it. */
export const LABEL_TYPES = ["tag", "activity_type"] as const
export const INDEXED_TYPES = [...ENTITY_TYPES, ...LABEL_TYPES] as const
export type IndexedType = (typeof INDEXED_TYPES)[number]

/** Stands between fields. It keeps the end of one and the start of the next from reading as one word or number. */
export const BETWEEN_FIELDS = " | "

export interface Subject {
  readonly id: string
  readonly name: string
  readonly isDeleted: boolean
}

export interface Document {
  readonly entity_type: IndexedType
  readonly id: string
  readonly title: string
  /** A contact's names, or a record's own title. */
  readonly heading: string
  readonly body: string
  /** A contact's tags, or an activity's type. */
  readonly labels: { readonly ids: ReadonlyArray<string>; readonly names: string }
  /** A day, or an instant. Neither it nor the status is searched. */
  readonly date: string | null
  readonly status: string | null
  /** The contacts whom it concerns, its owner first. */
  readonly subjects: ReadonlyArray<Subject>
  /** `hidden` is for the records of a deleted contact. */
  readonly state: "live" | "hidden" | "deleted"
}

export const textOf = ({ heading, labels, body }: Document): string =>
  [heading, labels.names, body].filter(Boolean).join(BETWEEN_FIELDS)

/** A Chinese, Japanese or Korean name is also written without its space and in either order, and De Vries as one word. */
const spellingsOf = ({ title, heading }: Document) => {
  const names = heading.split(BETWEEN_FIELDS)
  const unspaced = [title, ...names]
    .filter(isUnspaced)
    .map(looseWords)
    .flatMap((words) => (words.length <= 2 ? [words.join(""), words.toReversed().join("")] : []))
  const joined = names.flatMap((name) => joinedParticles(looseWords(name)))
  return [heading, ...new Set(unspaced), ...joined.map(({ word }) => word)].join(BETWEEN_FIELDS)
}

/** A token of a label's name. The mark keeps the label itself out of every result. */
export const asLabelWord = (token: string): string => MARK.label + token

/** Stands for a label in the records that have it. In hex, since the index ignores case and breaks at hyphens. */
export const labelToken = (id: string): string => MARK.label + MARK.label + Encoding.encodeHex(id)

/** All that a document's row in the index is made from. */
export type Wording = readonly [heading: string, body: string, labelIds: ReadonlyArray<string>]

export const wordingOf = (document: Document): Wording => [
  document.entity_type === "contact" ? spellingsOf(document) : document.heading,
  document.body,
  document.labels.ids
]

export type IndexedText = Readonly<Record<"name" | "heading" | "body" | "marks", string>>

const columnsOf = (
  type: IndexedType,
  [heading, text, labelIds]: Wording,
  names: ReadonlyArray<string>
): Partial<Record<keyof IndexedText, ReadonlyArray<string>>> => {
  if (LABEL_TYPES.some((label) => label === type)) return { marks: tokensOf(heading).map(asLabelWord) }
  const body = tokensOf(text).concat(labelIds.map(labelToken))
  return type === "contact"
    ? { name: tokensOf(heading), body, marks: nameTokens(names) }
    : { heading: tokensOf(heading), body }
}

/** A document's row in the index, how many tokens are in it, and the folded words of a contact's names. */
export const indexedText = (
  type: IndexedType,
  wording: Wording
): { text: IndexedText; tokens: number; names: string } => {
  const names = type === "contact" ? [...new Set(looseWords(wording[0]))] : []
  const { name = [], heading = [], body = [], marks = [] } = columnsOf(type, wording, names)
  return {
    text: { name: name.join(" "), heading: heading.join(" "), body: body.join(" "), marks: marks.join(" ") },
    tokens: name.length + heading.length + body.length + marks.length,
    names: names.join(" ")
  }
}
