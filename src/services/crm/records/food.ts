import * as Effect from "effect/Effect"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { type FoodFields, FoodPreferences } from "../../../domain/records/food-preferences.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import { storeOf } from "../store/store.ts"

const EMPTY_LISTS = { dietary_restrictions: [], allergies: [], favorite_foods: [], disliked_foods: [] }

export class Food extends Effect.Service<Food>()("Food", {
  effect: Effect.gen(function* () {
    const store = yield* storeOf(FoodPreferences)
    const contacts = yield* storeOf(Contact)

    const find = (contactId: ContactId) =>
      Effect.map(store.select({ where: [store.having("contact_id", contactId)] }), ([found]) => found)

    const get = Effect.fnUntraced(function* (contact_id: ContactId) {
      return {
        contact_id,
        contact_name: nameOf(yield* contacts.get(contact_id)),
        ...EMPTY_LISTS,
        ...(yield* find(contact_id))
      }
    })

    return {
      get,
      find: (contactId: ContactId) => Effect.map(find(contactId), (found) => found && { ...EMPTY_LISTS, ...found }),
      upsert: Effect.fnUntraced(function* (contact_id: ContactId, changes: Changes<typeof FoodFields.Type>) {
        const { id } = (yield* find(contact_id)) ?? (yield* store.create({ contact_id }))
        yield* store.update(id, changes)
        return yield* get(contact_id)
      })
    }
  })
}) {}
