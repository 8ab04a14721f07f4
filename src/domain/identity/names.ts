/** The one answer to whether two names are the same, can be one person's, or cannot. */
import { isOnlyShortFor, nicknamesOf } from "../search/nicknames.ts"
import { fold, looseWords } from "../text.ts"
import { isFamilyFirst } from "./name-order.ts"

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
const SUFFIX_GENERATIONS = meanings({
  i: "i sen pere padre elder theelder старшии ст",
  ii: "jun fils hijo younger theyounger младшии мл",
  iii: "neto",
  v: "v"
})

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
  const [first, middle, last] = [wordsOf("first_name"), wordsOf("middle_name"), wordsOf("last_name")]
  // As a part's first word, Junior or Senior is a name.
  const bare = (words: ReadonlyArray<string>) =>
    words.filter((word, at) => !NOT_A_NAME.has(word) && (at === 0 || !GENERATIONS.has(word)))
  const generations = [
    ...itemsOf(names.name_suffix).map((item) => SUFFIX_GENERATIONS.get(looseWords(item).join(""))),
    ...[...wordsOf("name_suffix"), ...last.slice(1), ...first.slice(1), ...middle].map((word) => GENERATIONS.get(word))
  ]
  return {
    first: bare(first),
    middle: middle.filter((word) => !GENERATIONS.has(word)),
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

/**
 * From the closest fit to none. A `compatible` name says less than the other ("A. Park", "Ada"), a `familiar` one is
 * short for it (Bob), and `kindred` ones are as likely two of a family as one person (Jack and John, Jean and Jean-Luc).
 */
const FITS = ["same", "compatible", "familiar", "kindred", "different"] as const
export type NameFit = (typeof FITS)[number]

const loosestOf = (fits: ReadonlyArray<NameFit | false>) => FITS.findLast((fit) => fits.includes(fit)) ?? "same"

const compareFamily = (a: Name, b: Name): NameFit => {
  if (a.family.join("") === b.family.join("")) return "same"
  // García López and López García are a parent's and a child's, or two cousins'.
  if (a.family.toReversed().join("") === b.family.join("")) return "kindred"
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
  if (a.first.join("") === b.first.join("")) {
    // 王小明 without his 小 is someone else.
    const isOneName = isFamilyFirst(ours) && isFamilyFirst(a.middle.join("") + b.middle.join(""))
    const clash = isOneName ? a.middle.join("") !== b.middle.join("") : wordsClash(a.middle, b.middle)
    return clash ? "different" : "same"
  }
  if (wordsClash(ourRest, theirRest)) return "different"
  const isCalled = (name: Name, other: Name) => name.nicknames.includes(other.first.join(""))
  if (isCalled(a, b) || isCalled(b, a)) return "compatible"
  const saysMore = ({ first }: Name, rest: ReadonlyArray<string>) =>
    first.slice(1).some((word) => word.length > 1 && !rest.some((other) => fitsWord(word, other)))
  const isLonger = saysMore(a, theirRest) || saysMore(b, ourRest)
  if (ours === theirs || (shareFamily && fitsWord(ours, theirs))) return isLonger ? "kindred" : "compatible"
  if (!shareFamily || !nicknamesOf(ours).has(theirs)) return "different"
  return !isLonger && (isOnlyShortFor(ours, theirs) || isOnlyShortFor(theirs, ours)) ? "familiar" : "kindred"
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

/** People add "(dad)" to a name to tell it from a namesake's. */
const asideOf = ({ first_name, last_name }: Names) => fold(/\(.*\)/.exec(`${first_name} ${last_name}`)?.[0] ?? "")

/** As German is typed without umlauts. */
const withoutUmlauts = (name = "") => fold(name.normalize("NFD").replace(/(?<=[aou])\u0308/gi, "e"))

const differInUmlauts = (a: Names, b: Names) =>
  (["first_name", "middle_name", "last_name"] as const).every(
    (part) => withoutUmlauts(a[part]) === withoutUmlauts(b[part])
  )

export const compareNames = (one: Names, other: Names): NameFit => {
  const [a, b] = [readName(one), readName(other)]
  if (generationsClash(a, b) || (a.sex !== b.sex && a.sex !== "" && b.sex !== "")) return "different"
  const isSpelledAlike =
    a.first.length === 0 || b.first.length === 0
      ? fold(`${one.first_name} ${one.last_name}`) === fold(`${other.first_name} ${other.last_name}`)
      : spellingsOf(a).some((spelling) => spellingsOf(b).includes(spelling))
  const shareFamily = a.family.length > 0 && b.family.length > 0
  const fit = isSpelledAlike ? "same" : loosestOf([compareFamily(a, b), compareGiven(a, b, shareFamily)])
  const isSuffixInDoubt =
    a.generation !== b.generation || (a.generation === "" && wordsClash(suffixesOf(one), suffixesOf(other)))
  return loosestOf([
    fit === "different" && differInUmlauts(one, other) ? "compatible" : fit,
    (isSuffixInDoubt || wordsClash(a.nicknames, b.nicknames)) && "compatible",
    asideOf(one) !== asideOf(other) && "familiar",
    accentsClash(one, other) && "kindred"
  ])
}
