import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"

export interface Person {
  readonly id: ContactId
  readonly name: string
}

/** Names the contacts that records refer to, in one statement. The deleted are left out. */
export const peopleLookup = Effect.map(CrmDatabase, ({ sql, all }) =>
  Effect.fnUntraced(function* (everyone: Iterable<ContactId>) {
    const chunks = yield* inChunks(new Set(everyone), (ids) =>
      all(sql<Person>`SELECT id, name FROM contacts WHERE id IN ${sql.in(ids)} AND deleted_at IS NULL`)
    )
    const people = new Map(chunks.flat().map((person) => [person.id, person]))
    return (ids: ReadonlyArray<ContactId> = []): Array<Person> => ids.flatMap((id) => people.get(id) ?? [])
  })
)

/** The caller cannot see deleted contacts, so leaving them out of a new list is no wish to remove them. */
export const keepingDeleted = Effect.fnUntraced(function* (
  lookUp: Effect.Effect.Success<typeof peopleLookup>,
  before: ReadonlyArray<ContactId> = [],
  wanted?: ReadonlyArray<ContactId>
) {
  const visible = (yield* lookUp(before))(before).map(({ id }) => id)
  return wanted?.concat(before.filter((id) => !visible.includes(id)))
})
