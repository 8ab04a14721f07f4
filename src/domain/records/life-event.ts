import * as Schema from "effect/Schema"
import { ContactId, hinted, Label, listOf, PartialDate, Text } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"
import { phraseKey } from "../text.ts"

export const LifeEventFields = Schema.Struct({
  ...belongsToContact,
  event_type: hinted(Label, "Such as new_job, graduated, got_married, had_a_child, moved"),
  title: Label,
  description: Schema.optional(Text),
  occurred_at: Schema.optional(PartialDate),
  related_contact_ids: Schema.optional(listOf(ContactId))
})

export const LifeEvent = defineKind({
  name: "life_event",
  table: "life_events",
  id: idOf("LifeEventId"),
  fields: LifeEventFields,
  derive: ({ event_type }) => ({ event_type_key: phraseKey(event_type) }),
  link: {
    field: "related_contact_ids",
    table: "life_event_contacts",
    ownColumn: "life_event_id",
    otherColumn: "contact_id"
  }
})
