import * as Schema from "effect/Schema"
import { ANY_YEAR } from "../dates/birthday.ts"
import { isPartialDate } from "../dates/calendar.ts"
import { ContactId, hinted, Label, listOf, stringThat, Text } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"
import { withTraits } from "../schema/shape.ts"
import { phraseKey } from "../text.ts"

const EventDate = withTraits(
  stringThat(
    (text) => isPartialDate(text.replace(/^--(?=\d\d-)/, `${ANY_YEAR}-`)),
    "must be YYYY, YYYY-MM, YYYY-MM-DD or --MM-DD"
  ),
  { words: "event_date", hint: "A date, or just 2019 or 2019-05. If is_yearly, also --09-09" }
)

export const LifeEventFields = Schema.Struct({
  ...belongsToContact,
  event_type: hinted(Label, "Such as new_job, graduated, got_married, had_a_child, moved"),
  title: Label,
  description: Schema.optional(Text),
  occurred_at: Schema.optional(EventDate),
  is_yearly: Schema.optional(Schema.Boolean),
  related_contact_ids: Schema.optional(listOf(ContactId))
})

export type LifeEventFields = typeof LifeEventFields.Type

/** The month and day of its anniversary, if it has one. */
export const anniversaryKey = ({ is_yearly, occurred_at = "" }: Partial<LifeEventFields>): string | undefined =>
  is_yearly && /-\d\d-\d\d$/.test(occurred_at) ? occurred_at.slice(-5) : undefined

export const LifeEvent = defineKind({
  name: "life_event",
  table: "life_events",
  id: idOf("LifeEventId"),
  fields: LifeEventFields,
  derive: (event) => ({ event_type_key: phraseKey(event.event_type), yearly_key: anniversaryKey(event) }),
  link: {
    field: "related_contact_ids",
    table: "life_event_contacts",
    ownColumn: "life_event_id",
    otherColumn: "contact_id"
  }
})
