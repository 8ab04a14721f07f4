import * as Schema from "effect/Schema"
import { ContactId, Instant, Label, oneOf, Text, withDefault } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { defineKind } from "../schema/kind.ts"

export const NotificationType = oneOf("birthday", "reminder", "follow_up", "custom")

export const NotificationFields = Schema.Struct({
  title: Label,
  type: withDefault(NotificationType, "custom"),
  body: Schema.optional(Text),
  contact_id: Schema.optional(ContactId)
})

export const Notification = defineKind({
  name: "notification",
  table: "notifications",
  id: idOf("NotificationId"),
  fields: Schema.Struct({
    ...NotificationFields.fields,
    source_type: Schema.optional(Label),
    source_id: Schema.optional(Label),
    /** Which occurrence of its source this tells of. A source and an occurrence give one notification. */
    occurrence: Schema.optional(Label),
    is_read: withDefault(Schema.Boolean, false),
    read_at: Schema.optional(Instant)
  })
})
export type Notice = typeof Notification.fields.Encoded
