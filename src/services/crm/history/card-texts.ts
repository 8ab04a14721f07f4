import * as Effect from "effect/Effect"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"

/** The kinds whose words a synced card repeats. */
const ON_CARDS = ["contact", "contact_method", "address", "note", "tag", "card"]

interface Forgotten {
  readonly kind: string
  readonly contactIds: ReadonlyArray<string>
}

/** Gives the function that finds the synced cards whose earlier texts may repeat what is being forgotten. */
export const cardFinder = Effect.map(CrmDatabase, ({ sql, all }) => {
  const edited = sql`SELECT DISTINCT record_id AS id FROM change_edits WHERE kind = 'card' AND action = 'update'`

  /** While a merge lasted, the survivor's card had their words too. */
  const ofPeople = (ids: ReadonlyArray<string>) =>
    all(sql<{ id: string }>`
      SELECT id FROM cards WHERE contact_id IN ${sql.in(ids)}
      UNION ${edited} AND change IN (SELECT change FROM change_contacts WHERE contact_id IN ${sql.in(ids)})`)

  return Effect.fnUntraced(function* (records: ReadonlyArray<Forgotten>) {
    const repeated = records.filter(({ kind }) => ON_CARDS.includes(kind))
    const has = (wanted: string) => repeated.some(({ kind }) => kind === wanted)
    if (repeated.length === 0 || (yield* all(sql`SELECT 1 FROM cards LIMIT 1`)).length === 0) return []
    const found = yield* inChunks(new Set(repeated.flatMap(({ contactIds }) => contactIds)), ofPeople)
    // A group has its tag's name and its members' UIDs.
    if (has("tag") || has("contact")) found.push(yield* all(sql<{ id: string }>`${edited} AND contact_ids = ''`))
    if (has("tag"))
      found.push(yield* all(sql<{ id: string }>`${edited} AND lower(old_values || new_values) LIKE '%categories%'`))
    return found.flat().map(({ id }) => id)
  })
})
