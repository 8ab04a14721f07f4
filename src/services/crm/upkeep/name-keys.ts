import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { NAME_PARTS } from "../../../domain/identity/names.ts"
import { nameKeysOf } from "../../../domain/identity/naming.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"
import { contactChore } from "./chore.ts"

type NamesRow = { readonly id: string } & Readonly<Record<(typeof NAME_PARTS)[number], string | null>>

/** The index in which a contact is found by a name or an email address. */
export const nameKeys = Effect.gen(function* () {
  const { sql, all, run } = yield* CrmDatabase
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
      const contacts = yield* all(
        sql<NamesRow>`SELECT id, ${sql.csv(NAME_PARTS)} FROM contacts WHERE id IN ${sql.in(ids)}`
      )
      const keys = []
      for (const row of contacts) {
        const everyName = [Record.map(row, (cell) => cell ?? undefined), ...(formerNamesOf[row.id] ?? [])]
        for (const [key, rank] of nameKeysOf(everyName, emailsOf[row.id]?.map(({ value }) => value) ?? []))
          keys.push({ key, contact_id: row.id, rank })
      }
      yield* run(sql`DELETE FROM contact_keys WHERE contact_id IN ${sql.in(ids)}`)
      yield* inChunks(keys, (rows) => run(sql`INSERT INTO contact_keys ${sql.insert(rows)}`))
    })
  )
})
