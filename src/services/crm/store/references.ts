import * as Effect from "effect/Effect"
import { mapKinds } from "../../../domain/records/kinds.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Kind, Stored } from "../../../domain/schema/kind.ts"
import { CrmDatabase } from "../../database.ts"
import { fieldOf } from "./rows.ts"
import { tableOf } from "./table.ts"

const repointerOf = <A, I, Id extends string>(kind: Kind<A, I, Id>) =>
  Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const table = yield* tableOf(kind)
    const { contactLink, ownerFields, linkedIds } = table.layout

    return Effect.fnUntraced(function* (from: ContactId, to: ContactId | undefined) {
      const mentions = kind.contactFields.map((field) => sql`r.${sql.literal(field)} = ${from}`)
      if (contactLink) {
        mentions.push(
          sql`r.id IN (SELECT ${sql(contactLink.ownColumn)} FROM ${sql(contactLink.table)} WHERE contact_id = ${from})`
        )
      }
      const repoint = (record: Stored<A, Id>) => {
        const fields = kind.contactFields.filter((field) => fieldOf(record, field) === from)
        const linked = linkedIds(record).flatMap((id) => (id === from ? (to ?? []) : id))
        const isOrphan =
          ownerFields.length > 0
            ? fields.some((field) => ownerFields.includes(field))
            : contactLink && linked.length === 0
        const changes = {
          ...Object.fromEntries(fields.map((field) => [field, to])),
          ...(contactLink && { [contactLink.field]: linked })
        }
        return to === undefined && isOrphan ? table.purge([record]) : table.save(record, changes)
      }
      if (mentions.length > 0) yield* table.inPortions([sql.or(mentions)], Effect.forEach(repoint))
    })
  })

/**
 * Makes every record that refers to one contact, the trash included, refer to another. With no other, the records that
 * were only theirs are removed for good and the rest forget them.
 */
export const contactRepointer = Effect.map(
  Effect.context<Effect.Effect.Context<ReturnType<typeof repointerOf>>>(),
  (context) => (from: ContactId, to?: ContactId) =>
    Effect.forEach(
      mapKinds(repointerOf),
      Effect.flatMap((repoint) => repoint(from, to)),
      { discard: true }
    ).pipe(Effect.provide(context))
)
