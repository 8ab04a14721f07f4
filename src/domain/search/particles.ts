/** The small words of a surname, which are written both apart and joined: De Vries, DeVries. */
import { looseWords } from "../text.ts"

const PARTICLES =
  `abd abdel abdul abu al ben bin da dal das de degli dei del della den der des di dos du el fitz ibn la las
  le lo los mac mc o san st ten ter van vande vanden vander von zu`.split(/\s+/)
const IS_PARTICLE = new Set(PARTICLES)
const MOST_IN_A_ROW = 3
/** Compound names in Arabic script are written both ways too, whatever their first word. */
const ARABIC = /^\p{Script=Arabic}/u

export interface Joined {
  readonly word: string
  readonly parts: ReadonlyArray<string>
}

/** "van der berg" gives "vanderberg" and "derberg". */
export const joinedParticles = (words: ReadonlyArray<string>): Array<Joined> =>
  words.flatMap((first, start) => {
    if (!IS_PARTICLE.has(first) && !ARABIC.test(first)) return []
    const after = words.slice(start + 1, start + 1 + MOST_IN_A_ROW)
    // The last word of all ends the name even if it could be a particle, as in Van Le.
    const end = after.findIndex((word, at) => !IS_PARTICLE.has(word) || at === after.length - 1)
    const parts = [first, ...after.slice(0, end + 1)]
    return parts.length === 1 ? [] : [{ word: parts.join(""), parts }]
  })

const EITHER_CASE = PARTICLES.map((word) => `[${word.charAt(0)}${word.charAt(0).toUpperCase()}]${word.slice(1)}`)
const SURNAME = new RegExp(`\\b(?:(?:${EITHER_CASE.join("|")}) ){1,${MOST_IN_A_ROW}}\\p{Lu}[\\p{L}\\p{M}]+`, "gu")

/** In prose only a capital marks a name, or "ten times" would answer to "tent". */
export const joinedSurnames = (text: string): Array<string> =>
  (text.match(SURNAME) ?? []).flatMap((surname) => joinedParticles(looseWords(surname)).map(({ word }) => word))
