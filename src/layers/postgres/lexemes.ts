/** Mob's tokens as PostgreSQL's vectors and queries. They are written as literals, so no parser of its own sees them. */
import type { IndexedText } from "../../domain/search/documents.ts"
import type { Phrase, Term } from "../../domain/search/query.ts"
import { cut } from "../../domain/text.ts"

const LONGEST_LEXEME = 200
const LAST_POSITION = 16_383
const MOST_POSITIONS = 255
/** A vector holds a megabyte. */
const MOST_BYTES = 900_000
const BYTES_PER_LEXEME = 8
/** In a row whose positions are not all kept. No word has this character. */
const UNORDERED = "!"

/** The body comes last, since it is the end that may be lost. */
const WEIGHTS = [
  ["name", "A"],
  ["marks", "D"],
  ["heading", "B"],
  ["body", "C"]
] as const

/** Each lexeme starts with a shelf: its CRM's contacts, or its CRM's records. So a prefix reads nobody else's entries. */
export type Shelf = `${number}${"c" | "r"}`

const lexeme = (shelf: Shelf, token: string) => `'${shelf}${cut(token, LONGEST_LEXEME).replace(/['\\]/g, "$&$&")}'`

export const vectorOf = (shelf: Shelf, text: IndexedText): string => {
  const places = new Map<string, Array<string>>()
  let [position, bytes, isOrdered] = [0, 0, true]
  for (const [column, weight] of WEIGHTS) {
    // No phrase runs from one column into the next.
    position++
    for (const token of text[column].split(" ").filter(Boolean)) {
      const word = lexeme(shelf, token)
      const known = places.get(word) ?? []
      bytes += known.length === 0 ? Buffer.byteLength(word) + BYTES_PER_LEXEME : 2
      if (bytes > MOST_BYTES) break
      const hasRoom = ++position <= LAST_POSITION && known.length < MOST_POSITIONS
      if (hasRoom || known.length === 0) known.push(`${Math.min(position, LAST_POSITION)}${weight}`)
      isOrdered &&= hasRoom
      places.set(word, known)
    }
  }
  const words = [...places].map(([word, positions]) => `${word}:${positions.join()}`)
  return [...words, ...(isOrdered ? [] : [lexeme(shelf, UNORDERED)])].join(" ")
}

const lexemesOf = (shelf: Shelf, { tokens, isPrefix }: Phrase, weight: string) =>
  tokens.map((token, index) => {
    const labels = (isPrefix && index === tokens.length - 1 ? "*" : "") + weight
    return lexeme(shelf, token) + (labels && `:${labels}`)
  })

/** A shelf alone is no row's lexeme. */
const anyOf = (shelf: Shelf, queries: ReadonlyArray<string>) => `(${queries.join(" | ") || lexeme(shelf, "")})`

type Terms = ReadonlyArray<Pick<Term, "phrases">>

/** For the rows on a shelf that have all the terms, in the columns of `weight` or else in any. */
export const queryOf = (shelf: Shelf, terms: Terms, weight = ""): string => {
  const waysToHave = (phrase: Phrase) => {
    const words = lexemesOf(shelf, phrase, weight)
    return words.length < 2 ? words : [words.join(" <-> "), [lexeme(shelf, UNORDERED), ...words].join(" & ")]
  }
  return `(${terms.map(({ phrases }) => anyOf(shelf, phrases.flatMap(waysToHave))).join(" & ")})`
}

/** For ranking. Given the query itself, `ts_rank` would count little but how near the words are to each other. */
export const anyWordOf = (shelf: Shelf, terms: Terms): string =>
  anyOf(
    shelf,
    terms.flatMap(({ phrases }) => phrases.flatMap((phrase) => lexemesOf(shelf, phrase, "")))
  )
