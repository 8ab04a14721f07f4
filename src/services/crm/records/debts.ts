import * as Effect from "effect/Effect"
import { InvalidInput, refuse } from "../../../domain/errors.ts"
import { formatMoney, toMajor, toMinor } from "../../../domain/money.ts"
import {
  Debt,
  type DebtFields,
  describeBalance,
  presentDebt,
  remainingOf,
  repaidOf,
  type RepaymentFields
} from "../../../domain/records/debt.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes, StoredOf } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { NEWEST_FIRST, storeOf } from "../store/store.ts"
import { eachAs, viewOf } from "../store/view.ts"
import { Settings } from "./settings.ts"

type DebtFilter = ListOptions & Partial<Pick<DebtFields, "contact_id" | "direction" | "status">>

type Settlement = Pick<DebtFields, "status" | "settled_at">

interface BalanceRow {
  readonly contact_id: ContactId
  readonly contact_name: string
  readonly currency: string
  readonly i_owe: number
  readonly they_owe: number
}

/** The amount in minor units, or nothing for a thing. */
const owedIn = (currency: string, { amount, item }: Pick<DebtFields, "amount" | "item">) => {
  if ((amount === undefined) === (item === undefined))
    return refuse("A debt needs either amount or item, and not both. To say what money was for, use reason.")
  return amount === undefined ? Effect.succeed(undefined) : toMinor(amount, currency, "amount")
}

/** A debt is settled when its repayments come to its amount, and opens again if that amount is raised. */
const settlementByRepayments = Effect.fnUntraced(function* (
  before: StoredOf<typeof Debt>,
  after: StoredOf<typeof Debt>
) {
  const [latest, repaid] = [after.repayments?.at(-1), repaidOf(after)]
  if (latest === undefined) return undefined
  if ((after.amount_minor ?? 0) < repaid)
    return yield* refuse(`amount cannot be less than the ${formatMoney(repaid, after.currency)} already repaid.`)
  if (after.amount_minor === repaid) return { status: "settled", settled_at: after.settled_at ?? latest.date } as const
  return before.amount_minor === repaidOf(before) ? ({ status: "active", settled_at: undefined } as const) : undefined
})

export class Debts extends Effect.Service<Debts>()("Debts", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const settings = yield* Settings
    const store = yield* storeOf(Debt)
    const view = viewOf(store, eachAs(presentDebt))
    const { having } = store

    /** Either of `status` and `settled_at` implies the other. `known` is the date on which it was settled before. */
    const settlement = Effect.fnUntraced(function* ({ status, settled_at }: Settlement, known?: string) {
      if (status === "active" && settled_at !== undefined) {
        return yield* new InvalidInput({ message: "settled_at needs the status settled. Leave one of the two out." })
      }
      const date = settled_at ?? (status === "settled" ? (known ?? (yield* settings.now).today) : undefined)
      return { status: date === undefined ? "active" : "settled", settled_at: date } as const
    })

    const update = Effect.fnUntraced(function* (id: string, changes: Changes<DebtFields>) {
      const before = yield* store.get(id)
      const shown = presentDebt(before)
      const wanted = <Field extends "amount" | "item">(field: Field) =>
        changes[field] ?? (changes.clear?.includes(field) ? undefined : shown[field])
      // A correction of the currency keeps the figures, whatever its decimals.
      const currency = changes.currency ?? before.currency
      const amount_minor = yield* owedIn(currency, { amount: wanted("amount"), item: wanted("item") })
      const repayments =
        shown.repayments &&
        (yield* Effect.forEach(shown.repayments, ({ amount, date }) =>
          Effect.map(toMinor(amount, currency, "The repayment"), (minor) => ({ amount_minor: minor, date }))
        ))
      const after = yield* store.revise({ ...before, amount_minor, repayments }, changes)
      const isTouched = changes.status !== undefined || after.settled_at !== before.settled_at
      const settled = isTouched ? yield* settlement(changes, after.settled_at) : undefined
      const implied = yield* settlementByRepayments(before, after)
      if (implied?.status === "settled" && settled?.status === "active")
        return yield* refuse("This debt has been repaid in full. Raise amount, or undo the repayment.")
      return yield* view.show(store.save(before, { ...after, amount_minor, ...implied, ...settled }))
    })

    const repay = Effect.fnUntraced(function* (id: string, payment: RepaymentFields) {
      const before = yield* store.get(id)
      const { currency, repayments = [] } = before
      const remaining = remainingOf(before)
      if (remaining === undefined) return yield* refuse("This debt is an item, not money. Use settle when it is back.")
      if ((payment.currency ?? currency) !== currency)
        return yield* refuse(`This debt is in ${currency}. Send the amount in that currency.`)
      const amount_minor = yield* toMinor(payment.amount, currency, "amount")
      if (amount_minor === 0 || amount_minor > remaining)
        return yield* refuse(`amount must be above 0 and at most what remains: ${formatMoney(remaining, currency)}.`)
      const date = payment.date ?? (yield* settings.now).today
      const inOrder = [...repayments, { amount_minor, date }].sort((a, b) => a.date.localeCompare(b.date))
      const after = { ...before, repayments: inOrder }
      return yield* view.show(store.save(before, { ...after, ...(yield* settlementByRepayments(before, after)) }))
    })

    return {
      ...view.basics,
      update,
      repay,

      create: Effect.fnUntraced(function* (fields: DebtFields) {
        const currency = fields.currency ?? (yield* settings.get).default_currency
        const amount_minor = yield* owedIn(currency, fields)
        return yield* view.show(store.create({ ...fields, currency, amount_minor, ...(yield* settlement(fields)) }))
      }),

      settle: (id: string, settled_at?: string) => update(id, { status: "settled", settled_at }),

      list: (filter: DebtFilter) => {
        const where = [
          having("contact_id", filter.contact_id),
          having("status", filter.status),
          having("direction", filter.direction)
        ]
        return view.list({ where, orderBy: `r.status, ${NEWEST_FIRST}` }, filter)
      },

      /** What remains of the active debts of money, as one balance for each contact and currency. */
      balances: Effect.fnUntraced(function* (contactId?: ContactId) {
        const rows = yield* all(sql<BalanceRow>`
          SELECT r.contact_id, (SELECT name FROM contacts WHERE id = r.contact_id) AS contact_name, r.currency,
            sum(CASE WHEN r.direction = 'i_owe_them' THEN r.remaining_minor ELSE 0 END) AS i_owe,
            sum(CASE WHEN r.direction = 'they_owe_me' THEN r.remaining_minor ELSE 0 END) AS they_owe
          FROM debts r WHERE ${store.visibleWhere([having("contact_id", contactId), "r.status = 'active'", "r.amount_minor IS NOT NULL"])}
          GROUP BY r.contact_id, r.currency ORDER BY contact_name, r.contact_id, r.currency`)
        return rows.map(({ i_owe, they_owe, ...row }) => ({
          ...row,
          total_i_owe: toMajor(i_owe, row.currency),
          total_they_owe: toMajor(they_owe, row.currency),
          net_balance: toMajor(i_owe - they_owe, row.currency),
          summary: describeBalance(row.contact_name, i_owe - they_owe, row.currency)
        }))
      })
    }
  })
}) {}
