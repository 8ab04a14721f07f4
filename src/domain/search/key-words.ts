/** The words of a text that say what it is about. */
import { formsOf } from "./english.ts"
import { type Term, termsOf } from "./query.ts"
import { wordTokens } from "./tokens.ts"

const SMALL_WORDS = new Set(
  `a about an and are as at be by did do for from had has have he her him his i in is it me my of on or our s she that
  the their them they this to was we were what when who with you your`.split(/\s+/)
)

export const keyTerms = (text: string): Array<Term> => termsOf(text).filter(({ word }) => !SMALL_WORDS.has(word))

const keyWords = (text: string) => keyTerms(text).flatMap(({ word }) => wordTokens(word))

/** "Bird feeder" and "Bird feeder with a camera" reach it. "Send a card" and "Send flowers" do not. */
const LEAST_SHARED = 0.6

/** Whether two titles share most of their key words. The `name` of the person whom both concern says nothing. */
export const isMuchLike = (title: string, name = ""): ((other: string) => boolean) => {
  const names = keyWords(name)
  const wordsOf = (text: string) => keyWords(text).filter((word) => !names.includes(word))
  const words = wordsOf(title).map((word) => [word, ...formsOf(word)])
  return (other) => {
    const others = wordsOf(other)
    const shared = words.filter((forms) => forms.some((form) => others.includes(form))).length
    return other === title || (2 * shared) / (words.length + others.length) >= LEAST_SHARED
  }
}
