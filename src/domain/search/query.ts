/** What a query asks for. No character of it is an operator. */
import { formsOfPhone, LOCAL_DIGITS, NUMBER, numbersInRun, type Phone, readPhone } from "../identity/phones.ts"
import { looseFold } from "../text.ts"
import { formsOf } from "./english.ts"
import { joinedParticles } from "./particles.ts"
import {
  backwards,
  characterPairs,
  FEWEST_TRAILING_DIGITS,
  isUnspaced,
  joinedCompounds,
  MARK,
  wordsIn,
  wordTokens
} from "./tokens.ts"

/** Tokens in a row. */
export interface Phrase {
  readonly tokens: ReadonlyArray<string>
  /** Whether the last token may be only the start of one. */
  readonly isPrefix: boolean
}

/** One word of a query. It is found where any of its phrases is. */
export interface Term {
  readonly word: string
  readonly phrases: ReadonlyArray<Phrase>
}

/** Every word of `query` must be found, and one phrase of `any_of`. */
export interface Wanted {
  readonly query?: string
  readonly any_of?: ReadonlyArray<string>
}

/** A pasted paragraph is known by its longest words, and the rest would only cost time. */
const MOST_TERMS = 24
const MOST_PHRASE_TOKENS = 64
const MOST_VARIED_TOKENS = 3
const MOST_DIALLED_DIGITS = 18

export const exactly = (token: string): Phrase => ({ tokens: [token], isPrefix: false })
export const startingWith = (...tokens: Array<string>): Phrase => ({
  tokens: tokens.slice(0, MOST_PHRASE_TOKENS),
  isPrefix: true
})

const phrasesOf = (word: string): Array<Phrase> => {
  if (!isUnspaced(word)) {
    const otherForms = formsOf(word).filter((form) => !form.startsWith(word))
    return [startingWith(word), ...otherForms.map(exactly)]
  }
  const pairs = characterPairs(word)
  return [startingWith(...(pairs.length > 1 ? pairs.slice(0, -1) : pairs))]
}

/** The numbers that end in these digits, and those in which these digits end: the same without a country or an area. */
export const phonePhrases = (phone: Phone): Array<Phrase> => {
  const { digits, country, national } = phone
  if (digits.length < FEWEST_TRAILING_DIGITS || digits.length > MOST_DIALLED_DIGITS) return []
  // The zero of a few last digits is one of them.
  if (country === "" && digits.length < LOCAL_DIGITS) return [startingWith(MARK.numberBackwards + backwards(digits))]
  const forms = formsOfPhone(phone).filter(({ length }) => length >= FEWEST_TRAILING_DIGITS)
  const endings = new Set([
    ...forms.flatMap((form) => Array.from({ length: form.length - LOCAL_DIGITS }, (_, more) => form.slice(more + 1))),
    ...(country === "" ? [] : [national])
  ])
  const phrasesWith = (mark: string) => [
    ...forms.map((form) => startingWith(mark + backwards(form))),
    ...[...endings].map((ending) => exactly(mark + backwards(ending)))
  ]
  return [
    ...phrasesWith(MARK.numberBackwards),
    ...phrasesWith(MARK.hiddenNumberBackwards),
    // The shortest numbers are indexed only as words.
    ...(country !== "" && national.length === FEWEST_TRAILING_DIGITS ? [exactly(national)] : [])
  ]
}

/** "0172 555" is how "+49 172 5550123" begins. */
const nationalStart = (number: string): Array<Phrase> => {
  const groups = wordsIn(number)
  const isTelling = groups.length > 1 && groups.join("").length > FEWEST_TRAILING_DIGITS && /^\(?0[1-9]/.test(number)
  return isTelling ? [startingWith(...wordsIn(number.replace("0", "")))] : []
}

/** A term for each word of `text`, all of which are also met by what the words are together. */
const eachWord = (text: string, together: ReadonlyArray<Phrase>) =>
  wordsIn(text).map((word): Term => ({ word, phrases: [...phrasesOf(word), ...together] }))

const chunkTerms = (chunk: string): Array<Term> => {
  const isEmail = /[\p{L}\p{N}]@[\p{L}\p{N}]/u.test(chunk)
  if (isEmail) return [{ word: chunk, phrases: [startingWith(...wordTokens(chunk))] }]
  return eachWord(
    chunk,
    joinedCompounds(chunk).map((joined) => startingWith(joined))
  )
}

/** Both words of "de vries" are also met by "devries". */
const withParticlesJoined = (terms: ReadonlyArray<Term>) => {
  const joined = terms.length > MOST_TERMS ? [] : joinedParticles(terms.map(({ word }) => word))
  return terms.map(({ word, phrases }): Term => {
    const wholes = joined.filter(({ parts }) => parts.includes(word))
    return { word, phrases: [...phrases, ...wholes.map((whole) => startingWith(whole.word))] }
  })
}

const POSSESSIVE = /(?<=\p{L}{2})['’ʼ]s(?![\p{L}\p{N}])/giu
const LONE_NUMBER = new RegExp(`(?<=^|[ :,;"(])${NUMBER.source}(?=$|[ ,;"?)]|\\.$)`, "gu")

/** Longest first. A query with no words has no terms. */
export const termsOf = (query: string): Array<Term> => {
  const folded = looseFold(query.replace(POSSESSIVE, "")).replace(/\btel:(?=[+\d])/g, "")
  const terms = [
    ...(folded.match(LONE_NUMBER) ?? [])
      .flatMap(numbersInRun)
      .flatMap((number) => eachWord(number, [...phonePhrases(readPhone(number)), ...nationalStart(number)])),
    ...withParticlesJoined(folded.replace(LONE_NUMBER, " ").split(" ").flatMap(chunkTerms))
  ]
  return [...new Map(terms.map((term) => [term.word, term])).values()]
    .sort((a, b) => b.word.length - a.word.length)
    .slice(0, MOST_TERMS)
}

/** The words in a row, as typed or with one of them in another form. */
const inARow = (text: string): Array<Phrase> => {
  const tokens = wordTokens(looseFold(text)).slice(0, MOST_PHRASE_TOKENS)
  const varied = tokens.length > MOST_VARIED_TOKENS ? [] : tokens
  const others = varied.flatMap((token, at) => formsOf(token).map((form) => tokens.with(at, form)))
  return [startingWith(...tokens), ...others.map((row) => ({ tokens: row, isPrefix: false }))]
}

const phrasesFor = (text: string) => {
  const [first, ...others] = termsOf(text)
  if (first === undefined || others.length === 0) return first?.phrases ?? []
  // What every word is met by is the text as a whole: a phone number, or a compound written as one word.
  const isOfAll = (phrase: Phrase) =>
    others.every(({ phrases }) => phrases.some(({ tokens }) => tokens.join() === phrase.tokens.join()))
  return [...inARow(text), ...first.phrases.filter(isOfAll)]
}

/** One term that is found where any of the texts is. Nothing if none has a word. */
export const termForAny = (texts: ReadonlyArray<string>): Term | undefined => {
  const phrases = texts.flatMap(phrasesFor)
  return phrases.length === 0 ? undefined : { word: texts.map(looseFold).join(" | "), phrases }
}

export const isFoundIn = (tokens: ReadonlyArray<string>, { phrases }: Term): boolean =>
  phrases.some(({ tokens: wanted, isPrefix }) =>
    tokens.some((_, start) =>
      wanted.every((token, at) =>
        isPrefix && at === wanted.length - 1 ? tokens[start + at]?.startsWith(token) : tokens[start + at] === token
      )
    )
  )
