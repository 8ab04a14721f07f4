import * as Schema from "effect/Schema"
import { ContactId } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"

/** Two contacts who look alike, and who the user says are two people. It reads the same either way round. */
export const DistinctPair = defineKind({
  name: "distinct_pair",
  table: "distinct_pairs",
  id: idOf("DistinctPairId"),
  fields: Schema.Struct({ ...belongsToContact, other_contact_id: ContactId })
})

export const pairKey = (one: string, other: string): string => (one < other ? `${one} ${other}` : `${other} ${one}`)
