import * as Schema from "effect/Schema"
import { hinted, Label, PastDate, Value } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"
import { phraseKey } from "../text.ts"

/** A value that an update replaced or cleared: an earlier employer, name, number or address. */
export const FormerDetail = defineKind({
  name: "former_detail",
  table: "former_details",
  id: idOf("FormerDetailId"),
  fields: Schema.Struct({
    ...belongsToContact,
    /** One of the contact's fields, a contact method's type, or `address`. */
    field: Label,
    value: Value,
    until: PastDate,
    /** The contact method or address that held it. */
    source_id: Schema.optional(Label)
  }),
  derive: ({ value }) => ({ value_key: phraseKey(value) })
})

export const REMEMBERED_FIELDS = ["company", "job_title", "last_name"] as const

/** Whether a value is gone, and not only spelled more carefully. */
export const isReplaced = (before: string | undefined, after: string | undefined): before is string =>
  before !== undefined && (after === undefined || phraseKey(before) !== phraseKey(after))

export const correctionField = {
  is_correction: Schema.optional(hinted(Schema.Boolean, "The old value was a mistake: keep no former detail"))
}

export interface Correction {
  readonly is_correction?: boolean
}
