import * as Effect from "effect/Effect"
import { asCopyOf } from "../../../domain/history/edit.ts"
import { relationshipKey } from "../../../domain/identity/merge.ts"
import { describeRelationship, Relationship } from "../../../domain/records/relationship.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"

/** Drops the secondary's relationships with the primary, and those that the primary has too. It says what is lost. */
export const relationshipMerger = Effect.fnUntraced(function* (nameFor: (id: ContactId) => Effect.Effect<string>) {
  const { sql } = yield* CrmDatabase
  const table = yield* tableOf(Relationship)
  const of = (contactId: ContactId) => sql`r.contact_id = ${contactId}`

  /** Gives one side of a relationship the label of its copy, or says what is lost if it has another. */
  const takeLabel = Effect.fnUntraced(function* (keptId: string, copyId: string) {
    const [kept, copy] = [yield* table.find(keptId), yield* table.find(copyId)]
    if (!kept || copy?.label === undefined || copy.label === kept.label) return []
    if (kept.label === undefined) return yield* Effect.as(table.save(kept, { label: copy.label }), [])
    return [describeRelationship(yield* nameFor(copy.contact_id), copy.label, yield* nameFor(copy.related_contact_id))]
  })

  return Effect.fnUntraced(function* (primary: ContactId, secondary: ContactId) {
    const lost: Array<string> = []
    const kept = new Map(
      (yield* table.select({ where: [of(primary), "r.deleted_at IS NULL"] })).map((row) => [relationshipKey(row), row])
    )
    for (const row of yield* table.select({ where: [of(secondary)] })) {
      const twin = row.deleted_at === undefined ? kept.get(relationshipKey(row)) : undefined
      if (twin === undefined && row.related_contact_id !== primary) continue
      if (twin)
        lost.push(...(yield* takeLabel(twin.id, row.id)), ...(yield* takeLabel(twin.inverse_id, row.inverse_id)))
      const sides = yield* table.findAll([row.id, row.inverse_id])
      yield* table.purge(
        twin ? sides.map((side) => asCopyOf(side.id === row.id ? twin.id : twin.inverse_id, side)) : sides
      )
      if (row.notes === undefined || row.notes === twin?.notes) continue
      if (twin && twin.notes === undefined) {
        for (const side of yield* table.findAll([twin.id, twin.inverse_id]))
          yield* table.save(side, { notes: row.notes })
      } else lost.push(`${row.relationship_type} of ${yield* nameFor(row.related_contact_id)}: ${row.notes}`)
    }
    return lost
  })
})
