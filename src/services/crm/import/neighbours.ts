import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { Notification } from "../../../domain/records/notification.ts"
import type { Kind, Stored } from "../../../domain/schema/kind.ts"
import type { Entry } from "../../../formats/book.ts"
import { inChunks, inChunksOffHeap } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { type Conditions, tableOf } from "../store/table.ts"
import type { Plan } from "./plan.ts"

/**
 * Visits the records already here that the file's could repeat: those of the same contacts, and those of nobody.
 * `inDoubt` picks, from each batch of entries, those that need comparing.
 */
export const visitNeighbours = Effect.fnUntraced(function* <A, I, Id extends string>(
  plan: Plan,
  kind: Kind<A, I, Id>,
  inDoubt: (entries: ReadonlyArray<Entry>) => Effect.Effect<ReadonlyArray<Entry>>,
  visit: (record: Stored<A, Id>) => void
) {
  const { sql } = yield* CrmDatabase
  const { select, inPortions, layout } = yield* tableOf(kind)
  if ((yield* select({ limit: 1 })).length === 0) return
  const link = layout.ownerFields.length === 0 ? layout.contactLink : undefined
  const visitAll = (where: Conditions) =>
    inPortions(where, (records) => Effect.sync(() => records.filter(({ id }) => !plan.replaced.has(id)).forEach(visit)))

  const contactIds = new Set<string>()
  let doubts = 0
  yield* inChunksOffHeap(plan.book.listOf(kind), (batch) =>
    Effect.map(inDoubt(batch), (entries) => {
      doubts += entries.length
      for (const ref of entries.flatMap(({ values }) => values[link?.field ?? "contact_id"])) {
        const id = plan.idOf(Contact, ref)
        if (id !== undefined && !plan.created.has(id)) contactIds.add(id)
      }
    })
  )
  if (doubts === 0) return
  if ((layout.ownerFields.length === 0 && !link) || kind.table === Notification.table) return yield* visitAll([])

  yield* inChunks(contactIds, (ids) => {
    const isTheirs = sql`contact_id IN ${sql.in(ids)}`
    return visitAll([
      link ? sql`r.id IN (SELECT ${sql(link.ownColumn)} FROM ${sql(link.table)} WHERE ${isTheirs})` : isTheirs
    ])
  })
  if (!link && !kind.shape.required.includes("contact_id")) yield* visitAll(["r.contact_id IS NULL"])
})
