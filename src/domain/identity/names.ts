import type { ContactFields } from "../records/contact.ts"
import { fold, foldedWords } from "../text.ts"

/** How well words name a contact. The lower rank wins. */
export const NAME_RANK = { whole: 0, variant: 1, part: 2 } as const

const UNSPACED_SCRIPT = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/u

/** What a name or an email address is looked up by. */
export const nameKey = (words: string): string => {
  if (words.includes("@")) return fold(words)
  return foldedWords(words).join(UNSPACED_SCRIPT.test(words) ? "" : " ") || fold(words)
}

type Names = Pick<ContactFields, "first_name" | "middle_name" | "last_name" | "nickname" | "maiden_name">

/** Every way of naming a contact, with its rank. */
export const nameKeysOf = (contact: Names, emails: ReadonlyArray<string>): Map<string, number> => {
  const { first_name: first, middle_name: middle, last_name: last, nickname, maiden_name: maiden } = contact
  const together = (...parts: Array<string | undefined>) => (parts.includes(undefined) ? [] : [parts.join(" ")])
  const ranked = [
    [NAME_RANK.part, [first, last, nickname, maiden].flatMap((part) => together(part))],
    [
      NAME_RANK.variant,
      [together(nickname, last), together(first, maiden), together(last, first), together(first, middle)].flat()
    ],
    [NAME_RANK.whole, [last === undefined ? first : `${first} ${last}`, ...together(first, middle, last), ...emails]]
  ] as const
  return new Map(ranked.flatMap(([rank, names]) => names.map((name) => [nameKey(name), rank] as const)))
}
