import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidInput } from "../domain/errors.ts"
import { ContactId, Instant, Label } from "../domain/schema/fields.ts"
import { pagingFields } from "../domain/schema/paging.ts"
import { withTraits } from "../domain/schema/shape.ts"
import { Forgetting } from "../services/crm/history/forgetting.ts"
import { History } from "../services/crm/history/history.ts"
import { Undo } from "../services/crm/history/undo.ts"
import { defineManageTool, operation } from "./framework/tool.ts"
import { permitUndoing } from "./undo-permit.ts"
import { changesExtras } from "./view-extras.ts"

/** The deleted have a history too. */
const Anyone = withTraits(ContactId, { words: "any_contact" })

export const changeManage = defineManageTool({
  name: "change_manage",
  title: "Undo and history",
  description:
    "Every write is a change, kept 90 days. undo with no id takes back this app's latest (\"undo that\"), merges, batches and imports too; again goes further back. To redo, undo the undo's change_id. list shows what changed, newest first. forget erases for good the earlier versions behind one change (id), a person's history and former details (contact_id), or all.",
  tags: ["changes", "core"],
  actions: {
    list: operation({
      access: "read",
      input: Schema.Struct({
        contact_id: Schema.optional(Anyone),
        since: Schema.optional(withTraits(Instant, { words: "span_start" })),
        ...pagingFields
      }),
      handler: (filter) => Effect.flatMap(History, (history) => Effect.tap(history.list(filter), changesExtras))
    }),
    undo: operation({
      access: "edit",
      input: Schema.Struct({ id: Schema.optional(Label) }),
      handler: ({ id }) => Effect.flatMap(Undo, ({ undo }) => undo(id, permitUndoing))
    }),
    forget: operation({
      access: "edit",
      input: Schema.Struct({
        id: Schema.optional(Label),
        contact_id: Schema.optional(Anyone),
        all: Schema.optional(Schema.Boolean)
      }),
      handler: Effect.fnUntraced(function* ({ id, contact_id, all }) {
        const forgetting = yield* Forgetting
        if ([id, contact_id, all].filter(Boolean).length !== 1)
          return yield* new InvalidInput({ message: "forget takes exactly one of id, contact_id and all: true." })
        if (id !== undefined) return yield* forgetting.change(id)
        return yield* contact_id === undefined ? forgetting.everything : forgetting.contact(contact_id)
      })
    })
  }
})
