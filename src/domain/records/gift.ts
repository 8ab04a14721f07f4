import * as Schema from "effect/Schema"
import { toMajor } from "../money.ts"
import { Currency, Label, MinorAmount, oneOf, PastDate, Text, Value, withDefault } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind, type ShownOf } from "../schema/kind.ts"
import { withTraits } from "../schema/shape.ts"
import { phraseKey } from "../text.ts"

export const GiftStatus = oneOf("idea", "planned", "purchased", "given", "received")
export const GiftDirection = oneOf("giving", "receiving")

/** Words lean forward for a gift that is still to be given, as a new one is unless the call says otherwise. */
const GiftDate = withTraits(PastDate, {
  words: ({ id, status, direction }) => {
    const isToCome =
      status === undefined ? id === undefined && direction !== "receiving" : status !== "given" && status !== "received"
    return isToCome ? "future_date" : "past_date"
  }
})

export const GiftFields = Schema.Struct({
  ...belongsToContact,
  name: Label,
  description: Schema.optional(Text),
  url: Schema.optional(Value),
  estimated_cost: Schema.optional(Schema.Finite),
  currency: Schema.optional(Currency),
  occasion: Schema.optional(Label),
  status: withDefault(GiftStatus, "idea"),
  direction: Schema.optional(GiftDirection),
  date: Schema.optional(GiftDate)
})
export type GiftFields = typeof GiftFields.Type

export const Gift = defineKind({
  name: "gift",
  table: "gifts",
  id: idOf("GiftId"),
  fields: Schema.Struct({
    ...GiftFields.omit("estimated_cost").fields,
    estimated_cost_minor: Schema.optional(MinorAmount),
    currency: Currency,
    direction: GiftDirection
  }),
  derive: ({ occasion }) => ({ occasion_key: occasion && phraseKey(occasion) })
})

export const presentGift = ({ estimated_cost_minor: minor, ...gift }: ShownOf<typeof Gift>) => ({
  ...gift,
  estimated_cost: minor === undefined ? undefined : toMajor(minor, gift.currency)
})
