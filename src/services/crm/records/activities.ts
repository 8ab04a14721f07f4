import * as Effect from "effect/Effect"
import { Activity, type ActivityFields } from "../../../domain/records/activity.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { keepingDeleted, peopleLookup } from "../people/lookup.ts"
import { currentInstant, storeOf, viewOf } from "../store/store.ts"
import { ActivityTypes } from "./activity-types.ts"

export interface ActivityFilter extends ListOptions {
  readonly contact_id?: ContactId
  readonly type?: ActivityFields["type"]
  readonly since?: string
  readonly until?: string
}

export class Activities extends Effect.Service<Activities>()("Activities", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const store = yield* storeOf(Activity)
    const types = yield* ActivityTypes
    const lookUp = yield* peopleLookup

    const typeNames = (ids: ReadonlyArray<string>) =>
      ids.length === 0
        ? Effect.succeed([])
        : all(sql<{ id: string; name: string }>`SELECT id, name FROM activity_types WHERE id IN ${sql.in(ids)}`)

    const view = viewOf(
      store,
      Effect.fnUntraced(function* (activities) {
        const people = yield* lookUp(activities.flatMap((activity) => activity.participant_contact_ids))
        const named = yield* typeNames(activities.flatMap((activity) => activity.activity_type_id ?? []))
        return activities.map(({ participant_contact_ids, ...activity }) => ({
          ...activity,
          activity_type_name: named.find(({ id }) => id === activity.activity_type_id)?.name,
          participants: people(participant_contact_ids)
        }))
      })
    )

    return {
      ...view.basics,

      create: Effect.fnUntraced(function* (fields: ActivityFields) {
        const occurred_at = fields.occurred_at ?? (yield* currentInstant)
        const activity_type_id = yield* types.resolve(fields.activity_type_id)
        return yield* view.show(store.create({ ...fields, occurred_at, activity_type_id }))
      }),

      update: Effect.fnUntraced(function* (id: string, changes: Changes<ActivityFields>) {
        const before = (yield* store.get(id)).participant_contact_ids
        const participant_contact_ids = yield* keepingDeleted(lookUp, before, changes.participant_contact_ids)
        const activity_type_id = yield* types.resolve(changes.activity_type_id)
        return yield* view.show(store.update(id, { ...changes, participant_contact_ids, activity_type_id }))
      }),

      list: ({ contact_id, type, since, until, ...options }: ActivityFilter) => {
        const where = [
          contact_id && sql`r.id IN (SELECT activity_id FROM activity_participants WHERE contact_id = ${contact_id})`,
          store.having("type", type),
          since && sql`r.occurred_at >= ${since}`,
          until && sql`r.occurred_at <= ${until}`
        ]
        return view.list({ where, orderBy: "r.occurred_at DESC, r.id DESC" }, options)
      }
    }
  })
}) {}
