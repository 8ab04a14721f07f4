import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { dateAt, isStoredInstant } from "../../../domain/dates/zones.ts"
import type { EntityType } from "../../../domain/search/documents.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import type { Hit } from "./hits.ts"
import { SOURCES } from "./sources.ts"

/** SQL about a record. The date may be an instant. */
const FACTS: Readonly<Record<EntityType, { readonly date?: string; readonly status?: string }>> = {
  contact: { status: "status" },
  note: { date: "created_at" },
  activity: { date: "coalesce(occurred_on, occurred_at)" },
  life_event: { date: "occurred_at" },
  reminder: { date: "reminder_date", status: "status" },
  gift: { date: "date", status: "status" },
  debt: { date: "coalesce(incurred_at, created_at)", status: "status" },
  task: { date: "due_date", status: "status" },
  relationship: {}
}

interface FactRow extends Hit {
  readonly date: string | null
  readonly status: string | null
}

/** Reads the dates and statuses of a page's hits, which tell a plan from a memory, and gives a way to pick them out. */
export const factReader = Effect.gen(function* () {
  const { sql, all } = yield* CrmDatabase
  const settings = yield* Settings

  const factsOf = (hits: Arr.NonEmptyReadonlyArray<Hit>) => {
    const type = hits[0].entity_type
    const { date = "NULL", status = "NULL" } = FACTS[type]
    return all(sql<FactRow>`
      SELECT ${sql.literal(`'${type}' AS entity_type, id, ${date} AS date, ${status} AS status`)}
      FROM ${sql(SOURCES[type].table)} WHERE id IN ${sql.in(hits.map(({ id }) => id))}`)
  }

  return Effect.fnUntraced(function* (hits: ReadonlyArray<Hit>) {
    const { timezone } = yield* settings.now
    const byType = Object.values(Arr.groupBy(hits, ({ entity_type }) => entity_type))
    const rows = (yield* Effect.forEach(byType, factsOf)).flat()
    return (hit: { readonly entity_type: string; readonly id: string }) => {
      const { date, status } =
        rows.find(({ entity_type, id }) => entity_type === hit.entity_type && id === hit.id) ?? {}
      return { date: date && isStoredInstant(date) ? dateAt(Date.parse(date), timezone) : date, status }
    }
  })
})
