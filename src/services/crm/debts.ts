import * as Effect from "effect/Effect"
import type { ContactId } from "../../domain/fields.ts"
import type { Changes } from "../../domain/kind.ts"
import { toMajor, toMinor } from "../../domain/money.ts"
import type { ListOptions } from "../../domain/paging.ts"
import { Debt, type DebtFields, type DebtStatus, describeBalance, presentDebt } from "../../domain/records/debt.ts"
import { CrmDatabase } from "../database.ts"
import { Journal } from "./journal.ts"
import { Settings } from "./settings.ts"
import { eachAs, NEWEST_FIRST, storeOf, viewOf } from "./store.ts"

export interface DebtFilter extends ListOptions, Partial<Pick<DebtFields, "contact_id" | "direction">> {
  readonly status?: typeof DebtStatus.Type
}

interface BalanceRow {
  readonly contact_id: ContactId
  readonly contact_name: string
  readonly currency: string
  readonly i_owe: number
  readonly they_owe: number
}

const statusOf = ({ settled_at }: { readonly settled_at?: string }) => (settled_at === undefined ? "active" : "settled")

export class Debts extends Effect.Service<Debts>()("Debts", {
  dependencies: [Journal.Default, Settings.Default],
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const settings = yield* Settings
    const store = yield* storeOf(Debt)
    const view = viewOf(store, eachAs(presentDebt))
    const { having } = store

    const update = Effect.fnUntraced(function* (id: string, changes: Changes<DebtFields>) {
      const before = yield* store.get(id)
      const after = yield* store.revise(before, changes)
      const amount_minor = yield* toMinor(changes.amount ?? presentDebt(before).amount, after.currency, "amount")
      const status = after.settled_at === before.settled_at ? before.status : statusOf(after)
      return yield* view.show(store.save(before, { ...after, amount_minor, status }))
    })

    return {
      ...view.basics,
      update,

      create: Effect.fnUntraced(function* (fields: DebtFields) {
        const currency = fields.currency ?? (yield* settings.get).default_currency
        const amount_minor = yield* toMinor(fields.amount, currency, "amount")
        return yield* view.show(store.create({ ...fields, currency, amount_minor, status: statusOf(fields) }))
      }),

      settle: Effect.fnUntraced(function* (id: string, date?: string) {
        const settled_at = date ?? (yield* store.get(id)).settled_at ?? (yield* settings.now).today
        return yield* update(id, { settled_at })
      }),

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
