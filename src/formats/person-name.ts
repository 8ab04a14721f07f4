import { isFamilyFirst, type NameParts } from "../domain/identity/name-order.ts"
import { countTitles, isSuffix, mayBeSuffix } from "../domain/identity/titles.ts"
import { LABEL_LIMIT } from "../domain/text.ts"

export interface PersonName extends NameParts {
  readonly nickname?: string
}

const PARTICLE = /^(van|von|vom|zu|de|der|den|del|della|di|da|das|do|dos|du|la|le|ter|ten|bin|ibn|al|el|st\.?)$/i
const INITIAL = /^\p{L}\.$|^\p{Lu}$/u
const LEGAL_FORM =
  /[\s,](inc|ltd|llc|llp|plc|gmbh|corp|limited|sarl|& co|& sons|e\.v|s\.a\.r\.l|s\.r\.l)\.?$|\sgmbh\s|株式会社|有限会社|公司|주식회사/i
const QUOTED = /\s["“„«]([^"“”„«»]+)["”“»](?=\s)/

const wordsIn = (text: string) => text.split(/\s+/)
const joined = (words: ReadonlyArray<string>, separator = " ") => words.join(separator) || undefined

/** Takes the suffixes off the end, while more than `least` words remain. */
const takeSuffixes = (words: Array<string>, least: number) =>
  words.splice(Math.max(least, words.findLastIndex((word) => !isSuffix(word)) + 1))

/** In "Jane Roe, MA" the comma comes before a degree, and in "Roe, MA" or "van Roe, MA" before a given name. */
const isWholeName = (clause: string) => {
  const [first = "", ...more] = wordsIn(clause)
  return more.length > 0 && /\p{Ll}/u.test(clause) && !PARTICLE.test(first)
}

const withoutCredentials = (name: string) => {
  const [head = "", ...rest] = name.split(",").flatMap((clause) => clause.trim() || [])
  const [clauses, credentials] = [[head], new Array<string>()]
  for (const clause of rest) {
    const isPastName = clauses.length > 1 || (credentials.length > 0 && isWholeName(head))
    const isCredential = (word: string) =>
      isSuffix(word) || (isPastName && /^[A-Z][A-Z.-]+$/.test(word)) || (isWholeName(head) && mayBeSuffix(word))
    const list = wordsIn(clause).every(isCredential) ? credentials : clauses
    list.push(clause)
  }
  return { clauses, credentials }
}

const givenNames = (words: Array<string>) => {
  const initials = words.slice(1).every((word) => INITIAL.test(word)) ? words.splice(1) : []
  return { first_name: joined(words), middle_name: joined(initials) }
}

const inNaturalOrder = (words: Array<string>): NameParts => {
  if (words.length > 1 && isFamilyFirst(words.join("")))
    return { first_name: words.slice(1).join(""), last_name: words[0] }
  const particle = words.findIndex((word, index) => index > 0 && PARTICLE.test(word))
  const last_name = joined(words.splice(particle > 0 ? particle : Math.max(1, words.length - 1)))
  return { ...givenNames(words), last_name }
}

/** Splits a name that is written in one piece: "Dr. Ada van Dam, RN", "van Dam, Ada" or "水野 春香". A firm's stays whole. */
export const splitName = (name: string): PersonName => {
  if (name.length > LABEL_LIMIT || LEGAL_FORM.test(name)) return { first_name: name }
  const { clauses, credentials } = withoutCredentials(name.replace(QUOTED, ""))
  if (clauses.length > 2 || clauses[0] === "") return { first_name: name }
  const [words = [], family] = clauses.map(wordsIn).toReversed()

  // "Mrs Dam" is all that is known of her name, so it stays whole.
  const fewest = family ? 1 : 2
  const titles = countTitles(words)
  if (!family && titles > 0 && words.length - titles < fewest) {
    const last_name = words.length > titles ? words.pop() : undefined
    return { first_name: joined(words), last_name, name_suffix: joined(credentials, ", ") }
  }
  const prefixes = [
    ...(family?.splice(0, Math.min(countTitles(family), family.length - 1)) ?? []),
    ...words.splice(0, words.length - titles >= fewest ? titles : 0)
  ]
  const suffixes = [...takeSuffixes(family ?? [], 1), ...takeSuffixes(words, fewest)]
  const isAddressed = !family && words.length === 2 && isFamilyFirst(name) && isSuffix(words[1] ?? "")
  if (isAddressed) return { first_name: name }
  return {
    name_prefix: joined(prefixes),
    ...(family ? { ...givenNames(words), last_name: joined(family) } : inNaturalOrder(words)),
    name_suffix: joined([joined(suffixes) ?? [], credentials].flat(), ", "),
    nickname: QUOTED.exec(name)?.[1]
  }
}
