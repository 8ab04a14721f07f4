import * as Schema from "effect/Schema"
import { Label, oneOf, Value, withDefault } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"

export const ContactMethodFields = Schema.Struct({
  ...belongsToContact,
  type: oneOf(
    "email",
    "phone",
    "whatsapp",
    "telegram",
    "signal",
    "twitter",
    "instagram",
    "facebook",
    "linkedin",
    "website",
    "other"
  ),
  value: Value,
  label: Schema.optional(Label),
  is_primary: withDefault(Schema.Boolean, false)
})

export const ContactMethod = defineKind({
  name: "contact_method",
  table: "contact_methods",
  id: idOf("ContactMethodId"),
  fields: ContactMethodFields
})
