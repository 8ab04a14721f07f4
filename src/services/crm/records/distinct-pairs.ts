import * as Effect from "effect/Effect"
import { InvalidInput } from "../../../domain/errors.ts"
import { DistinctPair } from "../../../domain/records/distinct-pair.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"

/** The pairs of contacts that the user has said are two people. */
export const distinctPairs = Effect.gen(function* () {
  const { sql } = yield* CrmDatabase
  const table = yield* tableOf(DistinctPair)

  const pairsWith = (id: ContactId) =>
    Effect.map(table.select({ where: [sql`(r.contact_id = ${id} OR r.other_contact_id = ${id})`] }), (pairs) =>
      pairs.map((pair) => ({ pair, other: pair.contact_id === id ? pair.other_contact_id : pair.contact_id }))
    )

  return {
    add: Effect.fnUntraced(function* (contact_id: ContactId, other_contact_id: ContactId) {
      if (contact_id === other_contact_id)
        return yield* new InvalidInput({
          message: "not_duplicate_of is the same person as contact_id. Send the two ids of the pair."
        })
      if ((yield* pairsWith(contact_id)).some(({ other }) => other === other_contact_id)) return
      yield* table.insertAll([yield* table.draft({ contact_id, other_contact_id })])
    }),

    /** Before a merge: drops the pair of the two, and those of the secondary's that the primary has too. */
    absorb: Effect.fnUntraced(function* (primary: ContactId, secondary: ContactId) {
      const known = new Set([primary, ...(yield* pairsWith(primary)).map(({ other }) => other)])
      yield* table.purge((yield* pairsWith(secondary)).flatMap(({ pair, other }) => (known.has(other) ? [pair] : [])))
    })
  }
})
