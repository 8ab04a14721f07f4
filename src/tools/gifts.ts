import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Gift, GiftDirection, GiftFields, GiftStatus } from "../domain/records/gift.ts"
import { Label } from "../domain/schema/fields.ts"
import { Gifts } from "../services/crm/records/gifts.ts"
import { contactFilter, listFields, recordActions } from "./framework/record-actions.ts"
import { defineManageTool, defineTool } from "./framework/tool.ts"

export const giftManage = defineManageTool({
  name: "gift_manage",
  title: "Manage gifts",
  description:
    "Gift ideas, and gifts given or received. create needs contact_id and name; the defaults are idea, giving (from the user) and the user's currency. For a gift to the user send status received. update the status as an idea is bought and given; id may be words from it.",
  tags: ["gifts"],
  isForWriting: true,
  actions: recordActions(Gift, Gifts, GiftFields, { hasForm: true, kept: ["currency", "direction"] })
})

export const giftList = defineTool({
  name: "gift_list",
  title: "List gifts",
  description: "Gifts and gift ideas, newest first, with counts by status and cost by currency.",
  tags: ["gifts"],
  access: "read",
  input: Schema.Struct({
    ...contactFilter,
    status: Schema.optional(GiftStatus),
    direction: Schema.optional(GiftDirection),
    occasion: Schema.optional(Label),
    ...listFields
  }),
  handler: Effect.fnUntraced(function* (filter) {
    const gifts = yield* Gifts
    return { ...(yield* gifts.list(filter)), summary: yield* gifts.summary(filter) }
  })
})
