import type { Fragment } from "@effect/sql/Statement"
import * as Effect from "effect/Effect"
import { Conflict, type Forbidden, NotFound } from "../../../domain/errors.ts"
import { inEffect, type KeptChange, type KeptEdit, keyOfRecord, type Ties } from "../../../domain/history/edit.ts"
import { telling } from "../../../domain/history/telling.ts"
import { planUndoing } from "../../../domain/history/undoing.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { Import } from "../../../domain/records/import.ts"
import { nounOf } from "../../../domain/schema/kind.ts"
import { giveWayInTime, inChunks, inTurns } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { anyTable, outlineNamed } from "../store/any-table.ts"
import { Transactions } from "../store/transactions.ts"
import { Author } from "./author.ts"
import { editRows } from "./edit-rows.ts"
import { History } from "./history.ts"
import { Recorder } from "./recorder.ts"
import { reverser } from "./reversal.ts"
import { undoRuleFor } from "./rules.ts"

const tiesOf = (kind: string): Ties => ({
  linkField: outlineNamed(kind)?.link?.field,
  dependents: undoRuleFor(kind).dependents
})

/** An alias would still lead to a contact in the trash, so it does not count as hidden with them. */
const ownerCountOf = (kind: string) => {
  const fields = outlineNamed(kind)?.contactFields ?? []
  return fields.includes("contact_id") && kind !== ContactAlias.name ? fields.length : 0
}

/** Decides whether the caller may take back these edits. */
type Permit = (deeds: ReadonlyArray<KeptEdit>) => Effect.Effect<void, Forbidden>

