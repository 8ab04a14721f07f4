import * as Effect from "effect/Effect"
import { daysBefore } from "../../../domain/dates/zones.ts"
import { CrmDatabase } from "../../database.ts"
import { oldImageEraser } from "../history/old-images.ts"
import { editRows } from "../history/edit-rows.ts"
import type { Chore } from "./chore.ts"

export const HISTORY_DAYS = 90

/** Drops the changes that are older than the history keeps. They go from the start, so that none is missing between two. */
export const oldChanges = Effect.map(
  Effect.all([CrmDatabase, editRows, oldImageEraser]),
  ([{ sql, first }, { dropBefore }, eraseOldImages]): Chore => ({
    daily: Effect.fnUntraced(function* (now) {
      const edges = yield* first(sql<{ oldest: number | null; kept: number | null }>`SELECT
        (SELECT min(number) FROM changes) AS oldest,
        coalesce(
          (SELECT number FROM changes WHERE made_at >= ${daysBefore(now, HISTORY_DAYS)} ORDER BY number LIMIT 1),
          (SELECT max(number) + 1 FROM changes)) AS kept`)
      if (!edges?.kept || edges.oldest === edges.kept) return
      yield* dropBefore(edges.kept)
      yield* eraseOldImages
    })
  })
)
