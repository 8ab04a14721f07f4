import { nicknamesOf } from "../../search/nicknames.ts"
import { isUnspaced } from "../../search/tokens.ts"
import { isWithinEdits } from "../../search/typos.ts"
import { wordsClash } from "../names.ts"
import { type Clue, clue, FAMILY, GIVEN } from "./findings.ts"
import type { Frequencies } from "./frequencies.ts"
import type { Profile, Reading } from "./profile.ts"

/** Strangers share an initial about this often. */
const INITIAL_CHANCE = 0.06
/** How much likelier strangers are to have names that look alike than the very same one. */
const ALIKE_FACTOR = 5
/** What is left of the evidence when the names had to be taken for other fields than they are in. */
const REREAD_FACTOR = 0.5
/** Two contacts with one name each agree, weakly, in having no other. */
const LONE_NAME_CHANCE = 0.02

/** Changing one letter of a short name mostly gives another name, as Tim and Tom. */
const spellingOf = (a: string, b: string) => {
  const shorter = Math.min(a.length, b.length)
  if (shorter < 3) return undefined
  const isAlike = a.startsWith(b) || b.startsWith(a) || isWithinEdits(a, b, shorter < 5 ? 1 : shorter < 9 ? 2 : 3)
  if (!isAlike || (/\d/.test(a) && /\d/.test(b))) return undefined
  const isOtherName = isUnspaced(a) || (shorter < 5 && a.length === b.length && ![...a].every((one) => b.includes(one)))
  return !isOtherName && isWithinEdits(a, b, 1) ? "typo" : "alike"
}

const compareWords = (part: "given" | "family", a: string, b: string, { chance }: Frequencies): Clue | undefined => {
  const findings = part === "given" ? GIVEN : FAMILY
  if (a === b) return clue(findings.same, chance(part, a))
  if (a[0] === b[0] && (a.length === 1 || b.length === 1) && !isUnspaced(a))
    return clue(part === "given" ? GIVEN.nickname : FAMILY.alike, INITIAL_CHANCE)
  const level = part === "given" && nicknamesOf(a).has(b) ? "nickname" : spellingOf(a, b)
  if (level === undefined) return undefined
  const either = Math.max(chance(part, a), chance(part, b))
  if (level === "nickname") return clue(GIVEN.nickname, either)
  return clue(findings[level], level === "alike" ? either * ALIKE_FACTOR : either)
}

const strength = (one: Clue | undefined) => (one ? one.finding.inOnePerson / one.chance : 1)

const DIFFERS = { given: clue(GIVEN.differs), family: clue(FAMILY.differs) }

const comparePart = (part: "given" | "family", a: Reading, b: Reading, frequencies: Frequencies) => {
  if (a[part].length === 0 || b[part].length === 0) return undefined
  let best = DIFFERS[part]
  for (const mine of a[part]) {
    for (const theirs of b[part]) {
      const found = compareWords(part, mine, theirs, frequencies)
      if (found && strength(found) > strength(best)) best = found
    }
  }
  return best
}

const agrees = (one: Clue | undefined) => one !== undefined && one.chance < 1

/** As Jean-Luc and Jean-Marc do. */
const shareOnlyStart = ({ parts: { first: a } }: Profile, { parts: { first: b } }: Profile) =>
  a[0] === b[0] && wordsClash(a, b) && !isWithinEdits(a.join(""), b.join(""), 1)

/** Compares the names as entered and, where that fits better, swapped or otherwise reread. */
export const nameClues = (a: Profile, b: Profile, frequencies: Frequencies): Array<Clue> => {
  const [[mine], [theirs]] = [a.readings, b.readings]
  let given = comparePart("given", mine, theirs, frequencies)
  let family = comparePart("family", mine, theirs, frequencies)
  if (shareOnlyStart(a, b)) return [DIFFERS.given, family].filter((one) => one !== undefined)
  if (a.nameKey === b.nameKey && mine.given.length > 0 && isUnspaced(a.name) && !(given && family))
    return [clue(GIVEN.same, frequencies.chance("given", a.nameKey)), clue(FAMILY.same, LONE_NAME_CHANCE)]
  if (given?.finding === GIVEN.same && mine.family.length + theirs.family.length === 0)
    return [given, clue(FAMILY.same, LONE_NAME_CHANCE)]

  let best = strength(given) * strength(family)
  const reread = (one: Reading, other: Reading) => {
    const [first, last] = [
      comparePart("given", one, other, frequencies),
      comparePart("family", one, other, frequencies)
    ]
    const total = strength(first) * strength(last) * REREAD_FACTOR
    if ((agrees(first) || agrees(last)) && total > best) [given, family, best] = [first, last, total]
  }
  if (!agrees(given) || !agrees(family)) {
    for (const reading of a.readings) if (reading !== mine) reread(reading, theirs)
    for (const reading of b.readings) if (reading !== theirs) reread(mine, reading)
  }
  return [given, family].filter((one) => one !== undefined)
}
