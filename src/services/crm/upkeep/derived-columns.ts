import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import * as Stream from "effect/Stream"
import { mapKinds } from "../../../domain/records/kinds.ts"
import type { Kind, Stored } from "../../../domain/schema/kind.ts"
import { CrmDatabase } from "../../database.ts"
import type { Journal } from "../store/journal.ts"
import { pagesOf } from "../store/pages.ts"
import type { Chore } from "./chore.ts"

const rederive = Effect.fnUntraced(function* <A, I, Id extends string>(kind: Kind<A, I, Id>) {
  const { sql, run } = yield* CrmDatabase
  const { derive } = kind
  if (derive === undefined) return
  const table = sql(kind.table)
  const rewrite = (record: Stored<A, Id>) => {
    const cells = Record.map(derive(record), (cell) => cell ?? null)
    // Two names that an earlier Mob told apart may fold alike now. The later keeps its old key, and its id.
    const isFree =
      "name_key" in cells && record.deleted_at === undefined
        ? [sql`NOT EXISTS (SELECT 1 FROM ${table} WHERE name_key = ${cells.name_key} AND deleted_at IS NULL)`]
        : []
    return run(sql`UPDATE ${table} SET ${sql.update(cells)} WHERE ${sql.and([sql`id = ${record.id}`, ...isFree])}`)
  }
  yield* Stream.runForEach(pagesOf(kind), Effect.forEach(rewrite))
})

/** The columns that a kind's `derive` gives. A table writes them with each record, so they need only rebuilding. */
export const derivedColumns = Effect.map(Effect.context<CrmDatabase | Journal>(), (context): Chore => ({
  rebuild: Effect.suspend(() => Effect.provide(Effect.all(mapKinds(rederive), { discard: true }), context))
}))
