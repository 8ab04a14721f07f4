/** What the index holds for a text. A change here needs a higher `DERIVED_VERSION`. */
import { formsOfPhone, NUMBER, numbersInRun, type Phone, phonesHiddenIn, readPhone } from "../identity/phones.ts"
import { looseFold, looseWords, WORD } from "../text.ts"
import { joinedSurnames } from "./particles.ts"

/** Tokens that are not plain words start with a mark, so that no typed word reaches them by accident. */
export const MARK = {
  name: "@",
  nameBackwards: "<",
  label: "~",
  numberBackwards: "#",
  hiddenNumberBackwards: "##"
} as const

export const FEWEST_TRAILING_DIGITS = 4
const MOST_DIGITS = 20

const UNSPACED = ["Han", "Hiragana", "Katakana", "Hangul", "Thai", "Lao", "Khmer", "Myanmar"]
  .map((script) => `\\p{scx=${script}}`)
  .join("")
const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, "u")
const SCRIPT_RUNS = new RegExp(`[${UNSPACED}]+|[^${UNSPACED}]+`, "gu")
const AFTER_APOSTROPHE = /(?<=\p{L}['’ʼ`´])[\p{L}\p{M}]{3,}/gu
const COMPOUND = /\p{L}[\p{Pd}.&\u200c][\p{L}\p{N}]/u

/** Whether the text has a script that is written without spaces. */
export const isUnspaced = (text: string): boolean => HAS_UNSPACED.test(text)

export const backwards = (word: string): string => [...word].reverse().join("")

/** The words of folded text. A run in an unspaced script is one word. */
export const wordsIn = (folded: string): Array<string> => {
  const words = folded.match(WORD) ?? []
  return isUnspaced(folded) ? words.flatMap((word) => word.match(SCRIPT_RUNS) ?? []) : words
}

/** Each character with the next, and the last alone, so that every substring is a run of tokens or the start of one. */
export const characterPairs = (word: string): Array<string> =>
  [...word].map((character, index, all) => character + (all[index + 1] ?? ""))

export const wordTokens = (folded: string): Array<string> =>
  isUnspaced(folded)
    ? wordsIn(folded).flatMap((word) => (isUnspaced(word) ? characterPairs(word) : word))
    : wordsIn(folded)

/** "e-mail" and "U.S." as one word each. */
export const joinedCompounds = (folded: string): Array<string> =>
  (COMPOUND.test(folded) ? folded.split(" ") : [])
    .filter((chunk) => COMPOUND.test(chunk) && !/[@/]/.test(chunk) && !isUnspaced(chunk))
    .map((chunk) => wordsIn(chunk).join(""))

/** Numbers are searched from their last digit, which needs no guess at the country of a national one. */
const phoneTokens = (mark: string, phones: ReadonlyArray<Phone>) =>
  [...new Set(phones.flatMap((phone) => [phone.digits, ...formsOfPhone(phone)]))]
    .filter(({ length }) => length > FEWEST_TRAILING_DIGITS && length <= MOST_DIGITS)
    .map((digits) => mark + backwards(digits))

const numberTokens = (folded: string) =>
  (folded.match(NUMBER) ?? [])
    .filter(({ length }) => length > FEWEST_TRAILING_DIGITS)
    .flatMap(numbersInRun)
    .flatMap((number) => [
      ...phoneTokens(MARK.numberBackwards, [readPhone(number)]),
      ...phoneTokens(MARK.hiddenNumberBackwards, phonesHiddenIn(number))
    ])

/** The words in order, then the other ways in which they may be typed. */
export const tokensOf = (text: string): Array<string> => {
  const folded = looseFold(text)
  const elided = (text.match(AFTER_APOSTROPHE) ?? []).flatMap(looseWords)
  return [
    ...wordTokens(folded),
    ...joinedCompounds(folded),
    ...elided,
    ...joinedSurnames(text),
    ...numberTokens(folded)
  ]
}

/** Each word of a name from both ends, since a typo leaves one end whole. */
export const nameTokens = (words: ReadonlyArray<string>): Array<string> =>
  words.flatMap((word) => [MARK.name + word, MARK.nameBackwards + backwards(word)])
