import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Struct from "effect/Struct"
import { type Cells, type KeptEdit, keyOfRecord } from "../../../domain/history/edit.ts"
import { FormerDetail } from "../../../domain/records/former-detail.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { recordTitle } from "../../../domain/records/titles.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { foldedWords } from "../../../domain/text.ts"
import { inChunks } from "../../chunks.ts"
import { Copies } from "../../copies.ts"
import { CrmDatabase } from "../../database.ts"
import { Journal } from "../store/journal.ts"
import { type Conditions, tableOf } from "../store/table.ts"
import { editRows } from "./edit-rows.ts"
import { History } from "./history.ts"

const textsIn = ({ before }: KeptEdit) =>
  ["title", "description", "first_name", "last_name"].map((field) => before[field]).filter(Predicate.isString)

/** Only the end of a number counts, since one may be national and the other international. */
const twinKeyOf = (record: Cells) =>
  foldedWords(recordTitle(record) ?? "")
    .join("")
    .replace(/^\d+(?=\d{7}$)/, "")

/** Erases for good what the history holds. What is left of a change can still be undone. */
export class Forgetting extends Effect.Service<Forgetting>()("Forgetting", {
  effect: Effect.gen(function* () {
    const { sql, all, run, scrub } = yield* CrmDatabase
    const history = yield* History
    const journal = yield* Journal
    const rows = yield* editRows
    const formerDetails = yield* tableOf(FormerDetail)
    const notifications = yield* tableOf(Notification)

    const leaveNoCopy = Effect.zipRight(
      scrub,
      Effect.flatMap(Copies, ({ drop }) => drop)
    )

    /** A notification that was read keeps the words that its reminder or its contact had then. */
    const dropEchoes = Effect.fnUntraced(function* (edits: ReadonlyArray<KeptEdit>) {
      const earlier = Arr.groupBy(
        edits.filter((edit) => textsIn(edit).length > 0),
        ({ id }) => id
      )
      yield* inChunks(Object.keys(earlier), (ids) =>
        Effect.flatMap(notifications.select({ where: [sql`r.source_id IN ${sql.in(ids)}`] }), (raised) =>
          notifications.purge(
            raised.filter(({ source_id = "", title, body = "" }) =>
              earlier[source_id]?.flatMap(textsIn).some((text) => title.includes(text) || body.includes(text))
            )
          )
        )
      )
    })

    /** Removes edits, puts `remains` in the place of some, and drops the changes that have nothing left. */
    const drop = Effect.fnUntraced(function* (edits: ReadonlyArray<KeptEdit>, remains: ReadonlyArray<KeptEdit> = []) {
      yield* journal.by("mob", dropEchoes(edits))
      yield* rows.remove(edits)
      yield* rows.insert(remains)
      const changes = new Set(edits.map(({ change }) => change))
      yield* inChunks(changes, (numbers) =>
        Effect.gen(function* () {
          const emptied = yield* all(sql<{ number: number }>`
            DELETE FROM changes WHERE number IN ${sql.in(numbers)}
              AND NOT EXISTS (SELECT 1 FROM change_edits WHERE change = number AND is_upkeep = 0) RETURNING number`)
          if (emptied.length === 0) return
          const gone = sql.in(emptied.map(({ number }) => number))
          yield* run(sql`DELETE FROM change_edits WHERE change IN ${gone}`)
          yield* run(sql`DELETE FROM change_contacts WHERE change IN ${gone}`)
        })
      )
      yield* leaveNoCopy
      return changes.size
    })

    const editsOf = (ids: Iterable<string>) =>
      Effect.map(
        inChunks(new Set(ids), (chunk) => rows.select(sql`e.record_id IN ${sql.in(chunk)}`)),
        Arr.flatten
      )

    const dropFormerDetails = Effect.fnUntraced(function* (where: Conditions) {
      const details = yield* formerDetails.select({ where })
      yield* journal.by("mob", formerDetails.purge(details))
      return details.length
    })

    const outcome = (changes_forgotten: number, former_details_erased: number) => ({
      success: true,
      changes_forgotten,
      former_details_erased
    })

    const forgetPeople = Effect.fnUntraced(function* (ids: ReadonlyArray<string>) {
      const theirs = sql`contact_id IN ${sql.in(ids)}`
      const inTheirChanges = yield* rows.select(sql`e.change IN (SELECT change FROM change_contacts WHERE ${theirs})`)
      yield* run(sql`DELETE FROM change_contacts WHERE ${theirs}`)
      return yield* drop(inTheirChanges.filter(({ contactIds }) => contactIds.some((id) => ids.includes(id))))
    })

    const everyIdOf = (contactId: ContactId) =>
      Effect.map(
        all(sql<{ id: string }>`SELECT id FROM contact_aliases WHERE contact_id = ${contactId}`),
        (aliases) => [contactId, ...aliases.map(({ id }) => id)]
      )

    return {
      /** All that the history has of these records. */
      records: (ids: Iterable<string>) => Effect.flatMap(editsOf(ids), drop),

      /** The copies of a record that merges folded into it. */
      twinsOf: Effect.fnUntraced(function* (kind: string, record: Cells) {
        const theirs = sql`SELECT change FROM change_contacts WHERE contact_id = ${record.contact_id ?? null}`
        const purged = yield* rows.select(sql`e.change IN (${theirs}) AND e.kind = ${kind} AND e.action = 'purge'`)
        const twins = purged.filter(({ before }) => twinKeyOf(before) === twinKeyOf(record))
        yield* drop(yield* editsOf(twins.map(({ id }) => id)))
      }),

      /** Every earlier version of what a change touched, and the former details that it kept. */
      change: Effect.fnUntraced(function* (id: string) {
        const { number } = yield* history.get(id)
        const own = yield* rows.select(sql`e.change = ${number}`)
        const erased = yield* dropFormerDetails([
          sql`r.id IN (SELECT record_id FROM change_edits WHERE change = ${number} AND kind = ${FormerDetail.name})`
        ])
        const ownByRecord = Arr.groupBy(own, keyOfRecord)
        const affected: Array<KeptEdit> = []
        const remains: Array<KeptEdit> = []
        for (const edit of yield* editsOf(own.map((edit) => edit.id))) {
          const touches = ownByRecord[keyOfRecord(edit)] ?? []
          const isWhole = touches.some(({ action }) => action !== "update")
          const fields = Object.keys(edit.before).filter((field) => touches.some(({ before }) => field in before))
          // A purged record's last version is none of the earlier ones, and undoing needs all of it.
          if (!isWhole && (fields.length === 0 || edit.action !== "update")) continue
          affected.push(edit)
          const rest = {
            ...edit,
            before: Struct.omit(edit.before, ...fields),
            after: Struct.omit(edit.after, ...fields)
          }
          if (!isWhole && !Record.isEmptyRecord(rest.before)) remains.push(rest)
        }
        return outcome(yield* drop(affected, remains), erased)
      }),

      contact: Effect.fnUntraced(function* (contactId: ContactId) {
        const erased = yield* dropFormerDetails([sql`r.contact_id = ${contactId}`])
        return outcome(yield* forgetPeople(yield* everyIdOf(contactId)), erased)
      }),

      everything: Effect.gen(function* () {
        const erased = yield* dropFormerDetails([])
        yield* journal.by(
          "mob",
          dropEchoes(yield* rows.select(sql`e.kind IN ('contact', 'reminder') AND e.action = 'update'`))
        )
        const { total } = yield* history.list({ per_page: 1 })
        for (const table of ["change_contacts", "change_edits", "changes"]) yield* run(sql`DELETE FROM ${sql(table)}`)
        yield* leaveNoCopy
        return outcome(total, erased)
      })
    }
  })
}) {}
