import * as Effect from "effect/Effect"
import { CrmDatabase } from "../../database.ts"
import { oldImageEraser } from "../history/old-images.ts"
import { daysBefore } from "../reports/attention.ts"
import type { Chore } from "./chore.ts"

export const HISTORY_DAYS = 90

/** Drops the changes that are older than the history keeps. They go from the start, so that none is missing between two. */
export const oldChanges = Effect.zipWith(CrmDatabase, oldImageEraser, ({ sql, first, run }, eraseOldImages): Chore => ({
  daily: Effect.fnUntraced(function* (now) {
    const edges = yield* first(sql<{ oldest: number | null; kept: number | null }>`SELECT
        (SELECT min(number) FROM changes) AS oldest,
        coalesce(
          (SELECT number FROM changes WHERE made_at >= ${daysBefore(now, HISTORY_DAYS)} ORDER BY number LIMIT 1),
          (SELECT max(number) + 1 FROM changes)) AS kept`)
    if (edges === undefined || edges.oldest === edges.kept) return
    yield* run(sql`DELETE FROM change_contacts WHERE change < ${edges.kept}`)
    yield* run(sql`DELETE FROM change_edits WHERE change < ${edges.kept}`)
    yield* run(sql`DELETE FROM changes WHERE number < ${edges.kept}`)
    yield* eraseOldImages
  })
}))
