import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import {
  Activity,
  ActivityFields,
  ActivityType,
  ActivityTypeFields,
  InteractionType
} from "../domain/records/activity.ts"
import { ContactId, Instant, listOf } from "../domain/schema/fields.ts"
import { withTraits } from "../domain/schema/shape.ts"
import { Activities } from "../services/crm/records/activities.ts"
import { ActivityTypes } from "../services/crm/records/activity-types.ts"
import { changesOf, contactFilter, listFields, recordActions, targetAction } from "./framework/record-actions.ts"
import { defineManageTool, defineTool, operation } from "./framework/tool.ts"

const Joining = Schema.Struct({ add_contact_ids: Schema.optional(listOf(ContactId)) })
const ActivityChanges = changesOf(Joining, ActivityFields, ["occurred_at"])

export const activityManage = defineManageTool({
  name: "activity_manage",
  title: "Log an interaction",
  description:
    'Log time spent with people, or a call or message: "I had coffee with Mike yesterday" is type in_person, activity_type_id Coffee. It counts as being in touch; one dated in the future is a plan. create needs type and participant_contact_ids (all but the user; update replaces the list, or takes add_contact_ids). id may be words from it.',
  tags: ["activities", "core"],
  actions: {
    ...recordActions(Activity, Activities, ActivityFields, { hasForm: true }),
    update: targetAction(Activity, Activities, ActivityChanges, (activities, changes) =>
      activities.update(changes.id, changes)
    )
  }
})

export const activityList = defineTool({
  name: "activity_list",
  title: "List interactions",
  description:
    'Logged interactions, newest first: "When did I last see Tom?" since and until are both included, and may name a day, week, month or year.',
  tags: ["activities"],
  access: "read",
  input: Schema.Struct({
    ...contactFilter,
    type: Schema.optional(InteractionType),
    since: Schema.optional(withTraits(Instant, { words: "span_start" })),
    until: Schema.optional(withTraits(Instant, { words: "span_end" })),
    ...listFields
  }),
  handler: (filter) => Effect.flatMap(Activities, (activities) => activities.list(filter))
})

export const activityTypeManage = defineManageTool({
  name: "activity_type_manage",
  title: "Manage activity types",
  description:
    "What activity_type_id can name, such as Coffee or Hiking; 25 are built in. create needs name. id may be the name.",
  tags: ["activities"],
  actions: {
    list: operation({
      access: "read",
      input: Schema.Struct(listFields),
      handler: (options) => Effect.flatMap(ActivityTypes, (types) => types.list(options))
    }),
    ...recordActions(ActivityType, ActivityTypes, ActivityTypeFields)
  }
})
