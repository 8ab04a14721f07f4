import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Instant } from "../domain/fields.ts"
import { ActivityFields, ActivityTypeFields, InteractionType } from "../domain/records/activity.ts"
import { withTraits } from "../domain/shape.ts"
import { Activities } from "../services/crm/activities.ts"
import { ActivityTypes } from "../services/crm/activity-types.ts"
import { contactFilter, listFields, recordActions } from "./framework/record-actions.ts"
import { defineManageTool, defineTool, operation } from "./framework/tool.ts"

export const activityManage = defineManageTool({
  name: "activity_manage",
  title: "Log an interaction",
  description:
    'Time spent with people, or a call or message: "I had coffee with Mike yesterday". create needs type and participant_contact_ids (ids or names, without the user). The others take id.',
  tags: ["activities", "core"],
  actions: recordActions(Activities, ActivityFields, { hasForm: true, kept: ["occurred_at"] })
})

export const activityList = defineTool({
  name: "activity_list",
  title: "List interactions",
  description: "Logged interactions, newest first. since and until are dates, both included.",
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
  description: "The kinds of activity, such as Coffee or Hiking. create needs name; the others but list take id.",
  tags: ["activities"],
  actions: {
    list: operation({
      access: "read",
      input: Schema.Struct(listFields),
      handler: (options) => Effect.flatMap(ActivityTypes, (types) => types.list(options))
    }),
    ...recordActions(ActivityTypes, ActivityTypeFields)
  }
})
