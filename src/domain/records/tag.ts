import * as Schema from "effect/Schema"
import { hinted, Label, stringThat } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { defineKind } from "../schema/kind.ts"
import { uniqueKey } from "../text.ts"

export const TagId = idOf("TagId")
export type TagId = typeof TagId.Type

const Color = stringThat((text) => /^#([\da-f]{3}){1,2}$/i.test(text), "must be a hex color, such as #3366ff")

export const TagFields = Schema.Struct({ name: Label, color: Schema.optional(hinted(Color, "#rrggbb")) })

export const Tag = defineKind({
  name: "tag",
  table: "tags",
  id: TagId,
  fields: TagFields,
  derive: ({ name }) => ({ name_key: uniqueKey(name) })
})
