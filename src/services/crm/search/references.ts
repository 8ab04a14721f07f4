/** The index knows a record's contacts, tags and activity type by id. A query's words reach them through here. */
import * as Effect from "effect/Effect"
import { asLabelWord, LABEL_TYPES, labelToken } from "../../../domain/search/documents.ts"
import { exactly, type Term } from "../../../domain/search/query.ts"
import { CrmDatabase } from "../../database.ts"
import { allTerms, anyOf, IS_LIVE } from "./match.ts"

const MOST_LABELS = 1000

export const references = Effect.map(CrmDatabase, ({ sql, all, first }) => {
  /** A deleted tag comes off its contacts, but an activity keeps showing a deleted type. */
  const labelsWith = ({ phrases }: Term) => {
    const marked = phrases.map((phrase) => ({ ...phrase, tokens: phrase.tokens.map(asLabelWord) }))
    return all(sql<{ id: string }>`
      SELECT d.id FROM search_index CROSS JOIN search_documents d
      WHERE search_index MATCH ${anyOf(marked)} AND d.number = search_index.rowid
        AND d.entity_type IN ${sql.in(LABEL_TYPES)} AND (d.state = 'live' OR d.entity_type = 'activity_type')
      LIMIT ${MOST_LABELS}`)
  }

  const contactsCalled = (term: Term) => sql`
    SELECT d.id FROM search_index CROSS JOIN search_documents d
    WHERE search_index MATCH ${`name : ${anyOf(term.phrases)}`} AND search_index.rowid < 0
      AND d.number = search_index.rowid AND ${sql.literal(IS_LIVE)}`

  const isName = (term: Term) => Effect.map(first(sql`${contactsCalled(term)} LIMIT 1`), (row) => row !== undefined)

  return {
    /** The terms, each also met by whatever has a tag or an activity type with that word in its name. */
    withLabels: (terms: ReadonlyArray<Term>) =>
      Effect.forEach(terms, (term) =>
        Effect.map(labelsWith(term), (labels): Term => {
          return { ...term, phrases: [...term.phrases, ...labels.map(({ id }) => exactly(labelToken(id)))] }
        })
      ),

    /**
     * The condition that a row of `search_index` is a record with all the terms. Some may be the name of its contact
     * instead, as in "sarah hiking", so long as one is in the record itself.
     */
    recordsWith: Effect.fnUntraced(function* (terms: ReadonlyArray<Term>) {
      const names = terms.length === 1 ? [] : yield* Effect.filter(terms, isName)
      const others = terms.filter((term) => !names.includes(term))
      const anyTerm: Term = { word: "", phrases: terms.flatMap(({ phrases }) => phrases) }
      // The plus keeps SQLite from running the search once for each number in the list.
      const isMet = (name: Term) => sql`+search_index.rowid IN (
        SELECT number FROM search_subjects WHERE contact_id IN (${contactsCalled(name)})
        UNION ALL SELECT rowid FROM search_index WHERE search_index MATCH ${allTerms([...others, name])} AND rowid > 0)`
      return sql.and([
        sql`search_index MATCH ${allTerms(names.length === 0 ? others : [...others, anyTerm])}`,
        "search_index.rowid > 0",
        ...names.map(isMet)
      ])
    })
  }
})
