import * as Schema from "effect/Schema"
import { formatMoney, toMajor } from "../money.ts"
import {
  CalendarDate,
  Currency,
  hinted,
  Label,
  MinorAmount,
  oneOf,
  PastDate,
  PastDayOrMonth,
  Text,
  withDefault
} from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind, type ShownOf } from "../schema/kind.ts"

export const DebtStatus = oneOf("active", "settled")
export const DebtDirection = oneOf("i_owe_them", "they_owe_me")

const Amount = hinted(Schema.Finite, "Such as 12.5, not in cents")

export const DebtFields = Schema.Struct({
  ...belongsToContact,
  amount: Schema.optional(Amount),
  item: Schema.optional(hinted(Label, "A thing lent or borrowed")),
  currency: Schema.optional(Currency),
  direction: DebtDirection,
  reason: Schema.optional(Text),
  incurred_at: Schema.optional(PastDayOrMonth),
  settled_at: Schema.optional(PastDate),
  status: Schema.optional(DebtStatus)
})
export type DebtFields = typeof DebtFields.Type

export const RepaymentFields = Schema.Struct({
  amount: Amount,
  currency: Schema.optional(Currency),
  date: Schema.optional(PastDate)
})
export type RepaymentFields = typeof RepaymentFields.Type

const StoredDebt = Schema.Struct({
  ...DebtFields.omit("amount").fields,
  amount_minor: Schema.optional(MinorAmount),
  currency: Currency,
  status: withDefault(DebtStatus, "active"),
  repayments: Schema.optional(Schema.Array(Schema.Struct({ amount_minor: MinorAmount, date: CalendarDate })))
})
type StoredDebt = typeof StoredDebt.Type

export const repaidOf = ({ repayments = [] }: Pick<StoredDebt, "repayments">): number =>
  repayments.reduce((sum, { amount_minor }) => sum + amount_minor, 0)

/** In minor units. A thing has none. */
export const remainingOf = (debt: StoredDebt): number | undefined => {
  if (debt.amount_minor === undefined) return undefined
  return debt.status === "settled" ? 0 : Math.max(0, debt.amount_minor - repaidOf(debt))
}

/** Money, or else a thing. */
export const Debt = defineKind({
  name: "debt",
  table: "debts",
  id: idOf("DebtId"),
  fields: StoredDebt.pipe(
    Schema.filter(
      ({ amount_minor, item }) =>
        (amount_minor ?? item) !== undefined || { path: ["amount_minor"], message: "is missing" }
    )
  ),
  derive: (debt) => ({ remaining_minor: remainingOf(debt) })
})

export const presentDebt = (debt: ShownOf<typeof Debt>) => {
  const { amount_minor, repayments, currency, ...rest } = debt
  const major = (minor: number | undefined) => (minor === undefined ? undefined : toMajor(minor, currency))
  return {
    ...rest,
    amount: major(amount_minor),
    currency: amount_minor === undefined ? undefined : currency,
    remaining: major(remainingOf(debt)),
    repayments: repayments?.map(({ amount_minor, date }) => ({ amount: toMajor(amount_minor, currency), date }))
  }
}

/** `owed` is what the user owes, in minor units. It is negative when they are owed. */
export const describeBalance = (name: string, owed: number, currency: string): string => {
  if (owed === 0) return `You and ${name} are even in ${currency}`
  return owed > 0
    ? `You owe ${name} ${formatMoney(owed, currency)}`
    : `${name} owes you ${formatMoney(-owed, currency)}`
}
