import * as Schema from "effect/Schema"
import { formatMoney, toMajor } from "../money.ts"
import { Currency, hinted, MinorAmount, oneOf, PastDate, Text, withDefault } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind, type ShownOf } from "../schema/kind.ts"

export const DebtStatus = oneOf("active", "settled")
export const DebtDirection = oneOf("i_owe_them", "they_owe_me")

export const DebtFields = Schema.Struct({
  ...belongsToContact,
  amount: hinted(Schema.Finite, "Such as 12.5, not in cents"),
  currency: Schema.optional(Currency),
  direction: DebtDirection,
  reason: Schema.optional(Text),
  incurred_at: Schema.optional(PastDate),
  settled_at: Schema.optional(PastDate),
  status: Schema.optional(DebtStatus)
})
export type DebtFields = typeof DebtFields.Type

export const Debt = defineKind({
  name: "debt",
  table: "debts",
  id: idOf("DebtId"),
  fields: Schema.Struct({
    ...DebtFields.omit("amount").fields,
    amount_minor: MinorAmount,
    currency: Currency,
    status: withDefault(DebtStatus, "active")
  })
})

export const presentDebt = ({ amount_minor, ...debt }: ShownOf<typeof Debt>) => ({
  ...debt,
  amount: toMajor(amount_minor, debt.currency)
})

/** `owed` is what the user owes, in minor units. It is negative when they are owed. */
export const describeBalance = (name: string, owed: number, currency: string): string => {
  if (owed === 0) return `You and ${name} are even in ${currency}`
  return owed > 0
    ? `You owe ${name} ${formatMoney(owed, currency)}`
    : `${name} owes you ${formatMoney(-owed, currency)}`
}
