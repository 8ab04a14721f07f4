import * as Effect from "effect/Effect"
import { nameKey } from "../../../domain/identity/naming.ts"
import { CrmDatabase } from "../../database.ts"

/** The full names of the people who have a name, a nickname or an email address that begins with `start`. */
export const namesStartingWith = Effect.fnUntraced(function* (start: string, most: number) {
  const { sql, all, read } = yield* CrmDatabase
  const key = nameKey(start)
  const rows = yield* read(
    all(sql<{ name: string }>`
      SELECT DISTINCT c.name FROM contact_keys k JOIN contacts c ON c.id = k.contact_id
      WHERE k.key >= ${key} AND k.key < ${`${key}\u{10ffff}`} AND c.deleted_at IS NULL LIMIT ${most}`)
  )
  return rows.map(({ name }) => name)
})
