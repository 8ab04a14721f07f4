import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { nameKeysOf } from "../../../domain/identity/naming.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"
import { contactChore } from "./chore.ts"

/** The index in which a contact is found by a name or an email address. */
export const nameKeys = Effect.gen(function* () {
  const { sql, all, run } = yield* CrmDatabase
  const contacts = yield* tableOf(Contact)
  const aliases = yield* tableOf(ContactAlias)
  return yield* contactChore(
    [Contact, ContactAlias, ContactMethod],
    Effect.fnUntraced(function* (ids) {
      const emails = yield* all(sql<{ contact_id: string; value: string }>`
        SELECT contact_id, value FROM contact_methods
        WHERE contact_id IN ${sql.in(ids)} AND type = 'email' AND deleted_at IS NULL`)
      const emailsOf = Arr.groupBy(emails, (email) => email.contact_id)
      const merged = yield* aliases.select({ where: [sql`r.contact_id IN ${sql.in(ids)}`] })
      const formerNamesOf = Arr.groupBy(merged, (alias): string => alias.contact_id)
      const keys = (yield* contacts.findAll(ids)).flatMap((contact) =>
        [
          ...nameKeysOf(
            [contact, ...(formerNamesOf[contact.id] ?? [])],
            emailsOf[contact.id]?.map(({ value }) => value) ?? []
          )
        ].map(([key, rank]) => ({
          key,
          contact_id: contact.id,
          rank
        }))
      )
      yield* run(sql`DELETE FROM contact_keys WHERE contact_id IN ${sql.in(ids)}`)
      yield* inChunks(keys, (rows) => run(sql`INSERT INTO contact_keys ${sql.insert(rows)}`))
    })
  )
})
