import { isFamilyFirst, type NameParts } from "../domain/identity/name-order.ts"
import { countTitles, isHonorific, isSuffix, mayBeSuffix } from "../domain/identity/titles.ts"
import { LABEL_LIMIT } from "../domain/text.ts"
import { hasLegalForm, isFirmName, splitAtPatronymic, splitUnspaced } from "./name-forms.ts"

interface PersonName extends NameParts {
  readonly nickname?: string
  readonly maiden_name?: string
  readonly pronouns?: string
}

const PARTICLE = /^(van|von|vom|zu|de|der|den|del|della|di|da|das|do|dos|du|la|le|ter|ten|op|bin|ibn|al|el|st\.?)$/i
const INITIAL = /^\p{L}\.$|^\p{Lu}$/u
/** What people put after a name: "(choir)", " - plumber", an emoji. */
const ASIDE = /(?<=\S) (?:\(([^()]+)\)|[-–|] (?!\p{Lu}+$)[^,]+|[^\p{L}\p{N}]*\p{Extended_Pictographic}[^\p{L}\p{N}]*)$/u
const MAIDEN = /,? \(?(?:n[ée]e|geb\.|geborene) ([^()]+)\)?$/u
const PRONOUNS = /^(she|he|they|sie|er|elle|il|ella|él)(\/\p{L}+){1,2}$/iu
const QUOTED = /\s(?:["“„«]([^"“”„«»]+)["”“»]|['‘(](\p{Lu}\p{Ll}+)['’)])(?=\s\p{L})/u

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

const withoutCredentials = (name: string, isWhole = isWholeName) => {
  const [head = "", ...rest] = name
    .replace(/\bPh\. D\b/, "Ph.D")
    .split(",")
    .flatMap((clause) => clause.trim() || [])
  const [clauses, credentials] = [[head], new Array<string>()]
  for (const clause of rest) {
    const isPastName = clauses.length > 1 || (credentials.length > 0 && isWhole(head))
    const isCredential = (word: string) =>
      isSuffix(word) || (isPastName && /^[A-Z][A-Z.-]+$/.test(word)) || (isWhole(head) && mayBeSuffix(word))
    const list = clause.split(/[\s/]+(?:- )?/).every(isCredential) ? credentials : clauses
    list.push(clause)
  }
  return { clauses, credentials }
}

const givenNames = (words: Array<string>) => {
  const initials = words.slice(1).every((word) => INITIAL.test(word)) ? words.splice(1) : []
  return { first_name: joined(words), middle_name: joined(initials) }
}

/** Where the family name begins: at a particle, before the "y" of "Ortega y Gasset", or else at the last word. */
const familyStartIn = (words: ReadonlyArray<string>) => {
  const start = words.findIndex(
    (word, at) => at > 0 && (PARTICLE.test(word) || (words[at + 1] === "y" && at + 2 < words.length))
  )
  return start > 0 ? start : Math.max(1, words.length - 1)
}

const withoutComma = (words: Array<string>): NameParts => {
  if (words.length > 1 && isFamilyFirst(words.join("")))
    return { first_name: words.slice(1).join(""), last_name: words[0] }
  const known = splitUnspaced(words.join(" ")) ?? splitAtPatronymic(words)
  if (known) return known
  const last_name = joined(words.splice(familyStartIn(words)))
  return { ...givenNames(words), last_name }
}

const splitBareName = (name: string): PersonName => {
  const { clauses, credentials } = withoutCredentials(name.replace(QUOTED, ""))
  // "Tam Reed, Dr." has its title behind.
  if (clauses.length > 1 && isHonorific(clauses.at(-1) ?? "") && isWholeName(clauses.slice(0, -1).join(" "))) {
    const title = clauses.pop()
    clauses.push(`${title} ${clauses.pop()}`)
  }
  if (clauses.length > 2 || clauses[0] === "") return { first_name: name }
  const [words = [], family] = clauses.map(wordsIn).toReversed()

  // "Mrs Dam" is all that is known of her name, so it stays whole.
  const fewest = family ? 1 : 2
  const titles = countTitles(words)
  const hasOnlyFamily =
    words.length - titles < fewest || (/^\p{Ll}/u.test(words[titles] ?? "") && PARTICLE.test(words[titles] ?? ""))
  if (!family && titles > 0 && hasOnlyFamily) {
    const last_name = joined(words.splice(titles))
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
    ...(family ? { ...givenNames(words), last_name: joined(family) } : withoutComma(words)),
    name_suffix: joined([joined(suffixes) ?? [], credentials].flat(), ", "),
    nickname: QUOTED.exec(name)?.slice(1).find(Boolean)
  }
}

/** Mail apps put a name in quotes, and people leave out the space after a title. */
const tidied = (name: string) =>
  name.replace(/^(['"])([^'"]+)\1$/, "$2").replace(/^(Dr|Mrs?|Ms|Prof)\.(?=\p{Lu})/u, "$1. ")

/** Splits a name that is written in one piece: "Dr. Ada van Dam, RN", "van Dam, Ada" or "水野 春香". A firm's stays whole. */
export const splitName = (written: string): PersonName => {
  if (written.length > LABEL_LIMIT || isFirmName(written)) return { first_name: written }
  const name = tidied(written)
  const [birthName, maiden_name] = MAIDEN.exec(name) ?? []
  if (birthName) return { ...splitName(name.slice(0, -birthName.length)), maiden_name }
  const [aside = "", words = ""] = (isSuffix(wordsIn(name).at(-1) ?? "") ? undefined : ASIDE.exec(name)) ?? []
  const parts = splitBareName(name.slice(0, name.length - aside.length))
  if (PRONOUNS.test(words)) return { ...parts, pronouns: words }
  // "(choir)" tells her from a namesake, so it stays in sight.
  const last = parts.last_name === undefined ? "first_name" : "last_name"
  return aside === "" ? parts : { ...parts, [last]: `${parts[last] ?? ""}${aside}` }
}

/** Where an app has no field for them, people type "Dr. Ada" as their first name and "van Dam, MBA" as their last. */
export const affixesApart = (first: string, last: string): NameParts => {
  const areSingleWords = !/[\s,]/.test(first + last)
  if (areSingleWords || first.length + last.length > LABEL_LIMIT || hasLegalForm(last)) return {}
  const given = wordsIn(first)
  const titles = countTitles(given)
  const { clauses, credentials } = withoutCredentials(last, () => true)
  const family = wordsIn(clauses.join(", "))
  const generation = family.length > 1 && /^([JS]n?r\.?|II|III|IV)$/.test(family.at(-1) ?? "") ? family.splice(-1) : []
  const name_suffix = joined([...generation, ...credentials], ", ")
  return {
    ...(titles > 0 &&
      titles < given.length && { name_prefix: joined(given.splice(0, titles)), first_name: joined(given) }),
    ...(name_suffix !== undefined && { last_name: joined(family), name_suffix })
  }
}
