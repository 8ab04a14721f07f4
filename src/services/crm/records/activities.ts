import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { dateAt, instantOf } from "../../../domain/dates/zones.ts"
import { Activity, type ActivityFields, occurredIn, occurrenceOf } from "../../../domain/records/activity.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { keepingDeleted, peopleLookup } from "../people/lookup.ts"
import { storeOf } from "../store/store.ts"
import { viewOf } from "../store/view.ts"
import { ActivityTypes } from "./activity-types.ts"
import { Settings } from "./settings.ts"

interface ActivityFilter extends ListOptions {
  readonly contact_id?: ContactId
  readonly type?: ActivityFields["type"]
  readonly since?: string
  readonly until?: string
}

type ActivityChanges = Changes<ActivityFields> & { readonly add_contact_ids?: ReadonlyArray<ContactId> }

export class Activities extends Effect.Service<Activities>()("Activities", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const store = yield* storeOf(Activity)
    const types = yield* ActivityTypes
    const settings = yield* Settings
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
        const { timezone } = yield* settings.get
        return activities.map(({ participant_contact_ids, occurred_on, ...activity }) => ({
          ...activity,
          occurred_at: occurredIn(timezone, { ...activity, occurred_on }),
          activity_type_name: named.find(({ id }) => id === activity.activity_type_id)?.name,
          participants: people(participant_contact_ids)
        }))
      })
    )

    /** The condition for being on one side of an instant. An interaction with only a day goes by that day. */
    const bounded = (side: ">=" | "<=", instant: string, timezone: string) => {
      const [is, outward] = [sql.literal(side), side === ">=" ? -1 : 1]
      const millis = Date.parse(instant)
      const day = dateAt(millis, timezone)
      const splitDay = dateAt(millis + outward, timezone) === day ? day : ""
      // Days are looked at only near the bound, so that the index alone answers for the rest.
      const margin = 2 * DAY_MILLIS * outward
      return sql`r.occurred_at ${is} ${instantOf(millis + margin)} AND (r.occurred_at ${is} ${instantOf(millis - margin)} OR
        CASE WHEN coalesce(r.occurred_on, ${splitDay}) = ${splitDay} THEN r.occurred_at ${is} ${instant} ELSE r.occurred_on ${is} ${day} END)`
    }

    return {
      ...view.basics,

      create: Effect.fnUntraced(function* (fields: ActivityFields) {
        const now = yield* settings.now
        const occurrence = occurrenceOf(fields.occurred_at ?? now.instant, now)
        const activity_type_id = yield* types.resolve(fields.activity_type_id)
        return yield* view.show(store.create({ ...fields, ...occurrence, activity_type_id }))
      }),

      update: Effect.fnUntraced(function* (id: string, { add_contact_ids, ...changes }: ActivityChanges) {
        const before = yield* store.get(id)
        const listed = yield* keepingDeleted(lookUp, before.participant_contact_ids, changes.participant_contact_ids)
        const participant_contact_ids = add_contact_ids
          ? Arr.union(listed ?? before.participant_contact_ids, add_contact_ids)
          : listed
        const activity_type_id = yield* types.resolve(changes.activity_type_id)
        const occurrence =
          changes.occurred_at === undefined ? undefined : occurrenceOf(changes.occurred_at, yield* settings.now)
        const revised = yield* store.revise(before, {
          ...changes,
          ...occurrence,
          participant_contact_ids,
          activity_type_id
        })
        return yield* view.show(store.save(before, { ...revised, ...occurrence }))
      }),

      list: Effect.fnUntraced(function* ({ contact_id, type, since, until, ...options }: ActivityFilter) {
        const { timezone } = yield* settings.get
        const where = [
          contact_id && sql`r.id IN (SELECT activity_id FROM activity_participants WHERE contact_id = ${contact_id})`,
          store.having("type", type),
          since && bounded(">=", since, timezone),
          until && bounded("<=", until, timezone)
        ]
        return yield* view.list({ where, orderBy: "r.occurred_at DESC, r.id DESC" }, options)
      })
    }
  })
}) {}
