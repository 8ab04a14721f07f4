import * as Effect from "effect/Effect"
import { toMajor, toMinor } from "../../../domain/money.ts"
import { Gift, type GiftFields, presentGift } from "../../../domain/records/gift.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { NEWEST_FIRST, storeOf } from "../store/store.ts"
import { eachAs, viewOf } from "../store/view.ts"
import { repeatNoter } from "./repeats.ts"
import { Settings } from "./settings.ts"

type GiftFilter = ListOptions & Partial<Pick<GiftFields, "contact_id" | "status" | "direction" | "occasion">>

const costInMinor = (cost: number | undefined, currency: string) =>
  cost === undefined ? Effect.succeed(undefined) : toMinor(cost, currency, "estimated_cost")

export class Gifts extends Effect.Service<Gifts>()("Gifts", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const settings = yield* Settings
    const store = yield* storeOf(Gift)
    const view = viewOf(store, eachAs(presentGift))
    const notingRepeats = yield* repeatNoter(store, {
      isOpen: "r.status IN ('idea', 'planned', 'purchased')",
      titleOf: ({ name }) => name,
      cluesOf: ({ name, status, occasion }) => ({ name, status, occasion })
    })

    const conditionsOf = (filter: GiftFilter) => [
      store.having("contact_id", filter.contact_id),
      store.having("status", filter.status),
      store.having("direction", filter.direction),
      filter.occasion && store.hasPhrase("r.occasion_key", filter.occasion)
    ]

    return {
      ...view.basics,

      create: Effect.fnUntraced(function* (fields: GiftFields) {
        const currency = fields.currency ?? (yield* settings.get).default_currency
        const direction = fields.direction ?? (fields.status === "received" ? "receiving" : "giving")
        const estimated_cost_minor = yield* costInMinor(fields.estimated_cost, currency)
        const gift = yield* view.show(store.create({ ...fields, currency, direction, estimated_cost_minor }))
        return yield* notingRepeats(gift, gift.name)
      }),

      update: Effect.fnUntraced(function* (id: string, changes: Changes<GiftFields>) {
        const before = yield* store.get(id)
        const isCostCleared = changes.clear?.includes("estimated_cost")
        const cost = changes.estimated_cost ?? (isCostCleared ? undefined : presentGift(before).estimated_cost)
        const after = yield* store.revise(before, changes)
        return yield* view.show(
          store.save(before, { ...after, estimated_cost_minor: yield* costInMinor(cost, after.currency) })
        )
      }),

      list: (filter: GiftFilter) => view.list({ where: conditionsOf(filter), orderBy: NEWEST_FIRST }, filter),

      /** Over every gift that the filter lets through. */
      summary: Effect.fnUntraced(function* (filter: GiftFilter) {
        const gifts = sql`gifts r WHERE ${store.visibleWhere(conditionsOf(filter))}`
        const counts = yield* all(
          sql<{ status: string; total: number }>`SELECT status, count(*) AS total FROM ${gifts} GROUP BY status`
        )
        const costs = yield* all(sql<{ currency: string; minor: number }>`
          SELECT currency, sum(estimated_cost_minor) AS minor FROM ${gifts} AND estimated_cost_minor IS NOT NULL GROUP BY currency`)
        return {
          by_status: Object.fromEntries(counts.map(({ status, total }) => [status, total])),
          cost_by_currency: Object.fromEntries(costs.map(({ currency, minor }) => [currency, toMajor(minor, currency)]))
        }
      })
    }
  })
}) {}
