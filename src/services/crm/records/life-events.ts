import * as Effect from "effect/Effect"
import { LifeEvent, type LifeEventFields } from "../../../domain/records/life-event.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { keepingDeleted, peopleLookup } from "../people/lookup.ts"
import { storeOf, viewOf } from "../store/store.ts"

type Fields = typeof LifeEventFields.Type

export class LifeEvents extends Effect.Service<LifeEvents>()("LifeEvents", {
  effect: Effect.gen(function* () {
    const store = yield* storeOf(LifeEvent)
    const lookUp = yield* peopleLookup

    const view = viewOf(store, (events) =>
      Effect.map(lookUp(events.flatMap((event) => event.related_contact_ids ?? [])), (people) =>
        events.map((event) => {
          // A merge can leave someone among the others in their own event.
          const related =
            event.related_contact_ids && people(event.related_contact_ids).filter(({ id }) => id !== event.contact_id)
          return { ...event, related_contact_ids: related?.map(({ id }) => id), related_contacts: related }
        })
      )
    )

    return {
      ...view.basics,
      create: (fields: Fields) => view.show(store.create(fields)),
      update: Effect.fnUntraced(function* (id: string, changes: Changes<Fields>) {
        const before = (yield* store.get(id)).related_contact_ids
        const related_contact_ids = yield* keepingDeleted(lookUp, before, changes.related_contact_ids)
        return yield* view.show(store.update(id, { ...changes, related_contact_ids }))
      }),
      list: (filter: ListOptions & { readonly contact_id?: ContactId; readonly event_type?: string }) => {
        const where = [
          store.having("contact_id", filter.contact_id),
          filter.event_type && store.hasPhrase("r.event_type_key", filter.event_type)
        ]
        return view.list({ where, orderBy: "r.occurred_at DESC NULLS LAST, r.id DESC" }, filter)
      }
    }
  })
}) {}
