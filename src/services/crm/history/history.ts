import type { Fragment } from "@effect/sql/Statement"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { NotFound, quote } from "../../../domain/errors.ts"
import {
  type Cast,
  type Cells,
  idsIn,
  type KeptChange,
  type KeptEdit,
  keyOfRecord
} from "../../../domain/history/edit.ts"
import { shownFields } from "../../../domain/history/shown-fields.ts"
import { summarise, summariseErasure, summariseImport } from "../../../domain/history/summary.ts"
import { ActivityType } from "../../../domain/records/activity.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { Import } from "../../../domain/records/import.ts"
import { Tag } from "../../../domain/records/tag.ts"
import { recordTitle } from "../../../domain/records/titles.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { pageOf, type Paging, windowOf } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { anyTable } from "../store/any-table.ts"
import { HISTORY_DAYS } from "../upkeep/old-changes.ts"
import { editRows } from "./edit-rows.ts"

const MOST_EDITS_SHOWN = 20
/** Enough to tell a batch's story from. */
const MOST_EDITS_READ = 100

const COLUMNS = "number, id, made_at, source, undoes, is_undone, erased_kind"

export interface ChangeFilter extends Paging {
  readonly contact_id?: ContactId
  readonly since?: string
}

/** The history, as the user reads it. */
export class History extends Effect.Service<History>()("History", {
  effect: Effect.gen(function* () {
    const { sql, all, first } = yield* CrmDatabase
    const settings = yield* Settings
    const rows = yield* editRows
    const tableNamed = yield* anyTable

    const select = (where: Fragment, limit: number, offset = 0) =>
      all(
        sql<KeptChange>`SELECT ${sql.literal(COLUMNS)} FROM changes WHERE ${where} ORDER BY number DESC LIMIT ${limit} OFFSET ${offset}`
      )

    const latest = (where: Fragment) => Effect.map(select(where, 1), ([change]) => change)

    /** What has become of the records since, latest first, so that they can be told of as they then were. */
    const editsSince = (number: number, edits: ReadonlyArray<KeptEdit>) =>
      edits.length === 0
        ? Effect.succeed([])
        : Effect.map(
            rows.first(
              sql`e.change > ${number} AND e.old_values IS NOT NULL AND e.record_id IN ${sql.in(edits.map(({ id }) => id))}`,
              MOST_EDITS_READ
            ),
            Arr.reverse
          )

    const castOf = Effect.fnUntraced(function* (number: number, edits: ReadonlyArray<KeptEdit>) {
      const wanted = edits.flatMap(({ kind, id, contactIds, before, after }) => [
        { kind, id },
        ...contactIds.slice(0, 10).flatMap((id) => [
          { kind: Contact.name, id },
          { kind: ContactAlias.name, id }
        ]),
        ...[before.tag_ids, after.tag_ids].flatMap(idsIn).map((id) => ({ kind: Tag.name, id })),
        ...idsIn([before.activity_type_id, after.activity_type_id]).map((id) => ({ kind: ActivityType.name, id }))
      ])
      const known = new Map<string, Cells>(
        edits.flatMap((edit) => (edit.action === "purge" ? [[keyOfRecord(edit), edit.before] as const] : []))
      )
      for (const [kind, some] of Object.entries(Arr.groupBy(wanted, ({ kind }) => kind))) {
        for (const record of yield* (yield* tableNamed(kind)).findAll(new Set(some.map(({ id }) => id))))
          known.set(keyOfRecord({ kind, id: record.id }), record)
      }
      for (const edit of yield* editsSince(number, edits)) {
        const earlier = Record.map(edit.before, (cell) => cell ?? undefined)
        known.set(keyOfRecord(edit), { ...known.get(keyOfRecord(edit)), ...earlier })
      }
      const cast: Cast = (kind, id) =>
        known.get(`${kind} ${String(id)}`) ?? (kind === Contact.name ? cast(ContactAlias.name, id) : undefined)
      return cast
    })

    /** A change's first edits. What makes it an import or a merge comes last, so that is looked for too. */
    const readEdits = Effect.fnUntraced(function* ({ number }: KeptChange) {
      const own = sql`e.change = ${number} AND e.is_upkeep = 0`
      const early = yield* rows.first(own, MOST_EDITS_READ)
      const last = early[MOST_EDITS_READ - 1]
      const late =
        last &&
        (yield* rows.first(
          sql`${own} AND e.position > ${last.position} AND e.kind IN ('import', 'contact_alias')`,
          MOST_EDITS_READ
        ))
      const edits = [...early, ...(late ?? [])]
      const scene = { cast: yield* castOf(number, edits), timezone: (yield* settings.get).timezone }
      return { edits, scene, areThereMore: last !== undefined }
    })

    type Reading = Effect.Effect.Success<ReturnType<typeof readEdits>>

    const ownSummary = Effect.fnUntraced(function* (change: KeptChange, { edits, scene, areThereMore }: Reading) {
      if (change.erased_kind !== null) return summariseErasure(change.erased_kind)
      const created = (kind: string) =>
        sql`SELECT count(*) FROM change_edits WHERE change = ${change.number} AND kind = ${kind} AND action = 'create'`
      const counted =
        areThereMore || edits.some(({ kind }) => kind === Import.name)
          ? yield* first(sql<{ created: number; concerned: number }>`
            SELECT (${created(Contact.name)}) AS created,
              (SELECT count(*) FROM change_contacts WHERE change = ${change.number}) AS concerned
            WHERE (${created(Import.name)}) > 0`)
          : undefined
      if (counted === undefined) return summarise(edits, scene, areThereMore)
      const people = edits.filter(({ kind, action }) => kind === Contact.name && action === "create").slice(0, 3)
      const names = people.flatMap(({ id }) => recordTitle(scene.cast(Contact.name, id) ?? {}) ?? [])
      return summariseImport(counted.created, names, counted.concerned - counted.created)
    })

    /** The changes that this one takes back, each undoing the next, as far as they are still known. */
    const undoneBy = Effect.fnUntraced(function* (change: KeptChange) {
      const chain: Array<KeptChange> = []
      for (let { undoes } = change; undoes !== null;) {
        const target = yield* latest(sql`number = ${undoes}`)
        if (target) chain.push(target)
        undoes = target?.undoes ?? null
      }
      return chain
    })

    const summaryOf = Effect.fnUntraced(function* (change: KeptChange, reading?: Reading) {
      const chain = yield* undoneBy(change)
      const root = chain.at(-1)
      if (root === undefined) return yield* ownSummary(change, reading ?? (yield* readEdits(change)))
      return `${chain.length % 2 === 1 ? "Undid" : "Redid"}: ${yield* ownSummary(root, yield* readEdits(root))}`
    })

    const present = Effect.fnUntraced(function* (change: KeptChange) {
      const reading = yield* readEdits(change)
      const edits = reading.edits.flatMap((edit): Array<object> => {
        const where = { entity_type: edit.kind, id: edit.id }
        if (edit.action === "update") return shownFields(edit, reading.scene).map((field) => ({ ...where, ...field }))
        const title = recordTitle(reading.scene.cast(edit.kind, edit.id) ?? {})
        return [
          {
            ...where,
            ...(edit.action === "purge" ? { field: "removed", from: title } : { field: "created", to: title })
          }
        ]
      })
      const { id, made_at, source, is_undone } = change
      const summary = yield* summaryOf(change, reading)
      return { id, made_at, source, summary, is_undone: is_undone === 1, edits: edits.slice(0, MOST_EDITS_SHOWN) }
    })

    /** The changes that concern a contact, or anyone who was merged into them. */
    const concerning = (contactId: string) => sql`SELECT change FROM change_contacts WHERE contact_id IN (
      SELECT id FROM contact_aliases WHERE contact_id = ${contactId} UNION ALL SELECT ${contactId})`

    return {
      latest,
      undoneBy,
      summaryOf,
      present,

      get: (id: string) =>
        Effect.filterOrFail(
          latest(sql`id = ${id}`),
          Predicate.isNotUndefined,
          () =>
            new NotFound({
              message: `No change has the id ${quote(id)}. The list action shows those of the last ${HISTORY_DAYS} days.`
            })
        ),

      list: Effect.fnUntraced(function* ({ contact_id, since, ...paging }: ChangeFilter) {
        const where = sql.and([
          ...(contact_id === undefined ? [] : [sql`number IN (${concerning(contact_id)})`]),
          ...(since === undefined ? [] : [sql`made_at >= ${since}`])
        ])
        const { limit, offset } = windowOf(paging)
        const counted = yield* first(sql<{ total: number }>`SELECT count(*) AS total FROM changes WHERE ${where}`)
        return pageOf(yield* Effect.forEach(yield* select(where, limit, offset), present), counted?.total ?? 0, paging)
      })
    }
  })
}) {}
