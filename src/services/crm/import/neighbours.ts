import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { Notification } from "../../../domain/records/notification.ts"
import type { Kind } from "../../../domain/schema/kind.ts"
import type { Entry } from "../../../formats/book.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"
import type { Plan } from "./plan.ts"

/** The records already here that these entries could repeat: those of the same contacts, and those of nobody. */
export const neighboursOf = Effect.fnUntraced(function* <A, I, Id extends string>(
  plan: Plan,
  kind: Kind<A, I, Id>,
  entries: ReadonlyArray<Entry>
) {
  const { sql } = yield* CrmDatabase
  const { select, layout } = yield* tableOf(kind)
  const link = layout.ownerFields.length === 0 ? layout.contactLink : undefined
  if (entries.length === 0) return []
  if ((layout.ownerFields.length === 0 && !link) || kind.table === Notification.table) {
    return (yield* select({})).filter(({ id }) => !plan.replaced.has(id))
  }

  const refs = entries.flatMap(({ values }) => values[link?.field ?? "contact_id"])
  const contactIds = new Set(refs.flatMap((ref) => plan.idOf(Contact, ref) ?? []).filter((id) => !plan.created.has(id)))
  const theirs = yield* inChunks(contactIds, (ids) => {
    const isTheirs = sql`contact_id IN ${sql.in(ids)}`
    return select({
      where: [link ? sql`r.id IN (SELECT ${sql(link.ownColumn)} FROM ${sql(link.table)} WHERE ${isTheirs})` : isTheirs]
    })
  })
  const mayBeNobodys = !link && !kind.shape.required.includes("contact_id")
  return [...theirs.flat(), ...(mayBeNobodys ? yield* select({ where: ["r.contact_id IS NULL"] }) : [])]
})
