/** The index knows a record's contacts, tags and activity type by id. A query's words reach them through here. */
import * as Effect from "effect/Effect"
import { asLabelWord, LABEL_TYPES, labelToken } from "../../../domain/search/documents.ts"
import { exactly, type Term } from "../../../domain/search/query.ts"
import { CrmDatabase } from "../../database.ts"
import { TextIndex } from "./text-index.ts"

const MOST_LABELS = 1000

export const references = Effect.zipWith(CrmDatabase, TextIndex, ({ sql, all, first }, { matching, withEntries }) => {
  /** A deleted tag comes off its contacts, but an activity keeps showing a deleted type. */
  const labelsWith = ({ phrases }: Term) => {
    const marked = phrases.map((phrase) => ({ ...phrase, tokens: phrase.tokens.map(asLabelWord) }))
    return all(sql<{ id: string }>`
      SELECT d.id FROM ${matching([{ phrases: marked }], "records")} ${withEntries}
      WHERE d.entity_type IN ${sql.in(LABEL_TYPES)} AND (d.state = 'live' OR d.entity_type = 'activity_type')
      LIMIT ${MOST_LABELS}`)
  }

  const contactsCalled = (term: Term) => sql`
    SELECT d.id FROM ${matching([term], "names")} ${withEntries}
    WHERE d.state = 'live'`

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
     * The records with all the terms, as the table `m` and a condition on it. Some may be the name of the contact
     * instead, as in "sarah hiking", so long as one is in the record itself.
     */
    recordsWith: Effect.fnUntraced(function* (terms: ReadonlyArray<Term>) {
      const names = terms.length === 1 ? [] : yield* Effect.filter(terms, isName)
      const others = terms.filter((term) => !names.includes(term))
      const anyTerm: Term = { word: "", phrases: terms.flatMap(({ phrases }) => phrases) }
      // The plus keeps SQLite from running the search once for each number in the list. IS TRUE keeps
      // PostgreSQL from making the list once for each match.
      const isMet = (name: Term) => sql`(+m.number IN (
        SELECT number FROM search_subjects WHERE contact_id IN (${contactsCalled(name)})
        UNION ALL SELECT m.number FROM ${matching([...others, name], "records")})) IS TRUE`
      return {
        table: matching(names.length === 0 ? others : [...others, anyTerm], "records"),
        condition: sql.and(names.map(isMet))
      }
    })
  }
})
