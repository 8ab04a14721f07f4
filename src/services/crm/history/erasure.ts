import * as Effect from "effect/Effect"
import { Conflict, NotFound, quote } from "../../../domain/errors.ts"
import { idsIn } from "../../../domain/history/edit.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { FormerDetail } from "../../../domain/records/former-detail.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { SyncedCard } from "../../../domain/records/synced-card.ts"
import { recordTitle } from "../../../domain/records/titles.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { nounOf } from "../../../domain/schema/kind.ts"
import { inChunks } from "../../chunks.ts"
import { currentInstant } from "../../clock.ts"
import { CrmDatabase } from "../../database.ts"
import { type AnyRecord, anyTable, type AnyTable, referencesTo } from "../store/any-table.ts"
import { Journal } from "../store/journal.ts"
import { contactRepointer } from "../store/references.ts"
import { Transactions } from "../store/transactions.ts"
import { Forgetting } from "./forgetting.ts"
import { Recorder } from "./recorder.ts"
import { undoRuleFor } from "./rules.ts"

/** Permanent deletion. It leaves nothing in the records, the history, the index or the files. */
export class Erasure extends Effect.Service<Erasure>()("Erasure", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const journal = yield* Journal
    const recorder = yield* Recorder
    const forgetting = yield* Forgetting
    const { settle } = yield* Transactions
    const tableNamed = yield* anyTable
    const repoint = yield* contactRepointer

    /** The history keeps only that something of this kind was erased, so that "undo that" does not reach past it. */
    const erasing = Effect.fnUntraced(function* (
      kind: string,
      purge: Effect.Effect<void>,
      copies: ReadonlyArray<string> = []
    ) {
      yield* journal.by("mob", purge)
      yield* forgetting.records([...copies, ...(yield* journal.purgedIds)])
      yield* recorder.begin({ erased_kind: kind })
    })

    const unlink = Effect.fnUntraced(function* (kind: string, id: string) {
      for (const { field, ...reference } of referencesTo(kind)) {
        const { select, mentions, save } = yield* tableNamed(reference.kind)
        const without = (value: unknown) => (Array.isArray(value) ? value.filter((other) => other !== id) : undefined)
        yield* inChunks(
          yield* select({ where: [mentions(field, id)] }),
          Effect.forEach((record) => save(record, { [field]: without(record[field]) }))
        )
      }
    })

    /** Notifications, former details and a tag's card repeat the words of their source. */
    const purgeOffshoots = Effect.fnUntraced(function* (ids: ReadonlyArray<string>) {
      for (const { name } of [Notification, FormerDetail]) {
        const { select, purge } = yield* tableNamed(name)
        yield* purge(yield* select({ where: [sql`r.source_id IN ${sql.in(ids)}`] }))
      }
      const cards = yield* tableNamed(SyncedCard.name)
      yield* cards.purge(yield* cards.select({ where: [sql`r.tag_id IN ${sql.in(ids)}`] }))
    })

    /** Upkeep makes a birthday's reminder anew. The user asked for none, so the blank one goes to the trash. */
    const trashSuccessor = Effect.fnUntraced(function* (table: AnyTable, record: AnyRecord) {
      const place = undoRuleFor(table.kind.name).unique?.(record)
      if (place === undefined) return
      yield* settle
      const successor = yield* table.rivalAt(record.id, place)
      if (successor) yield* table.save(successor, { deleted_at: yield* currentInstant })
    })

    return {
      /** Erases a record, in the trash or not, and gives it as it was. */
      record: Effect.fnUntraced(function* (kind: string, id: string) {
        const table = yield* tableNamed(kind)
        const record = yield* table.find(id)
        if (record === undefined)
          return yield* new NotFound({
            message: `No ${nounOf(kind)} has the id ${quote(id)}. permanent takes only a real id, from a list, a search or contact_get.`
          })
        const sides = yield* table.findAll([id, ...idsIn(record.inverse_id)])
        const ids = yield* forgetting.withCopies(sides.map((side) => side.id))
        if (referencesTo(kind).length > 0) yield* forgetting.usesOf(id)
        yield* forgetting.cardsOf(kind, idsIn(record.contact_id))
        const purge = Effect.all([unlink(kind, id), purgeOffshoots(ids), table.purge(sides)], { discard: true })
        yield* erasing(kind, purge, ids)
        yield* trashSuccessor(table, record)
        return record
      }),

      /** Erases a contact who is in the trash, with all that was only theirs. */
      contact: Effect.fnUntraced(function* (id: ContactId) {
        const contacts = yield* tableNamed(Contact.name)
        const found = yield* contacts.findAll([id])
        const living = found.find(({ deleted_at }) => deleted_at === undefined)
        if (living)
          return yield* new Conflict({
            message: `permanent works only on a contact already deleted, and ${recordTitle(living)} is not. Delete them without it first.`
          })
        yield* forgetting.contact(id)
        yield* erasing(Contact.name, Effect.zipRight(repoint(id), contacts.purge(found)))
      })
    }
  })
}) {}
