import * as Effect from "effect/Effect"
import { LimitExceeded } from "../../../domain/errors.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { foodAfter, type FoodFields, type FoodMode, FoodPreferences } from "../../../domain/records/food-preferences.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import { isLongerThan, TEXT_LIMIT } from "../../../domain/text.ts"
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
      upsert: Effect.fnUntraced(function* (
        contact_id: ContactId,
        changes: Changes<FoodFields>,
        mode: FoodMode = "replace"
      ) {
        const known = (yield* find(contact_id)) ?? (yield* store.create({ contact_id }))
        const after = foodAfter(mode, known, changes)
        if (isLongerThan(after.notes ?? "", TEXT_LIMIT)) {
          const message = `notes would pass the limit of ${TEXT_LIMIT} characters. Replace them with a shorter text.`
          return yield* new LimitExceeded({ message })
        }
        yield* store.update(known.id, { ...after, clear: changes.clear })
        return yield* get(contact_id)
      })
    }
  })
}) {}
