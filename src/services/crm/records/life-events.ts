import * as Effect from "effect/Effect"
import { inLeaningYear } from "../../../domain/dates/span.ts"
import { InvalidInput } from "../../../domain/errors.ts"
import { anniversaryKey, LifeEvent, type LifeEventFields } from "../../../domain/records/life-event.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { CrmDatabase, type Database } from "../../database.ts"
import { keepingDeleted, peopleLookup } from "../people/lookup.ts"
import { storeOf } from "../store/store.ts"
import { viewOf } from "../store/view.ts"
import { Settings } from "./settings.ts"

/** The condition on `life_events r` for those that are this person's or that name them. */
export const eventsNaming = (sql: Database["sql"], id: ContactId) =>
  sql`r.id IN (SELECT id FROM life_events WHERE contact_id = ${id}
    UNION ALL SELECT life_event_id FROM life_event_contacts WHERE contact_id = ${id})`

/** Only an anniversary goes without a year. Any other day is the last such one, or the next if that is near. */
const dated = <Event extends LifeEventFields>(event: Event, today: string) => {
  const { is_yearly, occurred_at } = event
  if (is_yearly && anniversaryKey(event) === undefined) {
    return Effect.fail(
      new InvalidInput({
        message: "is_yearly needs a day in occurred_at: 2017-09-09, or --09-09 if the year is unknown."
      })
    )
  }
  if (is_yearly || !occurred_at?.startsWith("--")) return Effect.succeed(event)
  return Effect.succeed({ ...event, occurred_at: inLeaningYear(occurred_at.slice(2), today, "near") })
}

export class LifeEvents extends Effect.Service<LifeEvents>()("LifeEvents", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const settings = yield* Settings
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
      create: Effect.fnUntraced(function* (fields: LifeEventFields) {
        return yield* view.show(store.create(yield* dated(fields, (yield* settings.now).today)))
      }),
      update: Effect.fnUntraced(function* (id: string, changes: Changes<LifeEventFields>) {
        const before = yield* store.get(id)
        const related_contact_ids = yield* keepingDeleted(
          lookUp,
          before.related_contact_ids,
          changes.related_contact_ids
        )
        const revised = yield* store.revise(before, { ...changes, related_contact_ids })
        // A year that the user never gave is not made up for an anniversary that has ended.
        const isRedated = changes.occurred_at !== undefined || revised.is_yearly === true
        const after = isRedated ? yield* dated(revised, (yield* settings.now).today) : revised
        return yield* view.show(store.save(before, after))
      }),
      list: (filter: ListOptions & { readonly contact_id?: ContactId; readonly event_type?: string }) => {
        const where = [
          filter.contact_id && eventsNaming(sql, filter.contact_id),
          filter.event_type && store.hasPhrase("r.event_type_key", filter.event_type)
        ]
        return view.list({ where, orderBy: "r.occurred_at DESC NULLS LAST, r.id DESC" }, filter)
      }
    }
  })
}) {}
