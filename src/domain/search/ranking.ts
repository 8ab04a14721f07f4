import * as Order from "effect/Order"
import { nicknamesOf } from "./nicknames.ts"
import { isFoundIn, type Term } from "./query.ts"
import { isUnspaced } from "./tokens.ts"

const wordFit = (names: ReadonlyArray<string>, term: Term) => {
  const { word } = term
  if (names.includes(word)) return 4
  if (names.some((name) => (isUnspaced(word) ? name.includes(word) : name.startsWith(word)))) return 3
  if (!isFoundIn(names, term)) return 0
  return names.some((name) => nicknamesOf(word).has(name)) ? 2 : 1
}

/** How well the terms fit a contact's folded names: a whole word, then its start, then a nickname, then a near one. */
export const nameFit = (names: string, terms: ReadonlyArray<Term>): number => {
  const words = names.split(" ")
  const fit = terms.reduce((sum, term) => sum + wordFit(words, term), 0)
  // Among equals, the name with the least left over.
  return fit === 0 ? 0 : fit + 1 / (1 + words.length)
}

export interface Ranked {
  readonly id: string
  readonly fit: number
  /** How near to the contact's own card, and to each other, the words are. */
  readonly closeness?: number
  /** The text index's score: lower is better. */
  readonly score: number
}

export const bestFirst = (a: Ranked, b: Ranked): number =>
  b.fit - a.fit || (b.closeness ?? 0) - (a.closeness ?? 0) || a.score - b.score || Order.string(a.id, b.id)
