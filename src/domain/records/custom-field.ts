import * as Schema from "effect/Schema"
import { Label, Text } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"

export const CustomFieldFields = Schema.Struct({
  ...belongsToContact,
  field_name: Label,
  field_value: Text,
  field_group: Schema.optional(Label)
})

export const CustomField = defineKind({
  name: "custom_field",
  table: "custom_fields",
  id: idOf("CustomFieldId"),
  fields: CustomFieldFields
})
