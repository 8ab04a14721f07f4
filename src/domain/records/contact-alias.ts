import * as Schema from "effect/Schema"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"

/** Its id is that of a contact who was merged away, and `contact_id` is the survivor. */
export const ContactAlias = defineKind({
  name: "contact_alias",
  table: "contact_aliases",
  id: idOf("ContactAliasId"),
  fields: Schema.Struct(belongsToContact)
})
