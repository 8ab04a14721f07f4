/** The one answer to whether two names are the same, can be one person's, or cannot. */
import { nicknamesOf } from "../search/nicknames.ts"
import { fold, looseWords } from "../text.ts"

export const NAME_PARTS = [
  "name_prefix",
  "first_name",
  "middle_name",
  "last_name",
  "name_suffix",
  "nickname",
  "maiden_name"
] as const

export type Names = Readonly<Partial<Record<(typeof NAME_PARTS)[number], string | undefined>>>

/** Each of a list, such as "Pip, Pippa" or "MD; PhD". */
export const itemsOf = (list = ""): Array<string> => list.split(/[,;/|、，；،]/).filter((item) => item.trim() !== "")

const meanings = (wordsByMeaning: Record<string, string>) =>
  new Map(Object.entries(wordsByMeaning).flatMap(([meaning, words]) => words.split(" ").map((word) => [word, meaning])))

const NOT_A_NAME = new Set(["unknown", "unnamed", "mr", "mrs", "ms", "miss", "mx", "dr", "prof", "phd"])
const SEXES = meanings({ m: "mr sir herr monsieur", f: "mrs ms miss dame frau mme mlle madame sra srta" })
const GENERATIONS = meanings({ i: "sr snr senior", ii: "jr jnr junior ii 2nd filho", iii: "iii 3rd", iv: "iv 4th" })
/** Anywhere but in the suffix, these are names or initials. */
const SUFFIX_GENERATIONS = meanings({ i: "i sen pere", ii: "jun fils", iii: "neto", v: "v" })

/** A name in folded words, without titles. */
export interface Name {
  readonly first: ReadonlyArray<string>
  readonly middle: ReadonlyArray<string>
  readonly family: ReadonlyArray<string>
  readonly maiden: ReadonlyArray<string>
  readonly nicknames: ReadonlyArray<string>
  /** "i" for Sr., "ii" for Jr., and so on. Empty if the name has none. */
  readonly generation: string
  /** "m" or "f", if a title such as Mrs tells. */
  readonly sex: string
}

export const readName = (names: Names): Name => {
  const wordsOf = (part: keyof Names) => looseWords(names[part] ?? "")
  const [first, last] = [wordsOf("first_name"), wordsOf("last_name")]
  // As a part's first word, Junior or Senior is a name.
  const bare = (words: ReadonlyArray<string>) =>
    words.filter((word, at) => !NOT_A_NAME.has(word) && (at === 0 || !GENERATIONS.has(word)))
  const generations = [
    ...itemsOf(names.name_suffix).map((item) => SUFFIX_GENERATIONS.get(looseWords(item).join(""))),
    ...[...wordsOf("name_suffix"), ...last.slice(1), ...first.slice(1)].map((word) => GENERATIONS.get(word))
  ]
  return {
    first: bare(first),
    middle: wordsOf("middle_name"),
    family: bare(last),
    maiden: wordsOf("maiden_name"),
    nicknames: itemsOf(names.nickname).map((nickname) => looseWords(nickname).join("")),
    generation: generations.find(Boolean) ?? "",
    sex: [...wordsOf("name_prefix"), ...first.slice(0, 1)].map((word) => SEXES.get(word)).find(Boolean) ?? ""
  }
}

/** Whether the name is only an email address or a number, standing in for one. */
export const isStandIn = ({ first_name = "", last_name }: Names): boolean =>
  last_name === undefined && /^\S+@\S+$|^[^\p{L}]+$/u.test(fold(first_name))

const isInitialOf = (initial: string, word: string) => /^\p{Ll}$/u.test(initial) && word.startsWith(initial)
const fitsWord = (a: string, b: string) => a === b || isInitialOf(a, b) || isInitialOf(b, a)

/** Whether each has a word that the other rules out, as James and John do. "J." fits both, and so does no word. */
export const wordsClash = (a: ReadonlyArray<string>, b: ReadonlyArray<string>): boolean => {
  const hasStranger = (ours: ReadonlyArray<string>, theirs: ReadonlyArray<string>) =>
    ours.some((word) => !theirs.some((other) => fitsWord(word, other)))
  return a.join("") !== b.join("") && hasStranger(a, b) && hasStranger(b, a)
}

/** Sr. and Jr. are two people, whatever else they share. */
export const generationsClash = (a: Name, b: Name): boolean =>
  a.generation !== "" && b.generation !== "" && a.generation !== b.generation

/** `compatible` is for names that one person can have, but so can two of a family. */
export type NameFit = "same" | "compatible" | "different"

const compareFamily = (a: Name, b: Name): NameFit => {
  if (a.family.join("") === b.family.join("")) return "same"
  const surnamesOf = ({ family, maiden }: Name) => (maiden.length > 0 ? [family, maiden] : [family])
  return surnamesOf(a).some((ours) => surnamesOf(b).some((theirs) => !wordsClash(ours, theirs)))
    ? "compatible"
    : "different"
}

const compareGiven = (a: Name, b: Name, shareFamily: boolean): NameFit => {
  const [[ours, ...ourRest], [theirs, ...theirRest]] = [
    [...a.first, ...a.middle],
    [...b.first, ...b.middle]
  ]
  if (ours === undefined || theirs === undefined) return "different"
  if (a.first.join("") === b.first.join("")) return wordsClash(a.middle, b.middle) ? "different" : "same"
  if (wordsClash(ourRest, theirRest)) return "different"
  const isCalled = (name: Name, other: Name) => name.nicknames.includes(other.first.join(""))
  const isShortFor = shareFamily && (fitsWord(ours, theirs) || nicknamesOf(ours).has(theirs))
  return ours === theirs || isShortFor || isCalled(a, b) || isCalled(b, a) ? "compatible" : "different"
}

/** The letters of the whole name, with the family name last and with it first. Files split names as they please. */
const spellingsOf = ({ first, middle, family }: Name) => [
  [...first, ...middle, ...family].join(""),
  [...family, ...first, ...middle].join("")
]

/** Hùng and Hưng can be brothers, though either is also typed as Hung. */
const accentsClash = (a: Names, b: Names) => {
  const accentsOf = ({ first_name, last_name }: Names) =>
    `${first_name} ${last_name}`
      .normalize("NFD")
      .toLowerCase()
      .match(/\p{L}[\u0300-\u036f]+/gu) ?? []
  return wordsClash(accentsOf(a), accentsOf(b))
}

const suffixesOf = ({ name_suffix }: Names) => itemsOf(name_suffix).map((item) => looseWords(item).join(""))

/** "Ada Park" is compatible with "A. Park" and "Ada", and different from "Bo Park" and "Ada Vance". */
export const compareNames = (one: Names, other: Names): NameFit => {
  const [a, b] = [readName(one), readName(other)]
  if (generationsClash(a, b) || (a.sex !== b.sex && a.sex !== "" && b.sex !== "")) return "different"
  const isSpelledAlike =
    a.first.length === 0 || b.first.length === 0
      ? fold(`${one.first_name} ${one.last_name}`) === fold(`${other.first_name} ${other.last_name}`)
      : spellingsOf(a).some((spelling) => spellingsOf(b).includes(spelling))
  const shareFamily = a.family.length > 0 && b.family.length > 0
  const fits = isSpelledAlike ? [] : [compareFamily(a, b), compareGiven(a, b, shareFamily)]
  if (fits.includes("different")) return "different"
  const isSuffixInDoubt =
    a.generation !== b.generation || (a.generation === "" && wordsClash(suffixesOf(one), suffixesOf(other)))
  return fits.includes("compatible") || isSuffixInDoubt || accentsClash(one, other) ? "compatible" : "same"
}
