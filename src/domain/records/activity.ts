import * as Schema from "effect/Schema"
import { dateAt, instantAt, isStoredInstant, middayOf, type Moment } from "../dates/zones.ts"
import {
  ContactId,
  DayOrInstant,
  hinted,
  Instant,
  Label,
  listOf,
  oneOf,
  PastDate,
  Text,
  wholeNumber
} from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { defineKind } from "../schema/kind.ts"
import { uniqueKey } from "../text.ts"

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
  derive: ({ name }) => ({ name_key: uniqueKey(name) })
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
  occurred_at: Schema.optional(hinted(DayOrInstant, "ISO or words. Default: now")),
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
    /** Set when only a day was given, which then stays the same in every zone. */
    occurred_on: Schema.optional(PastDate),
    activity_type_id: Schema.optional(ActivityType.id)
  }),
  link: {
    field: "participant_contact_ids",
    table: "activity_participants",
    ownColumn: "activity_id",
    otherColumn: "contact_id"
  }
})

interface Occurrence {
  readonly occurred_at: string
  readonly occurred_on?: string
}

export const occurrenceOf = (dayOrInstant: string, now: Moment): Occurrence =>
  isStoredInstant(dayOrInstant)
    ? { occurred_at: dayOrInstant, occurred_on: undefined }
    : { occurred_at: middayOf(dayOrInstant, now), occurred_on: dayOrInstant }

/** The instant to show in a zone: the stored one, unless that would put the interaction on another day than its own. */
export const occurredIn = (timezone: string, { occurred_at, occurred_on }: Occurrence): string =>
  occurred_on === undefined || dateAt(Date.parse(occurred_at), timezone) === occurred_on
    ? occurred_at
    : instantAt(occurred_on, "12:00", timezone)