/** Takes changes back. Each undoing is a change itself, so undoing that is redo. */
export class Undo extends Effect.Service<Undo>()("Undo", {
  effect: Effect.gen(function* () {
    const { sql, all, run } = yield* CrmDatabase
    const history = yield* History
    const recorder = yield* Recorder
    const { settle } = yield* Transactions
    const rows = yield* editRows
    const tableNamed = yield* anyTable
    const reverse = yield* reverser

    const ownCard = Effect.flatMap(tableNamed(Contact.name), ({ select }) =>
      Effect.map(select({ where: ["r.is_me = 1"] }), ([me]) => me)
    )

    const refuse = Effect.fnUntraced(function* (edits: ReadonlyArray<KeptEdit>, problem: string, which: Fragment) {
      const later = yield* history.latest(which)
      const imported = edits.findLast(({ kind, action }) => kind === Import.name && action === "create")
      const otherwise = imported
        ? `send data_import the undo ${imported.id}, which leaves later edits alone`
        : "set the value directly"
      const culprit =
        later &&
        ` That was the change ${later.id}, from ${later.source}: ${yield* history.summaryOf(later)} Undo that one first, or ${otherwise}.`
      return yield* new Conflict({ message: `Nothing was undone: ${problem}.${culprit ?? ""}` })
    })

    /** The later changes that edited a record, or gave it to another as a tag or a type. */
    const touching = (id: string, { number }: KeptChange) => sql`is_undone = 0 AND number IN (
      SELECT change FROM change_edits WHERE change > ${number} AND (record_id = ${id} OR new_values LIKE ${`%${id}%`}))`

    const circumstancesOf = Effect.fnUntraced(function* ({ number }: KeptChange, edits: ReadonlyArray<KeptEdit>) {
      const standing = inEffect(
        yield* all(
          sql<
            Pick<KeptChange, "number" | "undoes">
          >`SELECT number, undoes FROM changes WHERE number > ${number} ORDER BY number DESC`
        )
      )
      const since = (where: Fragment, isWanted: (edit: KeptEdit) => boolean) =>
        standing.size === 0
          ? Effect.succeed([])
          : rows.select(
              sql`e.change > ${number} AND e.is_upkeep = 0 AND ${where}`,
              (edit) => standing.has(edit.change) && isWanted(edit)
            )
      const about = (id: string) =>
        since(sql`e.change IN (SELECT change FROM change_contacts WHERE contact_id = ${id})`, ({ contactIds }) =>
          contactIds.includes(id)
        )

      const ownIds = new Set<string>()
      if (standing.size > 0)
        yield* inChunks(edits, (some) => Effect.sync(() => some.forEach(({ id }) => ownIds.add(id))))
      const later = yield* since(sql`TRUE`, ({ kind, id }) => kind === ContactAlias.name || ownIds.has(id))
      const touched = new Set(later.map(keyOfRecord))
      const staying = new Set<string>()
      const me = yield* ownCard
      for (const edit of edits) {
        yield* giveWayInTime
        const isContact = edit.kind === Contact.name
        if (isContact && edit.action === "revive") {
          // Merging them again would have to merge what they have gained since, which is a merge of its own.
          later.push(...(yield* about(edit.id)).map((gain) => ({ ...gain, kind: edit.kind, id: edit.id })))
        } else if (edit.action === "create" && undoRuleFor(edit.kind).isShared?.({ is_me: edit.id === me?.id })) {
          if (touched.has(keyOfRecord(edit)) || (isContact && (yield* about(edit.id)).length > 0))
            staying.add(keyOfRecord(edit))
        } else if (edit.action === "update" && undoRuleFor(edit.kind).isMadeEmpty && touched.has(keyOfRecord(edit))) {
          staying.add(keyOfRecord(edit))
        }
      }
      return { later, staying, tiesOf, ownerCountOf }
    })

    const takeBack = Effect.fnUntraced(function* (change: KeptChange, onObstacle: "refuse" | "pass") {
      const edits = yield* rows.select(sql`e.change = ${change.number}`)
      const { steps, obstacles } = yield* inTurns(planUndoing(edits, yield* circumstancesOf(change, edits)))
      const obstacle = obstacles.toSorted((a, b) => b.later.change - a.later.change)[0]
      if (obstacle && onObstacle === "refuse") {
        const problem = `a later change touched the same ${nounOf(obstacle.edit.kind)}`
        return yield* refuse(edits, problem, sql`number = ${obstacle.later.change}`)
      }
      const undoing = yield* recorder.begin({ undoes: change.number })
      yield* Effect.catchTag(reverse(steps, onObstacle), "Blocked", ({ problem, culprit }) =>
        refuse(edits, problem, touching(culprit, change))
      )
      for (const [index, { number }] of [change, ...(yield* history.undoneBy(change))].entries())
        yield* run(sql`UPDATE changes SET is_undone = ${1 - (index % 2)} WHERE number = ${number}`)
      return { undoing, edits, obstacles }
    })

    /** What the user asked for in a change, or in the one that it undoes or redoes. */
    const deedsOf = Effect.fnUntraced(function* (change: KeptChange) {
      const { number } = (yield* history.undoneBy(change)).at(-1) ?? change
      const own = sql`e.change = ${number} AND e.is_upkeep = 0`
      const imports = yield* rows.first(sql`${own} AND e.kind = ${Import.name}`, 1)
      if (imports.length > 0) return imports
      // Any call that names the user makes their card.
      const me = yield* ownCard
      const edits = (yield* rows.select(own)).filter(({ id, action }) => id !== me?.id || action !== "create")
      return telling(edits, () => undefined)
    })

    const ownLatest = Effect.fnUntraced(function* (before = Number.MAX_SAFE_INTEGER) {
      const { id } = yield* Author
      return yield* history.latest(sql`author_id = ${id} AND is_undone = 0 AND undoes IS NULL AND number < ${before}`)
    })

    return {
      /** With no id, the calling app's latest change that is neither undone nor an undoing. */
      undo: Effect.fnUntraced(function* (id: string | undefined, permit?: Permit) {
        const change = id === undefined ? yield* ownLatest() : yield* history.get(id)
        if (change === undefined)
          return yield* new NotFound({
            message:
              "This app has made no change that is left to undo. The list action shows other apps' changes, to undo by id."
          })
        if (change.erased_kind !== null) {
          const earlier = id === undefined ? yield* ownLatest(change.number) : undefined
          const remedy =
            earlier && ` To undo the change before it, send the id ${earlier.id}: ${yield* history.summaryOf(earlier)}`
          return yield* new Conflict({
            message: `The change ${change.id} erased something for good, which cannot be undone.${remedy ?? ""}`
          })
        }
        if (change.is_undone === 1) {
          const undoing = yield* history.latest(sql`undoes = ${change.number}`)
          return yield* new Conflict({
            message: `The change ${change.id} is undone already.${undoing ? ` To redo it, undo the change ${undoing.id}.` : ""}`
          })
        }
        if (permit) yield* permit(yield* deedsOf(change))
        const shown = yield* history.present(change)
        const { undoing, edits } = yield* takeBack(change, "refuse")
        yield* settle
        const added = edits.every(({ action }) => action === "create") ? edits[0] : undefined
        if (added && undoing.editCount === 0)
          return yield* refuse(edits, "what it added has been used or removed since", touching(added.id, change))
        return { ...shown, is_undone: true }
      }),

      /** Takes back the change that created a record, except for what was edited since. Gives nothing if it is not known. */
      undoCreationOf: Effect.fnUntraced(function* (kind: string, id: string) {
        const change = yield* history.latest(sql`number IN (
          SELECT change FROM change_edits WHERE record_id = ${id} AND kind = ${kind} AND action = 'create')`)
        return change && (yield* takeBack(change, "pass"))
      })
    }
  })
}) {}
