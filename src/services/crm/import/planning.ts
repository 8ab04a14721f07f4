import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { mapKinds } from "../../../domain/records/kinds.ts"
import { Relationship } from "../../../domain/records/relationship.ts"
import { Tag } from "../../../domain/records/tag.ts"
import type { Book } from "../../../formats/book.ts"
import { identifyContacts, planContacts } from "./plan-contacts.ts"
import { planRecords } from "./plan-records.ts"
import { planRelationships } from "./plan-relationships.ts"
import { Plan } from "./plan.ts"
import { planRestoring } from "./restoring.ts"

/** A tag that is only a word on a card is needed only if that card is news. */
const neededTags = ({ book, repeated }: Plan) => {
  const used = new Set(book.entriesOf(Contact).flatMap(({ ref, values }) => (repeated.has(ref) ? [] : values.tag_ids)))
  return book.entriesOf(Tag).filter(({ ref, source }) => source !== undefined || used.has(ref))
}

/** Compares a book with the CRM. It reads, and writes nothing. */
export const planFor = Effect.fnUntraced(function* (book: Book, onProgress: (fraction: number) => Effect.Effect<void>) {
  const plan = new Plan(book)
  yield* planRestoring(plan)
  const matches = yield* identifyContacts(plan)
  const steps = mapKinds((kind) => {
    if (kind.table === Contact.table) return planContacts(plan, matches)
    if (kind.table === Relationship.table) return planRelationships(plan)
    return Effect.suspend(() => planRecords(plan, kind, kind.table === Tag.table ? neededTags(plan) : undefined))
  })
  for (const [index, step] of steps.entries()) yield* Effect.zipRight(step, onProgress((index + 1) / steps.length))

  const { created, changed, filledOwnCard } = plan
  const counts = { created: created.size, updated: 0, unchanged: 0 }
  for (const { id } of matches.values())
    counts[id === filledOwnCard ? "created" : changed.has(id) ? "updated" : "unchanged"]++
  return { plan, counts }
})
