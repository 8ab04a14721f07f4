import * as Effect from "effect/Effect"
import { Conflict } from "../../../domain/errors.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { contactRepointer } from "../store/references.ts"
import { storeOf } from "../store/store.ts"

/** Deleting a contact marks only the contact. Their records are hidden by that mark, so restoring brings all back. */
export class Trash extends Effect.Service<Trash>()("Trash", {
  effect: Effect.gen(function* () {
    const contacts = yield* storeOf(Contact)
    const repoint = yield* contactRepointer
    return {
      remove: (id: ContactId) => contacts.remove(id),
      restore: (id: ContactId) => Effect.asVoid(contacts.restore(id)),
      purge: Effect.fnUntraced(function* (id: ContactId) {
        const contact = yield* contacts.getAny(id)
        if (contact.deleted_at === undefined) {
          return yield* new Conflict({
            message: `permanent works only on a contact already deleted, and ${nameOf(contact)} is not. Delete them without it first.`
          })
        }
        yield* repoint(id)
        yield* contacts.table.purge([contact])
      })
    }
  })
}) {}
