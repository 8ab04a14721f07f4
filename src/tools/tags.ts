import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidInput, quote } from "../domain/errors.ts"
import { Tag, TagFields } from "../domain/records/tag.ts"
import { Label } from "../domain/schema/fields.ts"
import { belongsToContact } from "../domain/schema/kind.ts"
import { fold } from "../domain/text.ts"
import { Erasure } from "../services/crm/history/erasure.ts"
import { Tags } from "../services/crm/records/tags.ts"
import { listFields, permanentField, recordActions } from "./framework/record-actions.ts"
import { defineManageTool, operation } from "./framework/tool.ts"

const tagChoice = { name: Schema.optional(Label), id: Schema.optional(Label) }

/** The name of the tag that either argument means. */
const chosen = Effect.fnUntraced(function* ({ id, name }: { readonly id?: string; readonly name?: string }) {
  if (id === undefined) return name ?? (yield* new InvalidInput({ message: "name is required: the tag's name." }))
  const tag = yield* (yield* Tags).get(id)
  if (name === undefined || fold(name) === fold(tag.name)) return tag.name
  return yield* new InvalidInput({ message: `id is the tag ${quote(tag.name)}, but name is another. Send only one.` })
})

export const tagManage = defineManageTool({
  name: "tag_manage",
  title: "Manage tags",
  description:
    "Labels that group people; names ignore case. tag_contact and untag_contact need contact_id and name, and a new name makes the tag. list counts each tag's contacts; contact_list with tags shows them. id may be the current name. delete takes the tag off EVERYONE.",
  tags: ["tags"],
  actions: {
    list: operation({
      access: "read",
      input: Schema.Struct(listFields),
      handler: (options) => Effect.flatMap(Tags, (tags) => tags.list(options))
    }),
    ...recordActions(Tag, Tags, TagFields),
    delete: operation({
      access: "edit",
      input: Schema.Struct({ ...tagChoice, ...permanentField }),
      handler: Effect.fnUntraced(function* ({ permanent, ...choice }) {
        if (permanent) {
          if (choice.id === undefined || choice.name !== undefined)
            return yield* new InvalidInput({
              message: "permanent takes only the tag's real id, which the list action shows."
            })
          return { success: true, id: (yield* (yield* Erasure).record(Tag.name, choice.id)).id }
        }
        const tags = yield* Tags
        const { id } = yield* tags.get(yield* chosen(choice))
        yield* tags.remove(id)
        return { success: true, id }
      })
    }),
    tag_contact: operation({
      access: "add",
      input: Schema.Struct({ ...belongsToContact, ...tagChoice, color: TagFields.fields.color }),
      handler: Effect.fnUntraced(function* (args) {
        return yield* (yield* Tags).tagContact(args.contact_id, yield* chosen(args), args.color)
      })
    }),
    untag_contact: operation({
      access: "edit",
      input: Schema.Struct({ ...belongsToContact, ...tagChoice }),
      handler: Effect.fnUntraced(function* (args) {
        return yield* (yield* Tags).untagContact(args.contact_id, yield* chosen(args))
      })
    })
  }
})
