import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Debt, DebtDirection, DebtFields, DebtStatus, RepaymentFields } from "../domain/records/debt.ts"
import { paginate, pagingFields } from "../domain/schema/paging.ts"
import { Debts } from "../services/crm/records/debts.ts"
import { contactFilter, listFields, recordActions, targetAction } from "./framework/record-actions.ts"
import { defineManageTool, operation } from "./framework/tool.ts"

const Settlement = DebtFields.pick("settled_at")
const eitherWay = { narrowedBy: ["direction"] }

export const debtManage = defineManageTool({
  name: "debt_manage",
  title: "Manage debts",
  description:
    "Money owed, or a thing lent, either way. create needs contact_id, direction, and amount or item; currency defaults to the user's. settle when all is paid or given back, repay with amount for a part; id may be words from it, or left out with contact_id. list has money and things. summary has money balances; a positive net_balance is owed BY the user.",
  tags: ["debts"],
  actions: {
    ...recordActions(Debt, Debts, DebtFields, { kept: ["currency", "status"] }),
    list: operation({
      access: "read",
      input: Schema.Struct({
        ...contactFilter,
        status: Schema.optional(DebtStatus),
        direction: Schema.optional(DebtDirection),
        ...listFields
      }),
      handler: (filter) => Effect.flatMap(Debts, (debts) => debts.list(filter))
    }),
    settle: targetAction(
      Debt,
      Debts,
      Settlement,
      (debts, { id, settled_at }) => debts.settle(id, settled_at),
      eitherWay
    ),
    repay: targetAction(Debt, Debts, RepaymentFields, (debts, payment) => debts.repay(payment.id, payment), {
      ...eitherWay,
      needs: "amount_minor"
    }),
    summary: operation({
      access: "read",
      input: Schema.Struct({ ...contactFilter, ...pagingFields }),
      handler: Effect.fnUntraced(function* (filter) {
        return paginate(yield* (yield* Debts).balances(filter.contact_id), filter)
      })
    })
  }
})
