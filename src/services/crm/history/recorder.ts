import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { instantOf } from "../../../domain/dates/zones.ts"
import { differences, idsIn, type KeptChange, type KeptEdit } from "../../../domain/history/edit.ts"
import { newId } from "../../../domain/schema/ids.ts"
import { bytesIn, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { outlineNamed } from "../store/any-table.ts"
import type { Edit } from "../store/journal.ts"
import { Author } from "./author.ts"
import { editRows } from "./edit-rows.ts"

/** What upkeep creates, upkeep removes again when its cause is undone. */
const isKept = ({ doer, action }: Edit) =>
  doer === "user" || (doer === "upkeep" && (action === "update" || action === "purge"))

const NO_VALUES = { before: {}, after: {} }

const valuesOf = ({ action, before, after }: Edit): Pick<KeptEdit, "before" | "after"> => {
  if (action === "update") return differences({ ...before }, { ...after })
  return action === "purge" ? { before: { ...before, contact_name: undefined }, after: {} } : NO_VALUES
}

const keptOf = (edit: Edit, change: number, position: number): KeptEdit => {
  const { kind, id, action, doer } = edit
  const { before, after } = valuesOf(edit)
  // Whoever an edit names must be able to take it with them when they are erased.
  const named =
    action === "update"
      ? outlineNamed(kind)?.contactFields.flatMap((field) => idsIn([before[field], after[field]]))
      : undefined
  const contactIds = named?.length ? [...new Set([...edit.contactIds, ...named])] : edit.contactIds
  return { change, position, kind, id, action, isUpkeep: doer === "upkeep", contactIds, before, after }
}

interface OpenChange {
  readonly number: number
  readonly id: string
  readonly contactIds: Set<string>
  editCount: number
  /** Nothing more is kept of a change once it has erased something. */
  readonly isErasure: boolean
}

/** Writes a transaction's edits to the history, as one change. */
export class Recorder extends Effect.Service<Recorder>()("Recorder", {
  effect: Effect.gen(function* () {
    const { sql, first, run } = yield* CrmDatabase
    const rows = yield* editRows
    let open: OpenChange | undefined

    const begin = Effect.fnUntraced(function* (marks: Partial<Pick<KeptChange, "undoes" | "erased_kind">> = {}) {
      const { undoes = null, erased_kind = null } = marks
      const millis = yield* Clock.currentTimeMillis
      const author = yield* Author
      const id = newId(millis)
      const made = yield* first(sql<{ number: number }>`
        INSERT INTO changes (number, id, made_at, author_id, source, undoes, is_undone, erased_kind)
        VALUES ((SELECT coalesce(max(number), 0) + 1 FROM changes), ${id}, ${instantOf(millis)}, ${author.id}, ${author.name}, ${undoes}, 0, ${erased_kind})
        RETURNING number`)
      open = { number: made?.number ?? 0, id, contactIds: new Set(), editCount: 0, isErasure: erased_kind !== null }
      return open
    })

    return {
      /** Opens the change before its first edit, to mark it as an undoing or an erasure. */
      begin,

      keep: Effect.fnUntraced(function* (edits: ReadonlyArray<Edit>) {
        const change = open ?? (edits.some(({ doer }) => doer === "user") ? yield* begin() : undefined)
        if (change === undefined || change.isErasure) return
        const keep = (chunk: ReadonlyArray<Edit>) => {
          const kept = chunk.map((edit) => keptOf(edit, change.number, change.editCount++))
          const newcomers = kept
            .flatMap(({ contactIds }) => contactIds)
            .filter((id) => !change.contactIds.has(id) && change.contactIds.add(id))
            .map((contact_id) => ({ contact_id, change: change.number }))
          return Effect.zipRight(
            rows.insert(kept),
            inChunks(newcomers, (some) => run(sql`INSERT INTO change_contacts ${sql.insert(some)}`))
          )
        }
        yield* inChunks(edits.filter(isKept), keep, ({ before, after }) => bytesIn(before) + bytesIn(after))
      }),

      /** The id of the change that the open transaction has made so far. */
      changeId: Effect.sync(() => open?.id),

      close: Effect.sync(() => void (open = undefined))
    }
  })
}) {}
