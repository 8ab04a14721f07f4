/** The ways to read words that are nobody's name: "my mum's sister", "Tom the vet". */
import { looseWords } from "../text.ts"
import { meaningOf } from "./relation-words.ts"
import type { Sex } from "./sex.ts"

/** More than this is a sentence, and would have a great many readings. */
const MOST_WORDS = 14
const MOST_JOINTS = 3

export const isPhrase = (words: string): boolean => !words.includes("@") && looseWords(words).length <= MOST_WORDS

export interface RelationPhrase {
  /** Words for the one whose relative is meant. */
  readonly owner: string
  readonly relation: string
  /** As in "my brother Dan". */
  readonly name?: string
}

const POSSESSIVE = /^(.+)(?:['’ʼ`´]s|(?<=s)['’ʼ`´]) (.+)$/iu
const OF = /^(?:the |an? )?(.+?) of (.+)$/i
const MINE = /^(?:my|our) (.+)$/i
/** The relations that are said before a name with no "my". "Son Nguyen" and "Ma Lin" are names. */
const TITLES = new Set(["uncle_aunt", "grandparent", "cousin"])
/** With a capital and no "my", these are as likely the name of someone who has not been added. */
const NAMES_TOO = /^(?:Barber|Buddy|Mate|Pal|Son)$/

const withNames = (owner: string, rest: string): Array<RelationPhrase> =>
  rest.split(" ").map((_, at, words) => {
    const end = words.length - at
    return { owner, relation: words.slice(0, end).join(" "), name: words.slice(end).join(" ") || undefined }
  })

const tidy = (words: string) => words.replace(/\s+/g, " ").trim()

/** Each way in which the words could name a relative, the longest relation first. */
export const relationPhrasesIn = (text: string): Array<RelationPhrase> => {
  const words = tidy(text)
  const [, possessor, possessed] = POSSESSIVE.exec(words) ?? []
  const [, relation, owner] = OF.exec(words) ?? []
  const [, mine] = MINE.exec(words) ?? []
  const phrases = [
    ...(possessor && possessed ? withNames(possessor, possessed) : []),
    ...(relation && owner ? [{ owner: owner.replace(/^mine$/i, "me"), relation }] : [])
  ]
  if (possessor || NAMES_TOO.test(words)) return phrases
  const own = withNames("me", mine ?? words)
  return [...phrases, ...own.filter((one) => mine || !one.name || TITLES.has(meaningOf(one.relation)?.type ?? ""))]
}

interface DescribingPhrase {
  readonly subject: string
  readonly description: string
}

const JOINT = / (?=(?:the|from|at|in|of|who|who['’]s) )| ?[,([（，] ?/giu

/** Each way in which the words could be someone and a description of them, the shortest subject first. */
export const describingPhrasesIn = (text: string): Array<DescribingPhrase> => {
  const words = tidy(text)
  return [...words.matchAll(JOINT)].slice(0, MOST_JOINTS).map(({ index, 0: joint }) => ({
    subject: words.slice(0, index),
    description: words.slice(index + joint.length).replace(/^(?:who(?: is|['’]s) )?(?:the )?|[)\]）]$/gi, "")
  }))
}

/** Whether the words after a relation go on to make it another: "sister in law", "wife of the doctor". */
export const continuesRelation = (description: string): boolean => /^(?:of|in laws?)\b/i.test(description)

/** Whether the words end in somebody's relative, who is then the one meant: "Tom from work's manager" is not Tom. */
export const endsInRelative = (description: string): boolean =>
  meaningOf(POSSESSIVE.exec(description)?.[2] ?? "") !== undefined

/** What "the woman from the ferry" says of her. */
export const sexSaidIn = (description: string): Sex =>
  /^(?:woman|girl|lady)\b/i.test(description) ? "f" : /^(?:man|guy|bloke)\b/i.test(description) ? "m" : ""

/** Whether a relation in the description is to somebody other than the user, as in "my son's son". */
export const speaksOfAnother = (description: string): boolean => POSSESSIVE.test(description) || OF.test(description)

const FILLERS = new Set(
  `the a an that from at in of on to for as and with who whos whom is was i we my our works lives living based met know
  one man woman guy girl lady bloke person someone`.split(/\s+/)
)

/** The folded words that tell something of a person. */
export const tellingWordsOf = (description: string): Array<string> =>
  looseWords(description).filter((word) => !FILLERS.has(word))

const SHORT_FOR = new Map(
  Object.entries({
    vet: ["veterinarian", "veterinary"],
    doc: ["doctor"],
    doctor: ["gp", "physician"],
    lawyer: ["solicitor", "barrister", "attorney"],
    prof: ["professor"],
    dev: ["developer"],
    physio: ["physiotherapist"],
    uni: ["university"]
  })
)

/** Whether a folded word is among the facts, whole: "art" does not describe an artist. */
export const isAmong = (facts: ReadonlySet<string>, word: string): boolean =>
  [word, `${word}s`, ...(SHORT_FOR.get(word) ?? [])].some((form) => facts.has(form))
