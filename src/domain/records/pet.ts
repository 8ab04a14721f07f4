import * as Schema from "effect/Schema"
import { Birthday, Label, Text } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"

export const PetFields = Schema.Struct({
  ...belongsToContact,
  name: Label,
  species: Schema.optional(Label),
  breed: Schema.optional(Label),
  birthday: Schema.optional(Birthday),
  notes: Schema.optional(Text)
})

export const Pet = defineKind({ name: "pet", table: "pets", id: idOf("PetId"), fields: PetFields })
