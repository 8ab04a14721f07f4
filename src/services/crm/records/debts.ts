import * as Effect from "effect/Effect"
import { InvalidInput } from "../../../domain/errors.ts"
import { toMajor, toMinor } from "../../../domain/money.ts"
import { Debt, type DebtFields, describeBalance, presentDebt } from "../../../domain/records/debt.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { eachAs, NEWEST_FIRST, storeOf, viewOf } from "../store/store.ts"
import { Settings } from "./settings.ts"

export type DebtFilter = ListOptions & Partial<Pick<DebtFields, "contact_id" | "direction" | "status">>

type Settlement = Pick<DebtFields, "status" | "settled_at">

interface BalanceRow {
  readonly contact_id: ContactId
  readonly contact_name: string
  readonly currency: string
  readonly i_owe: number
  readonly they_owe: number
}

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
      const after = yield* store.revise(before, changes)
      const amount_minor = yield* toMinor(changes.amount ?? presentDebt(before).amount, after.currency, "amount")
      const isTouched = changes.status !== undefined || after.settled_at !== before.settled_at
      const settled = isTouched ? yield* settlement(changes, after.settled_at) : {}
      return yield* view.show(store.save(before, { ...after, amount_minor, ...settled }))
    })

    return {
      ...view.basics,
      update,

      create: Effect.fnUntraced(function* (fields: DebtFields) {
        const currency = fields.currency ?? (yield* settings.get).default_currency
        const amount_minor = yield* toMinor(fields.amount, currency, "amount")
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

      /** The active debts, as one balance for each contact and currency. */
      balances: Effect.fnUntraced(function* (contactId?: ContactId) {
        const rows = yield* all(sql<BalanceRow>`
          SELECT r.contact_id, (SELECT name FROM contacts WHERE id = r.contact_id) AS contact_name, r.currency,
            sum(CASE WHEN r.direction = 'i_owe_them' THEN r.amount_minor ELSE 0 END) AS i_owe,
            sum(CASE WHEN r.direction = 'they_owe_me' THEN r.amount_minor ELSE 0 END) AS they_owe
          FROM debts r WHERE ${store.visibleWhere([having("contact_id", contactId), "r.status = 'active'"])}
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
