import * as Effect from "effect/Effect"
import { Conflict, InvalidInput } from "../../../domain/errors.ts"
import { becoming, labelFor } from "../../../domain/records/relationship-types.ts"
import { describeRelationship, Relationship, type RelationshipFields } from "../../../domain/records/relationship.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { peopleLookup } from "../people/lookup.ts"
import { storeOf } from "../store/store.ts"
import { viewOf } from "../store/view.ts"
import { RelationshipTypes } from "./relationship-types.ts"

/** A relationship is two records, one read from each side, and every change here is made to both. */
export class Relationships extends Effect.Service<Relationships>()("Relationships", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const store = yield* storeOf(Relationship)
    const types = yield* RelationshipTypes
    const lookUp = yield* peopleLookup
    const { having } = store

    const view = viewOf(store, (relationships) =>
      Effect.map(lookUp(relationships.map((row) => row.related_contact_id)), (people) =>
        relationships.map(({ inverse_id, ...row }) => {
          const related_contact_name = people([row.related_contact_id])[0]?.name ?? ""
          const summary = describeRelationship(row.contact_name ?? "", row.relationship_type, related_contact_name)
          return { ...row, related_contact_name, summary }
        })
      )
    )

    /** Both sides of what `fields` say, once it is known to be neither circular nor a repeat. */
    const sidesOf = Effect.fnUntraced(function* (fields: RelationshipFields, ownId = "") {
      const { contact_id, related_contact_id, notes } = fields
      if (contact_id === related_contact_id) {
        return yield* new InvalidInput({
          message: "related_contact_id is the same person as contact_id. Send two different contacts."
        })
      }
      const type = yield* types.resolve(fields.relationship_type)
      const [repeat] = yield* store.select({
        where: [
          having("contact_id", contact_id),
          having("related_contact_id", related_contact_id),
          having("relationship_type", type.name),
          type.name === "custom" && sql`coalesce(r.notes, '') = ${notes ?? ""}`,
          sql`r.id <> ${ownId}`
        ]
      })
      if (repeat) {
        return yield* new Conflict({
          message: `That relationship is already recorded, with the id ${repeat.id}. Use update to change it.`
        })
      }
      return {
        forward: {
          contact_id,
          related_contact_id,
          relationship_type: type.name,
          label: labelFor(type, fields.relationship_type),
          notes
        },
        backward: {
          contact_id: related_contact_id,
          related_contact_id: contact_id,
          relationship_type: type.inverse_type,
          notes
        }
      }
    })

    return {
      get: view.basics.get,

      create: Effect.fnUntraced(function* (fields: RelationshipFields) {
        const sides = yield* sidesOf(fields)
        const forward = yield* store.table.draft({ ...sides.forward, inverse_id: "pending" })
        const backward = yield* store.table.draft({ ...sides.backward, inverse_id: forward.id })
        yield* store.table.insertAll([{ ...forward, inverse_id: backward.id }, backward])
        return yield* view.basics.get(forward.id)
      }),

      update: Effect.fnUntraced(function* (id: string, changes: Changes<RelationshipFields>) {
        const before = yield* store.get(id)
        const revised = yield* store.revise(before, changes)
        const relationship_type = becoming(before.relationship_type, revised.relationship_type)
        const { forward, backward } = yield* sidesOf({ ...revised, relationship_type }, id)
        const twin = yield* store.get(before.inverse_id)
        // A label stays for as long as its side says the same of the same person.
        const labelOf = (side: typeof before, after: RelationshipFields) =>
          side.contact_id === after.contact_id && side.relationship_type === after.relationship_type
            ? side.label
            : undefined
        yield* store.table.save(twin, { ...backward, label: labelOf(twin, backward) })
        return yield* view.show(store.save(before, { ...forward, label: forward.label ?? labelOf(before, forward) }))
      }),

      remove: Effect.fnUntraced(function* (id: string) {
        yield* store.remove((yield* store.get(id)).inverse_id)
        yield* store.remove(id)
      }),

      restore: Effect.fnUntraced(function* (id: string) {
        const relationship = yield* store.getAny(id)
        yield* sidesOf(relationship, id)
        yield* store.restore(relationship.inverse_id)
        return yield* view.basics.restore(id)
      }),

      /** With no contact, each relationship is listed once, from the side on which it was added. */
      list: ({ contact_id, ...options }: ListOptions & { readonly contact_id?: ContactId }) =>
        view.list({ where: [having("contact_id", contact_id) || "r.id < r.inverse_id"], orderBy: "r.id" }, options)
    }
  })
}) {}
