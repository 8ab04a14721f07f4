import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { instantOf } from "../../../domain/dates/zones.ts"
import { cut } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { Author } from "../history/author.ts"
import { joinChanges } from "../history/joining.ts"
import { Notifications } from "../records/notifications.ts"
import { Journal } from "../store/journal.ts"

const MOST_APART = 20
const WINDOW_MILLIS = 10 * 60_000

/**
 * A phone that is reset or set up wrongly deletes everyone, one request at a time. Refusing would not bring them back to
 * it, so the deletions become one change, which one undo takes back, and the user is told once.
 */
export const gatherDeletions = Effect.gen(function* () {
  const { sql, all } = yield* CrmDatabase
  const device = yield* Author
  const since = instantOf((yield* Clock.currentTimeMillis) - WINDOW_MILLIS)
  const deletion = sql`SELECT min(position) FROM change_edits WHERE change = c.number
    AND kind IN ('contact', 'tag') AND new_values LIKE '{"deleted_at":"%'`
  const deletions = yield* all(sql<{ number: number; id: string; second: number | null }>`
    SELECT c.number, c.id, (${deletion} AND position > 0) AS second FROM changes c
    WHERE c.author_id = ${device.id} AND c.made_at >= ${since} AND (${deletion} AND position = 0) = 0
      AND c.number NOT IN (SELECT undoes FROM changes WHERE undoes IS NOT NULL)
    ORDER BY c.number`)
  const gathered = deletions.find(({ second }) => second !== null)
  const into = gathered ?? deletions[0]
  if (into === undefined || (gathered === undefined && deletions.length <= MOST_APART)) return

  yield* joinChanges(
    into.number,
    deletions.flatMap(({ number }) => (number === into.number ? [] : number))
  )
  if (gathered) return
  const notice = (yield* Notifications).create({
    type: "custom",
    title: `${cut(device.name, 200)} deleted more than ${MOST_APART} contacts`,
    body: `They are in the trash. If that was not meant, undo the change ${into.id}, which restores them all.`
  })
  yield* (yield* Journal).by("mob", notice)
})
