import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Kind } from "../../../domain/schema/kind.ts"
import { CrmDatabase } from "../../database.ts"
import { type Query, tableOf } from "./table.ts"

interface Few extends Pick<Query, "columns" | "where" | "orderBy"> {
  readonly most: number
}

/** Reads the first few records of each of a page's contacts in one statement, and gives a way to pick them out. */
export const fewOfEach = <A extends { readonly contact_id: ContactId }, I, Id extends string>(kind: Kind<A, I, Id>) =>
  Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const table = yield* tableOf(kind)

    return Effect.fnUntraced(function* (
      ids: ReadonlyArray<ContactId>,
      { columns, where = [], orderBy = "r.id", most }: Few
    ) {
      const order = typeof orderBy === "string" ? sql.literal(orderBy) : orderBy
      const theirs = table.whereOf([sql`r.contact_id IN ${sql.in(ids)}`, "r.deleted_at IS NULL", ...where])
      const isEarly = sql`r.id IN (SELECT id FROM (
        SELECT r.id, row_number() OVER (PARTITION BY r.contact_id ORDER BY ${order}) AS place
        FROM ${sql(kind.table)} r WHERE ${theirs}) ranked WHERE place <= ${most})`
      const records = yield* table.select({ columns, where: [isEarly], orderBy })
      const byContact = Arr.groupBy(records, ({ contact_id }): string => contact_id)
      return (id: ContactId): typeof records => byContact[id] ?? []
    })
  })
