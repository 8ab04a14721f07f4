import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Debt, DebtDirection, DebtFields, DebtStatus } from "../domain/records/debt.ts"
import { paginate, pagingFields } from "../domain/schema/paging.ts"
import { Debts } from "../services/crm/records/debts.ts"
import { contactFilter, listFields, recordActions, Target, targetAction } from "./framework/record-actions.ts"
import { defineManageTool, operation } from "./framework/tool.ts"

const Settlement = Schema.Struct({ ...Target.fields, settled_at: DebtFields.fields.settled_at })

export const debtManage = defineManageTool({
  name: "debt_manage",
  title: "Manage debts",
  description:
    "Money owed either way. create needs contact_id, a positive amount and direction; currency defaults to the user's. summary gives the balance per currency, for contact_id or everyone; a positive net_balance is owed BY the user. list filters by contact_id, status and direction. The others take id: settle when it is paid in full, update amount to what is left when it is paid in part.",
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
    settle: targetAction("edit", Debts, Settlement, (debts, { id, settled_at }) => debts.settle(id, settled_at)),
    summary: operation({
      access: "read",
      input: Schema.Struct({ ...contactFilter, ...pagingFields }),
      handler: Effect.fnUntraced(function* (filter) {
        return paginate(yield* (yield* Debts).balances(filter.contact_id), filter)
      })
    })
  }
})
