import * as Schema from "effect/Schema"
import { ContactId, hinted, Instant, Label, listOf, oneOf, Text, wholeNumber } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { defineKind } from "../schema/kind.ts"
import { fold } from "../text.ts"

export const ActivityTypeFields = Schema.Struct({
  name: Label,
  category: Schema.optional(Label),
  icon: Schema.optional(Label)
})

export const ActivityType = defineKind({
  name: "activity_type",
  table: "activity_types",
  id: idOf("ActivityTypeId"),
  fields: ActivityTypeFields,
  derive: ({ name }) => ({ name_key: fold(name) })
})

export const InteractionType = oneOf(
  "phone_call",
  "video_call",
  "text_message",
  "in_person",
  "email",
  "activity",
  "other"
)

export const ActivityFields = Schema.Struct({
  type: InteractionType,
  participant_contact_ids: listOf(ContactId),
  title: Schema.optional(Label),
  description: Schema.optional(Text),
  occurred_at: Schema.optional(hinted(Instant, "ISO or words. Default: now")),
  duration_minutes: Schema.optional(wholeNumber(0, 1_000_000)),
  location: Schema.optional(Label),
  activity_type_id: Schema.optional(hinted(Label, "Id or name of an existing type, such as Coffee, Dinner or Hiking"))
})
export type ActivityFields = typeof ActivityFields.Type

export const Activity = defineKind({
  name: "activity",
  table: "activities",
  id: idOf("ActivityId"),
  fields: Schema.Struct({
    ...ActivityFields.fields,
    occurred_at: Instant,
    activity_type_id: Schema.optional(ActivityType.id)
  }),
  link: {
    field: "participant_contact_ids",
    table: "activity_participants",
    ownColumn: "activity_id",
    otherColumn: "contact_id"
  }
})
