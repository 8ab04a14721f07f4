import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { mapKinds } from "../../../domain/records/kinds.ts"
import { Photo } from "../../../domain/records/photo.ts"
import { Relationship } from "../../../domain/records/relationship.ts"
import { identifyContacts } from "./identifying.ts"
import type { Plan } from "./plan.ts"
import { planContacts } from "./plan-contacts.ts"
import { planPhotos } from "./plan-photos.ts"
import { planRecords } from "./plan-records.ts"
import { planRelationships } from "./plan-relationships.ts"
import { planRestoring } from "./restoring.ts"

/** Compares the plan's book with the CRM, kind by kind, and writes what is news. Returns the counts of contacts. */
export const planBook = Effect.fnUntraced(function* (plan: Plan) {
  yield* planRestoring(plan)
  yield* plan.carryOut
  const matches = yield* identifyContacts(plan)
  const steps = mapKinds((kind) => {
    if (plan.book.listOf(kind).size === 0) return Effect.void
    if (kind.table === Contact.table) return planContacts(plan, matches)
    if (kind.table === Photo.table) return planPhotos(plan)
    return kind.table === Relationship.table ? planRelationships(plan) : planRecords(plan, kind)
  })
  for (const step of steps) yield* step

  const { created, changed, filledOwnCard } = plan
  const counts = { created: created.size, updated: 0, unchanged: 0 }
  for (const id of matches.values())
    counts[id === filledOwnCard ? "created" : changed.has(id) ? "updated" : "unchanged"]++
  return counts
})
