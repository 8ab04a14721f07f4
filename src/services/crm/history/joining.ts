import * as Effect from "effect/Effect"
import { CrmDatabase } from "../../database.ts"
import { editRows } from "./edit-rows.ts"

/**
 * Makes other changes part of one, which keeps its id and takes the place and the time of the latest of them. None of
 * them may have been undone.
 */
export const joinChanges = Effect.fnUntraced(function* (into: number, others: ReadonlyArray<number>) {
  const { sql, first, run } = yield* CrmDatabase
  const rows = yield* editRows
  const latest = Math.max(into, ...others)
  const state = yield* first(sql<{ made_at: string; last: number; between: number | null }>`
    SELECT made_at, (SELECT max(position) FROM change_edits WHERE change = ${into}) AS last,
      (SELECT min(number) FROM changes WHERE number > ${into} AND number NOT IN ${sql.in(others)}) AS "between"
    FROM changes WHERE number = ${latest}`)
  if (state === undefined || latest === into) return

  const edits = yield* rows.select(sql`e.change IN ${sql.in(others)}`)
  const contactIds = [...new Set(edits.flatMap((edit) => edit.contactIds))]
  yield* rows.remove(edits)
  yield* run(
    sql`DELETE FROM change_contacts WHERE ${sql.in("contact_id", contactIds)} AND ${sql.in("change", [into, ...others])}`
  )
  yield* run(sql`DELETE FROM changes WHERE number IN ${sql.in(others)}`)

  // With nothing in between, its own place is as good, and its edits need not move.
  const change = state.between === null ? into : latest
  yield* run(sql`UPDATE changes SET number = ${change}, made_at = ${state.made_at} WHERE number = ${into}`)
  for (const table of change === into ? [] : ["change_edits", "change_contacts"])
    yield* run(sql`UPDATE ${sql(table)} SET change = ${change} WHERE change = ${into}`)
  yield* rows.insert(edits.map((edit, index) => ({ ...edit, change, position: state.last + 1 + index })))
  if (contactIds.length > 0)
    yield* run(sql`INSERT INTO change_contacts ${sql.insert(contactIds.map((contact_id) => ({ contact_id, change })))}`)
})
