/** Exact totals that would otherwise be counted over the whole CRM. `store/totals.ts` reads them. */
import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { TALLIES } from "../store/totals.ts"
import type { Chore } from "./chore.ts"

/** What one contact adds to the totals: a line for each thing counted. */
type Share = { readonly contact_id: string; readonly marks: string }
type Total = { readonly mark: string; readonly count: number }

const MARKS = `concat_ws('\n', ${Object.entries(TALLIES)
  .map(([tally, { key, from }]) =>
    from === undefined
      ? `'${tally} ' || ${key}`
      : `(SELECT string_agg('${tally} ' || ${key}, '\n' ORDER BY ${key}) FROM ${from})`
  )
  .join(", ")})`

const without = (shares: ReadonlyArray<Share>, others: ReadonlyArray<Share>) => {
  const marksOf = new Map(others.map(({ contact_id, marks }) => [contact_id, marks]))
  return shares.filter(({ contact_id, marks }) => marksOf.get(contact_id) !== marks)
}

/** Works out these contacts' shares again, and moves the totals by the difference. */
export const recounter = Effect.map(CrmDatabase, ({ sql, all, run }) => {
  const replaceShares = Effect.fnUntraced(function* (ids: ReadonlyArray<string>, moves: Map<string, number>) {
    const kept = yield* all(sql<Share>`SELECT contact_id, marks FROM total_shares WHERE contact_id IN ${sql.in(ids)}`)
    const counted = yield* all(sql<Share>`
      SELECT r.id AS contact_id, ${sql.literal(MARKS)} AS marks FROM contacts r
      WHERE r.id IN ${sql.in(ids)} AND r.deleted_at IS NULL`)
    const [stale, fresh] = [without(kept, counted), without(counted, kept)]
    const move = (shares: ReadonlyArray<Share>, by: number) => {
      for (const { marks } of shares) for (const mark of marks.split("\n")) moves.set(mark, (moves.get(mark) ?? 0) + by)
    }
    move(stale, -1)
    move(fresh, 1)
    yield* inChunks(stale, (chunk) =>
      run(sql`DELETE FROM total_shares WHERE contact_id IN ${sql.in(chunk.map(({ contact_id }) => contact_id))}`)
    )
    yield* inChunks(fresh, (chunk) => run(sql`INSERT INTO total_shares ${sql.insert(chunk)}`))
  })

  const moveTotals = Effect.fnUntraced(function* (moves: ReadonlyArray<readonly [string, number]>) {
    const taken = yield* all(sql<Total>`
      DELETE FROM totals WHERE mark IN ${sql.in(moves.map(([mark]) => mark))} RETURNING mark, count`)
    const before = new Map(taken.map(({ mark, count }) => [mark, count]))
    const after = moves
      .map(([mark, by]) => ({ mark, count: (before.get(mark) ?? 0) + by }))
      .filter(({ count }) => count)
    if (after.length > 0) yield* run(sql`INSERT INTO totals ${sql.insert(after)}`)
  })

  return Effect.fnUntraced(function* (contactIds: ReadonlyArray<string>) {
    const moves = new Map<string, number>()
    yield* inChunks(new Set(contactIds), (ids) => replaceShares(ids, moves))
    yield* inChunks(
      [...moves].filter(([, by]) => by !== 0),
      moveTotals
    )
  })
})

export const totals = Effect.zipWith(CrmDatabase, recounter, ({ sql, all, run }, recount): Chore => ({
  follows: {
    kinds: [Contact.name, Notification.name],
    refresh: (edits) => recount(edits.flatMap(({ contactIds }) => contactIds))
  },
  rebuild: Effect.gen(function* () {
    yield* run(sql`DELETE FROM totals`)
    yield* run(sql`DELETE FROM total_shares`)
    yield* recount((yield* all(sql<{ id: string }>`SELECT id FROM contacts`)).map(({ id }) => id))
  })
}))
