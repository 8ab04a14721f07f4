import * as Effect from "effect/Effect"
import type { KeptEdit } from "../../../domain/history/edit.ts"
import {
  dropped,
  echoableIn,
  isEcho,
  isPartingStep,
  type Revision,
  type Surroundings
} from "../../../domain/history/forgetting.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { inChunks } from "../../chunks.ts"
import { Copies } from "../../copies.ts"
import { CrmDatabase } from "../../database.ts"
import { peopleFieldsOf } from "../store/any-table.ts"
import { Journal } from "../store/journal.ts"
import { tableOf } from "../store/table.ts"
import { editRows } from "./edit-rows.ts"
import { oldImageEraser } from "./old-images.ts"

const placeOf = ({ change, position }: KeptEdit) => `${change} ${position}`

/** Rewrites the history without what is forgotten, and without what repeats that or cannot stand alone. */
export const reviser = Effect.gen(function* () {
  const { sql, all, run, scrub } = yield* CrmDatabase
  const journal = yield* Journal
  const rows = yield* editRows
  const notifications = yield* tableOf(Notification)

  const surroundings = Effect.map(
    Effect.suspend(() =>
      all(sql<{ change: number }>`
        SELECT change FROM change_edits WHERE kind = 'contact_alias' AND action <> 'update'
        EXCEPT SELECT change FROM change_edits WHERE kind = 'import'`)
    ),
    (merges): Surroundings => ({ merges: new Set(merges.map(({ change }) => change)), peopleFieldsOf })
  )

  /** The notifications and former details that only the history still has. */
  const removedOffshoots = Effect.suspend(() =>
    rows.select(sql`e.kind IN ('notification', 'former_detail') AND e.action = 'purge'`)
  )

  /** A notification that was read keeps the words that its reminder or its contact had then. */
  const dropEchoes = (texts: ReturnType<typeof echoableIn>) =>
    inChunks(texts.keys(), (ids) =>
      Effect.flatMap(notifications.select({ where: [sql`r.source_id IN ${sql.in(ids)}`] }), (raised) =>
        journal.by("mob", notifications.purge(raised.filter((notification) => isEcho({ ...notification }, texts))))
      )
    )

  const brokenMerges = Effect.fnUntraced(function* (revisions: ReadonlyArray<Revision>) {
    const lost = revisions.filter(({ edit, rest }) => rest === undefined && isPartingStep(edit))
    if (lost.length === 0) return []
    const { merges } = yield* surroundings
    const broken = new Set(lost.map(({ edit }) => edit.change).filter((change) => merges.has(change)))
    return (yield* inChunks(broken, (numbers) => rows.select(sql`e.change IN ${sql.in(numbers)}`))).flat()
  })

  /** Side effects alone are no change. */
  const dropIfEmpty = Effect.fnUntraced(function* (numbers: ReadonlyArray<number>) {
    const emptied = yield* all(sql<{ number: number }>`
      DELETE FROM changes WHERE number IN ${sql.in(numbers)} AND NOT EXISTS (
        SELECT 1 FROM change_edits WHERE change = number AND is_upkeep = 0 AND kind <> 'former_detail') RETURNING number`)
    if (emptied.length === 0) return
    const gone = sql.in(emptied.map(({ number }) => number))
    yield* run(sql`DELETE FROM change_edits WHERE change IN ${gone}`)
    yield* run(sql`DELETE FROM change_contacts WHERE change IN ${gone}`)
  })

  const leaveNoCopy = Effect.all([yield* oldImageEraser, scrub, Effect.flatMap(Copies, ({ drop }) => drop)])

  return {
    surroundings,
    removedOffshoots,

    /** Gives the number of changes that lost something. Of two revisions of one edit, the later counts. */
    revise: Effect.fnUntraced(function* (asked: ReadonlyArray<Revision>) {
      const texts = echoableIn(asked)
      yield* dropEchoes(texts)
      const echoes = texts.size === 0 ? [] : (yield* removedOffshoots).filter(({ before }) => isEcho(before, texts))
      const implied = [...echoes, ...(yield* brokenMerges(asked))].map(dropped)
      const revisions = [...new Map([...asked, ...implied].map((one) => [placeOf(one.edit), one])).values()]
      yield* rows.remove(revisions.map(({ edit }) => edit))
      yield* rows.insert(revisions.flatMap(({ rest }) => rest ?? []))
      const changes = new Set(revisions.map(({ edit }) => edit.change))
      yield* inChunks(changes, dropIfEmpty)
      yield* leaveNoCopy
      return changes.size
    }),

    clear: Effect.gen(function* () {
      const sources = yield* rows.select(sql`e.kind IN ('contact', 'reminder') AND e.action = 'update'`)
      yield* dropEchoes(echoableIn(sources.map(dropped)))
      yield* rows.dropBefore(2 ** 31 - 1)
      yield* leaveNoCopy
    })
  }
})
