import * as Schema from "effect/Schema"
import { Label, Text, withDefault } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"

export const NoteFields = Schema.Struct({
  ...belongsToContact,
  title: Schema.optional(Label),
  body: Text,
  is_pinned: withDefault(Schema.Boolean, false)
})

export const Note = defineKind({ name: "note", table: "notes", id: idOf("NoteId"), fields: NoteFields })

/** How the title begins of the note in which a merge keeps conflicting values. */
export const MERGE_NOTE_TITLE = "Merged from "
