import * as Effect from "effect/Effect"
import * as Num from "effect/Number"
import { NotFound, quote } from "../../../domain/errors.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { Import } from "../../../domain/records/import.ts"
import { inChunks } from "../../chunks.ts"
import { currentInstant } from "../../clock.ts"
import { CrmDatabase } from "../../database.ts"
import { Undo } from "../history/undo.ts"
import { tableOf } from "../store/table.ts"
import { importHistory } from "./history.ts"

/** Takes an import back, leaving alone whatever has been edited since. */
export const importUndoer = Effect.gen(function* () {
  const { sql } = yield* CrmDatabase
  const history = yield* importHistory
  const { undoCreationOf } = yield* Undo
  const imports = yield* tableOf(Import)
  const contacts = yield* tableOf(Contact)

  return Effect.fnUntraced(function* (import_id: string) {
    const found = yield* imports.find(import_id)
    if (found === undefined) {
      return yield* new NotFound({
        message: `undo ${quote(import_id)} is no import. Send the import_id from an import's report.`
      })
    }
    // Undoing again would take back the contacts that have been restored since.
    if (found.deleted_at !== undefined) return { success: true, import_id, moved_to_trash: 0 }

    const imported = yield* history.contactIdsOf(import_id)
    const stillHere = (ids: ReadonlyArray<string>) => ["r.deleted_at IS NULL", sql`r.id IN ${sql.in(ids)}`]
    const countStillHere = Effect.map(
      inChunks(imported, (ids) => contacts.count(stillHere(ids))),
      Num.sumAll
    )
    const before = yield* countStillHere
    const undone = yield* undoCreationOf(Import.name, import_id)

    // Where the history no longer knows, its contacts still go: but not the user, nor anyone who holds a merged contact.
    const isOnlyImported = sql`r.is_me = 0 AND NOT EXISTS (
      SELECT 1 FROM contact_aliases a WHERE a.contact_id = r.id AND a.created_at >= ${found.created_at})`
    const deleted_at = yield* currentInstant
    const trash = Effect.forEach((contact: Contact) => contacts.save(contact, { deleted_at }), { discard: true })
    yield* inChunks(imported, (ids) =>
      Effect.flatMap(contacts.select({ where: [...stillHere(ids), isOnlyImported] }), trash)
    )
    if (undone === undefined) yield* imports.save(found, { deleted_at })

    const kept = yield* countStillHere
    return { success: true, import_id, moved_to_trash: before - kept, contacts_kept: kept || undefined }
  })
})
