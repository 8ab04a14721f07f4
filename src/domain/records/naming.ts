/** When words name a record. */
import * as Predicate from "effect/Predicate"
import type { Candidate } from "../errors.ts"
import type { Outline } from "../schema/kind.ts"
import { formsOf } from "../search/english.ts"
import { exactly, isFoundIn, type Term, termsOf } from "../search/query.ts"
import { isUnspaced, tokensOf } from "../search/tokens.ts"
import { phraseKey } from "../text.ts"
import { describeRelationship } from "./relationship.ts"
import { recordTitle } from "./titles.ts"

type Fields = Readonly<Record<string, unknown>>

const FILLER = new Set("a an the my our that this to of on for about with".split(" "))
const CLOSED_STATUSES = new Set<unknown>(["completed", "dismissed", "settled", "given", "received"])

export const isOpenRecord = ({ status }: Fields): boolean => !CLOSED_STATUSES.has(status)

const looksLikeId = (words: string) => /^(?=.*\d)[\w-]{12,}$/.test(words)

/** What a record must hold. Nothing if the words may be a made-up or mistyped id, or say too little. */
export const namingTerms = (words: string): Array<Term> => {
  if (looksLikeId(words)) return []
  const terms = termsOf(words).filter(({ word }) => !FILLER.has(word))
  return terms.some(({ word }) => isUnspaced(word) || /\p{L}[\p{L}\p{M}]{2}/u.test(word)) ? terms : []
}

/** Search also takes the start of a word, which would let "car" name a card. */
const asWholeWord = (term: Term): Term =>
  isUnspaced(term.word)
    ? term
    : {
        ...term,
        phrases: [
          ...term.phrases.map(({ tokens }) => ({ tokens, isPrefix: false })),
          ...formsOf(term.word).map(exactly)
        ]
      }

/** The texts of a record that a person might call it by. */
export const textsOf = ({ shape }: Outline, record: Fields): Array<string> =>
  Object.entries(shape.properties).flatMap(([field, property]) => {
    const isText = property.type === "string" && !property.words && (!property.choices || field === "type")
    const value = record[field]
    return isText && !field.endsWith("_id") && Predicate.isString(value) ? [value] : []
  })

/** Every term must be in the record's own texts or in the names of its people, and one at least in its own. */
export const recordMatcher = (terms: ReadonlyArray<Term>) => {
  const wholeWords = terms.map(asWholeWord)
  return (texts: ReadonlyArray<string>, names: ReadonlyArray<string>): boolean => {
    const own = texts.flatMap(tokensOf)
    const others = wholeWords.filter((term) => !isFoundIn(own, term))
    return others.length < terms.length && others.every((term) => isFoundIn(names.flatMap(tokensOf), term))
  }
}

/** Without this, "Call Mum" could never be told from "Call Mum's doctor". */
export const isWholeTitle = (words: string, title: string | undefined): boolean =>
  title !== undefined && phraseKey(title) === phraseKey(words)

const DATE_FIELDS = ["reminder_date", "due_date", "occurred_on", "occurred_at", "date", "incurred_at", "created_at"]

/** A record, with what tells it from others like it. `people` are the names of those whom it concerns. */
export const describeRecord = (record: Fields & { readonly id: string }, people: ReadonlyArray<string>): Candidate => {
  const { id, relationship_type, status } = record
  const [one = "Someone", other = "someone"] = people
  if (Predicate.isString(relationship_type)) return { id, name: describeRelationship(one, relationship_type, other) }
  const date = DATE_FIELDS.map((field) => record[field]).find(Predicate.isString)
  const detail = [...people.slice(0, 3), date?.slice(0, 10), status].filter(Predicate.isString).join(", ")
  return { id, name: recordTitle(record) ?? id, detail }
}
