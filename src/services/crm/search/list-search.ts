import * as Effect from "effect/Effect"
import { type ListOptions, pageOf, paginate } from "../../../domain/schema/paging.ts"
import { BETWEEN_FIELDS, textOf } from "../../../domain/search/documents.ts"
import type { Term, Wanted } from "../../../domain/search/query.ts"
import { bestFirst, nameFit, type Ranked } from "../../../domain/search/ranking.ts"
import { snippetOf } from "../../../domain/search/snippet.ts"
import { giveWay } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import type { Store } from "../store/store.ts"
import type { Query } from "../store/table.ts"
import { type Hit, hitReader } from "./hits.ts"
import { NearNames } from "./near-names.ts"
import { references } from "./references.ts"
import { SOURCES } from "./sources.ts"
import { TextIndex } from "./text-index.ts"

interface Match extends Hit {
  readonly contact_ids: string
  readonly names: string
  readonly score: number
}

/** The rows of a list that a search finds, best first, and for each the records that show why. */
interface Findings {
  readonly ids: ReadonlyArray<string>
  readonly reasonsFor: (id: string) => ReadonlyArray<Hit>
}

const isCard = ({ entity_type }: Hit) => entity_type === "contact"

/** A contact's own card beats any other record. */
const beats = (match: Match, rival: Match) =>
  !isCard(rival) && (isCard(match) || match.score < rival.score || (match.score === rival.score && match.id > rival.id))

const bestByContact = (matches: ReadonlyArray<Match>) => {
  const best = new Map<string, Match>()
  for (const match of matches) {
    for (const id of match.contact_ids.split(" ")) {
      const rival = best.get(id)
      if (!rival || beats(match, rival)) best.set(id, match)
    }
  }
  return best
}

/** Names count first, then words on the contact's own card, then words that are together in one record. */
const rank = (id: string, reasons: ReadonlyArray<Match>, terms: ReadonlyArray<Term>): Ranked => {
  const onCard = reasons.filter(isCard)
  return {
    id,
    fit: onCard[0] ? nameFit(onCard[0].names, terms) : 0,
    closeness: onCard.length + 1 / new Set(reasons.map((reason) => reason.id)).size,
    score: reasons.reduce((sum, { score }) => sum + score, 0)
  }
}

