import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Note, NoteFields } from "../domain/records/note.ts"
import { Query } from "../domain/schema/fields.ts"
import { Notes } from "../services/crm/records/notes.ts"
import { tagFilter } from "./contacts.ts"
import { contactFilter, listFields, recordActions } from "./framework/record-actions.ts"
import { defineManageTool, defineTool } from "./framework/tool.ts"

export const noteManage = defineManageTool({
  name: "note_manage",
  title: "Manage notes",
  description:
    "Remember something about a person. create needs contact_id and body (Markdown, up to 25,000 characters); pin what should always show. id may be words from it. get returns the whole text.",
  tags: ["notes", "core"],
  actions: recordActions(Note, Notes, NoteFields)
})

export const noteList = defineTool({
  name: "note_list",
  title: "List notes",
  description: "List or search notes, pinned first, then newest. tags are the contacts' tags.",
  tags: ["notes"],
  access: "read",
  input: Schema.Struct({
    ...contactFilter,
    query: Schema.optional(Query),
    ...tagFilter,
    is_pinned: Schema.optional(Schema.Boolean),
    ...listFields
  }),
  handler: (filter) => Effect.flatMap(Notes, (notes) => notes.list(filter))
})
