import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { nicknamesOf } from "../../../domain/search/nicknames.ts"
import { exactly, type Term, termForAny, termsOf, type Wanted } from "../../../domain/search/query.ts"
import { bestFirst, nameFit } from "../../../domain/search/ranking.ts"
import { backwards, MARK, wordsIn } from "../../../domain/search/tokens.ts"
import { isTypoOf } from "../../../domain/search/typos.ts"
import { CrmDatabase } from "../../database.ts"
import { references } from "./references.ts"
import { TextIndex } from "./text-index.ts"

const MOST_NEAR_NAMES = 30
/** More words than this are not a name. */
const MOST_WORDS = 6
const LONGEST_END = 3

export interface NamedRow {
  readonly id: ContactId
  readonly names: string
}

/** The names in this CRM that a word could be a typo or a nickname of. */
export class NearNames extends Effect.Service<NearNames>()("NearNames", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const { matching, withEntries, nameTokensFrom, nameTokensAmong } = yield* TextIndex
    const { withLabels } = yield* references

    const tokensFrom = (start: string, length: number) => sql`
      SELECT token FROM (${nameTokensFrom(start)}) tokens WHERE length(token) BETWEEN ${length - 1} AND ${length + 3}`

    /** A slip touches at most two letters in a row, so either the start before them or the end after them is right. */
    const typosOf = Effect.fnUntraced(function* (word: string) {
      const letters = [...word]
      if (letters.length < 3) return []
      const head = letters.slice(0, Math.min(LONGEST_END, Math.floor(letters.length / 2))).join("")
      const tail = letters.slice(-Math.min(LONGEST_END, Math.floor((letters.length - 1) / 2))).join("")
      const rows = yield* all(sql<{ token: string }>`${tokensFrom(MARK.name + head, letters.length)}
        UNION ALL ${tokensFrom(MARK.nameBackwards + backwards(tail), letters.length)}`)
      const names = rows.map(({ token }) => (token.startsWith(MARK.name) ? token.slice(1) : backwards(token.slice(1))))
      return [...new Set(names)].filter((name) => name !== word && isTypoOf(word, name)).slice(0, MOST_NEAR_NAMES)
    })

    const nicknamesInUse = (word: string) => {
      const tokens = [...nicknamesOf(word)].map((name) => MARK.name + name)
      return tokens.length === 0
        ? Effect.succeed([])
        : Effect.map(all(sql<{ token: string }>`${nameTokensAmong(tokens)}`), (rows) =>
            rows.map(({ token }) => token.slice(1))
          )
    }

    /** The terms, each also met by the names near it. Nothing if there are no such names. */
    const widen = Effect.fnUntraced(function* (terms: ReadonlyArray<Term>) {
      if (terms.length > MOST_WORDS) return undefined
      const near = yield* Effect.forEach(terms, ({ word }) =>
        Effect.zipWith(nicknamesInUse(word), typosOf(word), (nicknames, typos) => [...nicknames, ...typos].map(exactly))
      )
      if (near.flat().length === 0) return undefined
      return terms.map((term, index): Term => ({ ...term, phrases: [...term.phrases, ...(near[index] ?? [])] }))
    })

    const named = (terms: ReadonlyArray<Pick<Term, "phrases">>, areDeleted: boolean) =>
      all(sql<NamedRow>`
        SELECT d.id, d.names FROM ${matching(terms, "names")} ${withEntries}
        WHERE d.state ${sql.literal(areDeleted ? "<>" : "=")} 'live'`)

    return {
      widen,

      /** The contacts whose names are like all of the words or, failing that, have one of them. Likeliest first. */
      contacts: Effect.fnUntraced(function* (words: string, areDeleted: boolean) {
        const typed = termsOf(words)
        if (typed.length === 0) return []
        const terms = (yield* widen(typed)) ?? typed
        const eachWord = typed.flatMap(({ word }) => wordsIn(word)).map(exactly)
        const alike = yield* named(terms, areDeleted)
        const found = alike.length > 0 ? alike : yield* named([{ phrases: eachWord }], areDeleted)
        return found
          .map(({ id, names }) => ({ id, fit: nameFit(names, terms), score: 0 }))
          .sort(bestFirst)
          .map(({ id }) => id)
      }),

      /** Searches for the words as typed and, only if that finds nothing, with the names near them. */
      attempt: Effect.fnUntraced(function* <Found>(
        { query, any_of }: Wanted,
        search: (terms: ReadonlyArray<Term>) => Effect.Effect<Found | undefined>
      ) {
        const typed = termsOf(query ?? "")
        const alternatives = Arr.fromNullable(any_of && termForAny(any_of))
        if ((query !== undefined && typed.length === 0) || (any_of && alternatives.length === 0)) return undefined
        const asked = [...typed, ...alternatives]
        const exact = yield* search(yield* withLabels(asked))
        if (exact !== undefined) return { found: exact, terms: asked, is_near_match: undefined }
        const terms = (yield* widen(typed))?.concat(alternatives)
        const found = terms && (yield* search(yield* withLabels(terms)))
        return terms && found && { found, terms, is_near_match: true }
      })
    }
  })
}) {}