/** Search as one more filter of a list. */
export class ListSearch extends Effect.Service<ListSearch>()("ListSearch", {
  effect: Effect.gen(function* () {
    const { sql, all, first } = yield* CrmDatabase
    const { matching, withEntries } = yield* TextIndex
    const nearNames = yield* NearNames
    const { recordsWith, withLabels } = yield* references
    const readHits = yield* hitReader

    const rarestFirst = Effect.fnUntraced(function* (terms: ReadonlyArray<Term>) {
      if (terms.length === 1) return terms
      const counted = yield* Effect.forEach(terms, (term) =>
        Effect.map(first(sql<{ count: number }>`SELECT count(*) AS count FROM ${matching([term], "all")}`), (row) => ({
          term,
          count: row?.count ?? 0
        }))
      )
      return counted.sort((a, b) => a.count - b.count).map(({ term }) => term)
    })

    /** Each word may be in a different one of a contact's records. */
    const contacts = Effect.fnUntraced(function* (terms: ReadonlyArray<Term>, { include_deleted }: ListOptions) {
      const isInSight = include_deleted ? "(d.state <> 'deleted' OR d.number < 0)" : "d.state = 'live'"
      let found: Map<string, Array<Match>> | undefined
      for (const term of yield* rarestFirst(terms)) {
        if (found) yield* giveWay
        const isStillWanted = found
          ? sql`(d.contact_ids IN (SELECT value FROM json_each(${JSON.stringify([...found.keys()])})) OR d.contact_ids LIKE '% %')`
          : "d.contact_ids <> ''"
        const matches = yield* all(sql<Match>`
          SELECT d.entity_type, d.id, d.contact_ids, d.names, m.score
          FROM ${matching([term], "all")} ${withEntries}
          WHERE ${sql.and([isInSight, isStillWanted])}`)
        const next = new Map<string, Array<Match>>()
        for (const [id, match] of bestByContact(matches)) {
          const reasons = found ? found.get(id) : []
          if (reasons) next.set(id, [...reasons, match])
        }
        if (next.size === 0) return undefined
        found = next
      }
      const ranked = [...(found ?? [])].map(([id, reasons]) => rank(id, reasons, terms)).sort(bestFirst)
      return { ids: ranked.map(({ id }) => id), reasonsFor: (id: string) => found?.get(id) ?? [] }
    })

    const idsWith = Effect.fnUntraced(function* (
      type: string,
      terms: ReadonlyArray<Term>,
      { include_deleted }: ListOptions = {}
    ) {
      const { table, condition } = yield* recordsWith(terms)
      const row = yield* first(sql<{ ids: string | null }>`
        SELECT string_agg(d.id, ' ') AS ids FROM ${table} ${withEntries}
        WHERE ${condition}
          AND d.entity_type = ${type} AND d.state IN ${sql.in(include_deleted ? ["live", "deleted"] : ["live"])}`)
      return row?.ids?.split(" ") ?? []
    })

    const notes = Effect.fnUntraced(function* (terms: ReadonlyArray<Term>, options: ListOptions) {
      const ids = yield* idsWith("note", terms, options)
      const reasonsFor = (id: string): Array<Hit> => [{ entity_type: "note", id }]
      return ids.length > 0 ? { ids, reasonsFor } : undefined
    })

    /** A page of the records that the words find and the query allows. Without an order, best match first. */
    const listing = (
      table: string,
      find: (terms: ReadonlyArray<Term>, options: ListOptions) => Effect.Effect<Findings | undefined>
    ) =>
      Effect.fnUntraced(function* <A, I, Id extends string>(
        store: Store<A, I, Id>,
        wanted: Wanted,
        { where = [], orderBy = "place" }: Pick<Query, "where" | "orderBy">,
        options: ListOptions
      ) {
        const result = yield* nearNames.attempt(wanted, (terms) => find(terms, options))
        if (result === undefined) return pageOf([], 0, options)
        const { found, terms, is_near_match } = result
        const conditions = [...where, !options.include_deleted && "r.deleted_at IS NULL"]
        const allowed = yield* all(sql<{ id: Id }>`
          SELECT r.id FROM (SELECT key AS place, value AS found_id FROM json_each(${JSON.stringify(found.ids)})) found
          CROSS JOIN ${sql(table)} r WHERE r.id = found_id AND ${store.table.whereOf(conditions)}
          ORDER BY ${typeof orderBy === "string" ? sql.literal(orderBy) : orderBy}`)
        const page = paginate(
          allowed.map(({ id }) => id),
          options
        )
        const records = new Map((yield* store.table.findAll(page.data)).map((record) => [record.id, record]))
        const documentsOf = yield* readHits(page.data.flatMap(found.reasonsFor))
        const data = page.data.flatMap((id) => {
          const record = records.get(id)
          const text = documentsOf(found.reasonsFor(id)).map(textOf).join(BETWEEN_FIELDS)
          return record ? [{ ...record, snippet: snippetOf(text, terms) }] : []
        })
        return { ...page, data, is_near_match }
      })

    return {
      contacts: listing("contacts", contacts),
      notes: listing("notes", notes),
      /** The live records of a kind that have all the terms. Nothing, if that kind is not in the index by itself. */
      recordIds: (kind: string, terms: ReadonlyArray<Term>) =>
        kind in SOURCES
          ? Effect.flatMap(withLabels(terms), (labelled) => idsWith(kind, labelled))
          : Effect.succeed(undefined)
    }
  })
}) {}
