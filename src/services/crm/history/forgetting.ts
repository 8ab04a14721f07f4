import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import type { KeptEdit } from "../../../domain/history/edit.ts"
import { dropped, moveIn, withoutField, withoutIds, withoutVersions } from "../../../domain/history/forgetting.ts"
import { FormerDetail } from "../../../domain/records/former-detail.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { anyTable, peopleFieldsOf } from "../store/any-table.ts"
import { Journal } from "../store/journal.ts"
import { type Conditions, tableOf } from "../store/table.ts"
import { cardFinder } from "./card-texts.ts"
import { editRows } from "./edit-rows.ts"
import { History } from "./history.ts"
import { reviser } from "./revising.ts"

const STILL_STORED = "What that change added is still stored. To erase it, delete it by its id with permanent: true."

const isMove = ({ kind, action, before }: KeptEdit) =>
  kind !== "contact" && action === "update" && peopleFieldsOf(kind).some((field) => field in before)

/** Erases for good what the history holds. What is left of a change can still be undone. */
export class Forgetting extends Effect.Service<Forgetting>()("Forgetting", {
  effect: Effect.gen(function* () {
    const { sql, all, run } = yield* CrmDatabase
    const history = yield* History
    const journal = yield* Journal
    const rows = yield* editRows
    const tableNamed = yield* anyTable
    const formerDetails = yield* tableOf(FormerDetail)
    const { surroundings, removedOffshoots, revise, clear } = yield* reviser
    const cardsRepeating = yield* cardFinder

    const editsOf = (ids: Iterable<string>) =>
      Effect.map(
        inChunks(new Set(ids), (chunk) => rows.select(sql`e.record_id IN ${sql.in(chunk)}`)),
        Arr.flatten
      )

    /** Leads from each copy that merges removed, and only the history still has, to its record among these. */
    const originalsAmong = Effect.fnUntraced(function* (ids: ReadonlySet<string>) {
      const originals = new Map<string, string>()
      const copies = yield* rows.select(sql`e.action = 'purge' AND e.old_values LIKE '%"copy_of"%'`)
      // A later merge may have removed the record that an earlier one kept.
      for (const { kind, id, before } of copies.toReversed()) {
        const kept = String(before.copy_of)
        const original = ids.has(kept) ? kept : originals.get(kept)
        if (original !== undefined && !(yield* (yield* tableNamed(kind)).find(id))) originals.set(id, original)
      }
      return originals
    })

    const dropCardTexts = Effect.fnUntraced(function* (cardIds: ReadonlyArray<string>) {
      const versions = (yield* editsOf(cardIds)).filter(({ action, before }) => action === "update" && "text" in before)
      if (versions.length > 0) yield* revise(versions.map((edit) => ({ edit, rest: withoutField(edit, "text") })))
    })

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
      const listed = sql`contact_id IN ${sql.in(ids)}`
      const named = sql.or(ids.map((id) => sql`e.contact_ids LIKE ${`%${id}%`}`))
      const theirs = (yield* rows.select(
        sql`e.change IN (SELECT change FROM change_contacts WHERE ${listed}) AND ${named}`
      )).filter(({ contactIds }) => contactIds.some((id) => ids.includes(id)))
      yield* run(sql`DELETE FROM change_contacts WHERE ${listed}`)
      // A note that was first filed under someone else brings its earlier versions along.
      const movedIn = new Map(theirs.filter(isMove).map(({ id, change }) => [id, change]))
      const earlier = (yield* editsOf(movedIn.keys())).filter(({ id, change }) => change < (movedIn.get(id) ?? 0))
      const around = yield* surroundings
      return yield* revise(
        [...earlier, ...theirs].map((edit) => {
          const move = moveIn(edit, around)
          return { edit, rest: move && withoutIds(move, ids) }
        })
      )
    })

    const everyIdOf = (contactId: ContactId) =>
      Effect.map(
        all(sql<{ id: string }>`SELECT id FROM contact_aliases WHERE contact_id = ${contactId}`),
        (aliases) => [contactId, ...aliases.map(({ id }) => id)]
      )

    return {
      /** These ids, and those of the copies that merges folded into them. */
      withCopies: (ids: ReadonlyArray<string>) =>
        Effect.map(originalsAmong(new Set(ids)), (originals) => [...ids, ...originals.keys()]),

      /** All that the history has of these records. */
      records: Effect.fnUntraced(function* (ids: ReadonlyArray<string>) {
        const sources = new Set<unknown>(ids)
        const offshoots = (yield* removedOffshoots).filter(({ before }) => sources.has(before.source_id))
        yield* revise((yield* editsOf([...ids, ...offshoots.map(({ id }) => id)])).map(dropped))
      }),

      /** The earlier texts of the synced cards that had a record's words. */
      cardsOf: (kind: string, contactIds: ReadonlyArray<string>) =>
        Effect.flatMap(cardsRepeating([{ kind, contactIds }]), dropCardTexts),

      /** That other records were given a tag or a type, or lost it. */
      usesOf: Effect.fnUntraced(function* (id: string) {
        const pattern = `%${JSON.stringify(id)}%`
        const uses = yield* rows.select(
          sql`e.action = 'update' AND (e.old_values LIKE ${pattern} OR e.new_values LIKE ${pattern})`
        )
        yield* revise(uses.map((edit) => ({ edit, rest: withoutIds(edit, [id]) })))
      }),

      /** Every earlier version of what a change touched, and the former details that it kept. */
      change: Effect.fnUntraced(function* (id: string) {
        const { number } = yield* history.get(id)
        const ownIds = sql`SELECT record_id FROM change_edits WHERE change = ${number}`
        const erased = yield* dropFormerDetails([sql`r.id IN (${ownIds} AND kind = ${FormerDetail.name})`])
        const around = yield* surroundings
        const alike = yield* rows.select(sql`(e.record_id IN (${ownIds}) OR e.kind = 'contact_alias')`)
        const own = alike.filter(({ change }) => change === number)
        const originals = yield* originalsAmong(new Set(own.map((edit) => edit.id)))
        const edits = [...alike, ...(yield* editsOf(originals.keys()))]
        const cards = yield* cardsRepeating(own.filter(({ kind, before }) => kind === "card" || "name" in before))
        const forgotten = yield* revise(withoutVersions(own, edits, originals, around))
        yield* dropCardTexts(cards)
        const hasAdded = own.some(({ kind, action }) => action === "create" && kind !== FormerDetail.name)
        return {
          ...outcome(forgotten, erased),
          warning: hasAdded && !around.merges.has(number) ? STILL_STORED : undefined
        }
      }),

      contact: Effect.fnUntraced(function* (contactId: ContactId) {
        const erased = yield* dropFormerDetails([sql`r.contact_id = ${contactId}`])
        const contactIds = yield* everyIdOf(contactId)
        const cards = yield* cardsRepeating([{ kind: "contact", contactIds }])
        const forgotten = yield* forgetPeople(contactIds)
        yield* dropCardTexts(cards)
        return outcome(forgotten, erased)
      }),

      everything: Effect.gen(function* () {
        const erased = yield* dropFormerDetails([])
        const { total } = yield* history.list({ per_page: 1 })
        yield* clear
        return outcome(total, erased)
      })
    }
  })
}) {}
