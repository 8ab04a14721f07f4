/** The one answer to whether two names are the same, can be one person's, or cannot. */
import { foldedWords } from "../text.ts"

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

const TITLES = new Set(["unknown", "unnamed", "mr", "mrs", "ms", "miss", "mx", "dr", "prof", "phd", "md"])
const GENERATIONS = new Map(
  Object.entries({
    i: ["sr", "snr", "senior"],
    ii: ["jr", "jnr", "junior", "ii", "2nd", "filho"],
    iii: ["iii", "3rd"],
    iv: ["iv", "4th"]
  }).flatMap(([generation, words]) => words.map((word) => [word, generation] as const))
)

/** A name in folded words, without titles. */
export interface Name {
  /** The first name, then the middle names. */
  readonly given: ReadonlyArray<string>
  /** How many of `given` were entered as the first name. */
  readonly firstCount: number
  readonly family: ReadonlyArray<string>
  readonly maiden: ReadonlyArray<string>
  readonly nicknames: ReadonlyArray<string>
  /** "i" for Sr., "ii" for Jr., and so on. Empty if the name has none. */
  readonly generation: string
}

export const readName = (names: Names): Name => {
  const [first, middle, last] = [names.first_name, names.middle_name, names.last_name].map((part) =>
    foldedWords(part ?? "")
  )
  // As a part's first word, Junior or Senior is a name.
  const generation = [first?.slice(1), last?.slice(1), foldedWords(names.name_suffix ?? "")]
    .flatMap((words) => words ?? [])
    .map((word) => GENERATIONS.get(word))
    .find(Boolean)
  const bare = (words: ReadonlyArray<string> = []) =>
    words.filter((word, at) => !TITLES.has(word) && (at === 0 || !GENERATIONS.has(word)))
  return {
    given: [...bare(first), ...bare(middle)],
    firstCount: bare(first).length,
    family: bare(last),
    maiden: foldedWords(names.maiden_name ?? ""),
    nicknames: itemsOf(names.nickname).map((nickname) => foldedWords(nickname).join("")),
    generation: generation ?? ""
  }
}
