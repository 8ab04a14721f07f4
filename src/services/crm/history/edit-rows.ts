import type { Fragment } from "@effect/sql/Statement"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import type { Cells, KeptEdit } from "../../../domain/history/edit.ts"
import { objectIn } from "../../../formats/json/values.ts"
import { giveWayInTime, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"

interface EditRow {
  readonly change: number
  readonly position: number
  readonly kind: string
  readonly record_id: string
  readonly action: KeptEdit["action"]
  readonly is_upkeep: number
  readonly contact_ids: string
  readonly old_values: string | null
  readonly new_values: string | null
}

const NO_CELLS: Cells = {}

const cellsFrom = (json: string | null) => (json === null ? NO_CELLS : objectIn(JSON.parse(json)))

const cellsAsJson = (cells: Cells) => (Record.isEmptyRecord(cells) ? null : JSON.stringify(cells))

const rowOf = (edit: KeptEdit) =>
  ({
    change: edit.change,
    position: edit.position,
    kind: edit.kind,
    record_id: edit.id,
    action: edit.action,
    is_upkeep: Number(edit.isUpkeep),
    contact_ids: edit.contactIds.join(" "),
    old_values: cellsAsJson(edit.before),
    new_values: cellsAsJson(edit.after)
  }) satisfies EditRow

const editFrom = (row: EditRow): KeptEdit => ({
  change: row.change,
  position: row.position,
  kind: row.kind,
  id: row.record_id,
  action: row.action,
  isUpkeep: row.is_upkeep === 1,
  contactIds: row.contact_ids === "" ? [] : row.contact_ids.split(" "),
  before: cellsFrom(row.old_values),
  after: cellsFrom(row.new_values)
})

const EDIT_COLUMNS = "change, position, kind, record_id, action, is_upkeep, contact_ids, old_values, new_values"

const PAGE_SIZE = 1000

/** Each with its key, and the column that has the change's number. */
const HISTORY_TABLES = [
  ["change_contacts", "contact_id, change", "change"],
  ["change_edits", "change, position", "change"],
  ["changes", "number", "number"]
] as const

/** The history's edits, in the table `e`. */
export const editRows = Effect.map(CrmDatabase, ({ sql, all, run }) => {
  const first = (where: Fragment, limit: number) =>
    Effect.map(
      all(
        sql<EditRow>`SELECT ${sql.literal(EDIT_COLUMNS)} FROM change_edits e WHERE ${where} ORDER BY e.change, e.position LIMIT ${limit}`
      ),
      (rows) => rows.map(editFrom)
    )

  return {
    first,

    /** In the order of their making. */
    select: Effect.fnUntraced(function* (where: Fragment, isWanted: (edit: KeptEdit) => boolean = () => true) {
      const edits: Array<KeptEdit> = []
      for (let page = yield* first(where, PAGE_SIZE); ;) {
        edits.push(...page.filter(isWanted))
        const last = page[PAGE_SIZE - 1]
        if (last === undefined) return edits
        page = yield* first(sql`(e.change, e.position) > (${last.change}, ${last.position}) AND ${where}`, PAGE_SIZE)
        yield* giveWayInTime
      }
    }),

    /** Removes whole changes, up to this number. One import can have left a million rows. */
    dropBefore: Effect.fnUntraced(function* (number: number) {
      for (const [table, key, column] of HISTORY_TABLES) {
        const some = sql`SELECT ${sql.literal(key)} FROM ${sql(table)} WHERE ${sql(column)} < ${number} LIMIT ${PAGE_SIZE}`
        const drop = all(sql`DELETE FROM ${sql(table)} WHERE (${sql.literal(key)}) IN (${some}) RETURNING 1 AS gone`)
        while ((yield* drop).length === PAGE_SIZE) yield* giveWayInTime
      }
    }),

    insert: (edits: ReadonlyArray<KeptEdit>) =>
      inChunks(edits.map(rowOf), (rows) => run(sql`INSERT INTO change_edits ${sql.insert(rows)}`)),

    remove: (edits: ReadonlyArray<KeptEdit>) =>
      Effect.forEach(Object.values(Arr.groupBy(edits, ({ change }) => String(change))), (ofOne) =>
        inChunks(ofOne, (chunk) =>
          run(
            sql`DELETE FROM change_edits WHERE change = ${ofOne[0].change} AND position IN ${sql.in(chunk.map(({ position }) => position))}`
          )
        )
      )
  }
})
