/** The words by which a user names a contact. */
import { fold, indexable, looseWords } from "../text.ts"
import { itemsOf, type Names } from "./names.ts"

/** How well words name a contact. The lower rank wins. */
const NAME_RANK = { whole: 0, variant: 1, part: 2 } as const

const UNSPACED_SCRIPT = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/u
const SPELLED_OUT = [
  ["dr", "doctor"],
  ["prof", "professor"],
  ["rev", "reverend"],
  ["jr", "jnr", "junior"],
  ["sr", "snr", "senior"]
]
/** A field of 500 characters could otherwise make tens of thousands of keys. */
const MOST_AFFIXES = 8

/** Accents count in this one word: "Mẹ" is somebody's mother. */
export const meansMe = (words: string): boolean => /^[\s\p{P}]*me[\s\p{P}]*$/iu.test(words.normalize("NFKC"))

/** What a name or an email address is looked up by. */
export const nameKey = (words: string): string =>
  indexable((!words.includes("@") && looseWords(words).join(UNSPACED_SCRIPT.test(words) ? "" : " ")) || fold(words))

/** A Chinese, Japanese or Korean name of two words is also written the other way round. */
export const inEitherOrder = (name: string): Array<string> => {
  const words = UNSPACED_SCRIPT.test(name) ? looseWords(name) : []
  return words.length === 2 ? [name, words.toReversed().join(" ")] : [name]
}

/** "Prof. Dr." gives itself, "Prof.", "Dr.", "professor" and "doctor". */
const formsOfAffix = (affix: string | undefined) => {
  if (affix === undefined) return []
  const pieces = itemsOf(affix).flatMap((item) => item.trim().split(/\s+/))
  const forms = [affix, ...pieces].flatMap((piece) => {
    const joined = looseWords(piece).join("")
    return [nameKey(piece), ...(SPELLED_OUT.find((spellings) => spellings.includes(joined)) ?? [joined])]
  })
  return [...new Set(forms)].filter(Boolean).slice(0, MOST_AFFIXES)
}

const together = (...parts: Array<string | undefined>) => (parts.includes(undefined) ? [] : [parts.join(" ")])

const rankedNames = (names: Names): Array<readonly [name: string, rank: number]> => {
  const { first_name: first, middle_name: middle, last_name: last, maiden_name: maiden } = names
  if (first === undefined) return []
  const nicknames = [...together(names.nickname), ...itemsOf(names.nickname)]
  const [prefixes, suffixes] = [formsOfAffix(names.name_prefix), formsOfAffix(names.name_suffix)]
  const adorned = (name: string) => {
    const titled = prefixes.map((prefix) => `${prefix} ${name}`)
    return [...titled, ...[name, ...titled].flatMap((start) => suffixes.map((suffix) => `${start} ${suffix}`))]
  }
  const familyFirst = together(last, first)
  const whole = [
    ...(last === undefined ? inEitherOrder(first) : together(first, last)),
    ...together(first, middle, last),
    ...familyFirst.filter((name) => UNSPACED_SCRIPT.test(name))
  ]
  const variants = [
    ...nicknames.flatMap((nickname) => together(nickname, last)),
    ...together(first, maiden),
    ...together(first, middle),
    ...familyFirst,
    ...[first, ...together(last)].flatMap(adorned)
  ]
  const ranked = [
    [NAME_RANK.part, [first, ...together(last), ...together(maiden), ...nicknames]],
    [NAME_RANK.variant, variants],
    [NAME_RANK.whole, [...whole, ...whole.flatMap(adorned)]]
  ] as const
  return ranked.flatMap(([rank, all]) => all.map((name) => [name, rank] as const))
}

/** Every way of naming a contact, with its rank. `everyName` is their own and those of all who were merged into them. */
export const nameKeysOf = (everyName: ReadonlyArray<Names>, emails: ReadonlyArray<string>): Map<string, number> => {
  const ranked = [...everyName.flatMap(rankedNames), ...emails.map((email) => [email, NAME_RANK.whole] as const)]
  return new Map(ranked.sort(([, a], [, b]) => b - a).map(([name, rank]) => [nameKey(name), rank]))
}
