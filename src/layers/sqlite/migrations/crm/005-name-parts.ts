import * as Effect from "effect/Effect"
import { familyFirstName } from "../../../../domain/identity/name-order.ts"
import { affixIn } from "../../../../domain/identity/titles.ts"
import type { Migration } from "../../open-database.ts"

export const nameParts: Migration = Effect.fnUntraced(function* ({ script, sql, all, run }) {
  yield* script(`
    ALTER TABLE contacts ADD COLUMN name_prefix TEXT;
    ALTER TABLE contacts ADD COLUMN name_suffix TEXT;`)

  // Earlier imports kept these in custom fields, which stay. Of several, the oldest counts.
  const fields = yield* all(sql<{ contact_id: string; field_name: string; field_value: string }>`
    SELECT contact_id, field_name, field_value FROM custom_fields
    WHERE deleted_at IS NULL AND length(field_name) <= 20 AND length(field_value) <= 500
    ORDER BY created_at, id`)
  for (const { contact_id, field_name, field_value } of fields) {
    const column = affixIn(field_name, field_value)
    if (column === undefined) continue
    yield* run(sql`
      UPDATE contacts SET ${sql(column)} = ${field_value.trim()} WHERE id = ${contact_id} AND ${sql(column)} IS NULL`)
  }

  // The stored name had the given name first in every script.
  const people = yield* all(sql<{ id: string; first_name: string; middle_name: string; last_name: string }>`
    SELECT id, first_name, coalesce(middle_name, '') AS middle_name, last_name FROM contacts WHERE last_name IS NOT NULL`)
  for (const person of people) {
    const name = familyFirstName(person)
    if (name !== undefined) yield* run(sql`UPDATE contacts SET name = ${name} WHERE id = ${person.id}`)
  }
})
