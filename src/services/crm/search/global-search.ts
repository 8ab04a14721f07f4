import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { dateAt, isStoredInstant } from "../../../domain/dates/zones.ts"
import { InvalidInput } from "../../../domain/errors.ts"
import { pageOf, type Paging, windowOf } from "../../../domain/schema/paging.ts"
import { ENTITY_TYPES, type EntityType, textOf } from "../../../domain/search/documents.ts"
import { keyTerms } from "../../../domain/search/key-words.ts"
import { type Term, termForAny, type Wanted } from "../../../domain/search/query.ts"
import { bestFirst, nameFit } from "../../../domain/search/ranking.ts"
import { snippetOf } from "../../../domain/search/snippet.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { closestTo, MOST_CLOSEST } from "./closest.ts"
import { type Hit, hitReader } from "./hits.ts"
import { type NamedRow, NearNames } from "./near-names.ts"
import { references } from "./references.ts"
import { TextIndex } from "./text-index.ts"

/** Only this many records are scored, the latest to be added. The rest follow them, latest first. */
export const MOST_SCORED = 500

interface SearchRequest extends Paging, Wanted {
  readonly entity_types?: ReadonlyArray<EntityType>
}

/** Searches every kind of record: first the people, then what is recorded about them. */
export class GlobalSearch extends Effect.Service<GlobalSearch>()("GlobalSearch", {
  effect: Effect.gen(function* () {
    const { sql, all, first } = yield* CrmDatabase
    const { matching, withEntries, isLive } = yield* TextIndex
    const nearNames = yield* NearNames
    const { recordsWith, withLabels } = yield* references
    const readHits = yield* hitReader
    const settings = yield* Settings

    const people = Effect.fnUntraced(function* (terms: ReadonlyArray<Term>) {
      const rows = yield* all(sql<NamedRow & { score: number }>`
        SELECT d.id, d.names, m.score FROM ${matching(terms, "contacts")} ${withEntries}
        WHERE d.state = 'live'`)
      return rows
        .map(({ id, names, score }) => ({ entity_type: "contact" as const, id, score, fit: nameFit(names, terms) }))
        .sort(bestFirst)
    })

    const records = Effect.fnUntraced(function* (
      terms: ReadonlyArray<Term>,
      types: ReadonlyArray<EntityType> | undefined,
      [from, to]: readonly [number, number]
    ) {
      const { table, condition } = yield* recordsWith(terms)
      const matches = types
        ? sql`${table} ${withEntries} WHERE ${condition} AND d.state = 'live' AND d.entity_type IN ${sql.in(types)}`
        : sql`${table} WHERE ${condition} AND ${isLive}`
      const total = (yield* first(sql<{ total: number }>`SELECT count(*) AS total FROM ${matches}`))?.total ?? 0
      const between = (
        start: number,
        end: number,
        select: (limit: number, offset: number) => Effect.Effect<ReadonlyArray<Hit>>
      ) => (Math.min(end, total) > start ? select(end - start, start) : Effect.succeed([]))
      const scored = yield* between(from, Math.min(to, MOST_SCORED), (limit, offset) =>
        all(sql<Hit>`
          SELECT d.entity_type, d.id
          FROM (SELECT m.number, m.score FROM ${matches} ORDER BY m.number DESC LIMIT ${MOST_SCORED}) m
          ${withEntries} ORDER BY m.score, d.id DESC LIMIT ${limit} OFFSET ${offset}`)
      )
      const earlier = yield* between(Math.max(from, MOST_SCORED), to, (limit, offset) =>
        all(sql<Hit>`
          SELECT d.entity_type, d.id
          FROM (SELECT m.number FROM ${matches} ORDER BY m.number DESC LIMIT ${limit} OFFSET ${offset}) m
          ${withEntries} ORDER BY m.number DESC`)
      )
      return { total, hits: [...scored, ...earlier] }
    })

    const find = Effect.fnUntraced(function* (terms: ReadonlyArray<Term>, request: SearchRequest) {
      const { limit, offset } = windowOf(request)
      const types = request.entity_types
      const contacts = (types ?? ENTITY_TYPES).includes("contact") ? yield* people(terms) : []
      const start = offset - contacts.length
      const rest = yield* records(terms, types, [Math.max(0, start), start + limit])
      const total = contacts.length + rest.total
      return total === 0 ? undefined : { total, hits: [...contacts.slice(offset, offset + limit), ...rest.hits] }
    })

    const rowsFor = Effect.fnUntraced(function* (hits: ReadonlyArray<Hit>, terms: ReadonlyArray<Term>) {
      const { timezone } = yield* settings.get
      return (yield* readHits(hits))(hits).map((document) => {
        const { entity_type, id, title, subjects, date, status } = document
        const contact = subjects.find(({ isDeleted }) => !isDeleted)
        const snippet = snippetOf(textOf(document), terms)
        return {
          entity_type,
          id,
          contact_id: contact?.id,
          contact_name: contact?.name,
          title,
          date: date && isStoredInstant(date) ? dateAt(Date.parse(date), timezone) : date,
          status,
          snippet
        }
      })
    })

    const closest = Effect.fnUntraced(function* ({ query = "", any_of = [], entity_types }: SearchRequest) {
      const terms = [...Arr.fromNullable(termForAny(any_of)), ...keyTerms(query)]
      const search = (some: ReadonlyArray<Term>) => find(some, { entity_types, per_page: MOST_CLOSEST })
      const hits = yield* closestTo(yield* withLabels(terms), search)
      return hits.length === 0 ? undefined : yield* rowsFor(hits, terms)
    })

    return {
      search: Effect.fnUntraced(function* (request: SearchRequest) {
        if (request.query === undefined && request.any_of === undefined)
          return yield* new InvalidInput({ message: "global_search needs query or any_of." })
        const result = yield* nearNames.attempt(request, (terms) => find(terms, request))
        if (result === undefined) return { ...pageOf([], 0, request), closest: yield* closest(request) }
        const { found, terms, is_near_match } = result
        return { ...pageOf(yield* rowsFor(found.hits, terms), found.total, request), is_near_match }
      })
    }
  })
}) {}
