import * as Schema from "effect/Schema"
import { Label } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"
import { ContactFields } from "./contact.ts"

/** The id and the names of a contact who was merged away. `contact_id` is the survivor, to whom they still lead. */
export const ContactAlias = defineKind({
  name: "contact_alias",
  table: "contact_aliases",
  id: idOf("ContactAliasId"),
  fields: Schema.Struct({
    ...belongsToContact,
    // Mob 0.1.0 kept no names.
    first_name: Schema.optional(Label),
    ...ContactFields.pick("middle_name", "last_name", "name_prefix", "name_suffix", "nickname", "maiden_name").fields
  })
})
