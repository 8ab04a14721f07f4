import * as Schema from "effect/Schema"
import { Label, withDefault } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"
import { phraseKey } from "../text.ts"

export const AddressFields = Schema.Struct({
  ...belongsToContact,
  label: Schema.optional(Label),
  street_line_1: Schema.optional(Label),
  street_line_2: Schema.optional(Label),
  city: Schema.optional(Label),
  state_province: Schema.optional(Label),
  postal_code: Schema.optional(Label),
  country: Schema.optional(Label),
  is_primary: withDefault(Schema.Boolean, false)
})

export const ADDRESS_PARTS = [
  "street_line_1",
  "street_line_2",
  "city",
  "state_province",
  "postal_code",
  "country"
] as const

export const Address = defineKind({
  name: "address",
  table: "addresses",
  id: idOf("AddressId"),
  fields: AddressFields,
  derive: ({ city, state_province, country }) => ({ place_key: phraseKey([city, state_province, country].join(" ")) })
})
