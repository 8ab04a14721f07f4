import * as Effect from "effect/Effect"
import { type ListOptions, pageOf, paginate } from "../../../domain/paging.ts"
import { BETWEEN_FIELDS, textOf } from "../../../domain/search/documents.ts"
import type { Term } from "../../../domain/search/query.ts"
import { bestFirst, nameFit, type Ranked } from "../../../domain/search/ranking.ts"
import { snippetOf } from "../../../domain/search/snippet.ts"
import { giveWay } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import type { Store } from "../store.ts"
import type { Query } from "../table.ts"
import { type Hit, hitReader } from "./hits.ts"
import { allTerms, allTermsOrSubject, SCORE } from "./match.ts"
import { NearNames } from "./near-names.ts"

interface Match extends Hit {
  readonly contact_ids: string
  readonly names: string
  readonly score: number
}

/** The rows that a search finds, best first, each with the records that show why. */
type Findings = ReadonlyMap<string, ReadonlyArray<Hit>>

const isCard = ({ entity_type }: Hit) => entity_type === "contact"

/** The best record of each contact. Their own card beats any other. */
const bestByContact = (matches: ReadonlyArray<Match>) => {
  const best = new Map<string, Match>()
  for (const match of matches) {
    for (const id of match.contact_ids.split(" ")) {
      const rival = best.get(id)
      if (!rival || (!isCard(rival) && (isCard(match) || bestFirst({ ...match, fit: 0 }, { ...rival, fit: 0 }) < 0)))
        best.set(id, match)
    }
  }
  return best
}

/** Names count first, then words on the contact's own card, then words that are together in one record. */
const rank = (id: string, reasons: ReadonlyArray<Match>, terms: ReadonlyArray<Term>): Ranked => {
  const onCard = reasons.filter(isCard)
  const records = new Set(reasons.map((reason) => reason.id)).size
  const closeness = (onCard.length + 1 / records) / (terms.length + 2)
  return {
    id,
    fit: nameFit(onCard[0]?.names ?? "", terms) + closeness / 100,
    score: reasons.reduce((sum, { score }) => sum + score, 0)
  }
}

/** Search as one more filter of a list. */
export class ListSearch extends Effect.Service<ListSearch>()("ListSearch", {
  dependencies: [NearNames.Default],
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const nearNames = yield* NearNames
    const readHits = yield* hitReader

    const matching = (match: string, condition: string) =>
      all(sql<Match>`
        SELECT d.entity_type, d.id, d.contact_ids, d.names, ${sql.literal(SCORE)} AS score
        FROM search_index CROSS JOIN search_documents d
        WHERE search_index MATCH ${match} AND d.number = search_index.rowid AND ${sql.literal(condition)}`)

    /** Each word may be in a different one of a contact's records. */
    const contacts = Effect.fnUntraced(function* (terms: ReadonlyArray<Term>, { include_deleted }: ListOptions) {
      const isWanted = include_deleted ? "(d.state <> 'deleted' OR d.number < 0)" : "d.state = 'live'"
      let found: Map<string, Array<Match>> | undefined
      for (const term of terms) {
        if (found) yield* giveWay
        const next = new Map<string, Array<Match>>()
        for (const [id, match] of bestByContact(
          yield* matching(allTerms([term]), `${isWanted} AND d.contact_ids <> ''`)
        )) {
          const reasons = found ? found.get(id) : []
          if (reasons) next.set(id, [...reasons, match])
        }
        if (next.size === 0) return undefined
        found = next
      }
      const ranked = [...(found ?? [])].map(([id, reasons]) => ({ ...rank(id, reasons, terms), reasons }))
      return new Map(ranked.sort(bestFirst).map(({ id, reasons }) => [id, reasons]))
    })

    const notes = Effect.fnUntraced(function* (terms: ReadonlyArray<Term>, { include_deleted }: ListOptions) {
      const isWanted = `d.entity_type = 'note' AND (d.state = 'live' OR ${include_deleted ? "TRUE" : "FALSE"})`
      const matches = yield* matching(allTermsOrSubject(terms), isWanted)
      return matches.length === 0 ? undefined : new Map(matches.map((match) => [match.id, [match]]))
    })

    /** A page of the records that the words find and the query allows. Without an order, best match first. */
    const listing = (
      table: string,
      find: (terms: ReadonlyArray<Term>, options: ListOptions) => Effect.Effect<Findings | undefined>
    ) =>
      Effect.fnUntraced(function* <A, I, Id extends string>(
        store: Store<A, I, Id>,
        words: string,
        { where = [], orderBy = "place" }: Pick<Query, "where" | "orderBy">,
        options: ListOptions
      ) {
        const result = yield* nearNames.attempt(words, (terms) => find(terms, options))
        if (result === undefined) return pageOf([], 0, options)
        const { found, terms, is_near_match } = result
        const conditions = [
          ...where,
          !options.include_deleted && "r.deleted_at IS NULL",
          ...store.table.layout.visibility
        ]
        const allowed = yield* all(sql<{ id: Id }>`
          SELECT r.id FROM (SELECT key AS place, value AS found_id FROM json_each(${JSON.stringify([...found.keys()])}))
          CROSS JOIN ${sql(table)} r WHERE r.id = found_id AND ${store.table.whereOf(conditions)}
          ORDER BY ${typeof orderBy === "string" ? sql.literal(orderBy) : orderBy}`)
        const page = paginate(
          allowed.map(({ id }) => id),
          options
        )
        const records = new Map((yield* store.table.findAll(page.data)).map((record) => [record.id, record]))
        const documentsOf = yield* readHits(page.data.flatMap((id) => found.get(id) ?? []))
        const data = page.data.flatMap((id) => {
          const record = records.get(id)
          const text = documentsOf(found.get(id) ?? [])
            .map(textOf)
            .join(BETWEEN_FIELDS)
          return record ? [{ ...record, snippet: snippetOf(text, terms) }] : []
        })
        return { ...page, data, is_near_match }
      })

    return { contacts: listing("contacts", contacts), notes: listing("notes", notes) }
  })
}) {}
