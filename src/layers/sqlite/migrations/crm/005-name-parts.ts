import * as Effect from "effect/Effect"
import { affixIn } from "../../../../domain/identity/titles.ts"
import type { Migration } from "../../open-database.ts"

/** Earlier imports kept these in custom fields, which stay. Of several, the oldest counts. */
export const nameParts: Migration = Effect.fnUntraced(function* ({ script, sql, all, run }) {
  yield* script(`
    ALTER TABLE contacts ADD COLUMN name_prefix TEXT;
    ALTER TABLE contacts ADD COLUMN name_suffix TEXT;`)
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
})
