import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { NotFound, quote } from "../../../domain/errors.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { Tag, type TagId } from "../../../domain/records/tag.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { type ListOptions, paginate } from "../../../domain/schema/paging.ts"
import { uniqueKey } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { namedStoreOf } from "../store/named.ts"
import { storeOf } from "../store/store.ts"
import { totalsIn } from "../store/totals.ts"

interface TagRow {
  readonly id: TagId
  readonly name: string
  readonly color: string | null
  readonly deleted_at: string | null
  readonly contact_count: number
}

export class Tags extends Effect.Service<Tags>()("Tags", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const { kept } = totalsIn(yield* CrmDatabase)
    const tags = yield* namedStoreOf(Tag)
    const contacts = yield* storeOf(Contact)

    /** The tag of this name, made if it is new. */
    const ensure = (name: string, color?: string) =>
      Effect.flatMap(tags.findByName(name), (found) => {
        if (!found) return tags.create({ name, color })
        return color === undefined ? Effect.succeed(found) : tags.save(found, { color })
      })

    const namesOnEach = Effect.fnUntraced(function* (ids: ReadonlyArray<ContactId>) {
      const rows = yield* all(sql<{ contact_id: string; name: string }>`
        SELECT l.contact_id, t.name FROM contact_tags l JOIN tags t ON t.id = l.tag_id
        WHERE l.contact_id IN ${sql.in(ids)} AND t.deleted_at IS NULL ORDER BY l.position`)
      const byContact = Arr.groupBy(rows, ({ contact_id }) => contact_id)
      return (id: ContactId) => byContact[id]?.map(({ name }) => name) ?? []
    })

    const namesOn = ({ id, tag_ids }: Contact) =>
      tag_ids.length === 0 ? Effect.succeed([]) : Effect.map(namesOnEach([id]), (namesFor) => namesFor(id))

    const retag = Effect.fnUntraced(function* (
      contactId: ContactId,
      change: (ids: ReadonlyArray<TagId>) => Array<TagId>
    ) {
      const before = yield* contacts.get(contactId)
      const contact = yield* contacts.save(before, { tag_ids: change(before.tag_ids) })
      return { contact_id: contact.id, contact_name: nameOf(contact), tags: yield* namesOn(contact) }
    })

    return {
      get: tags.get,
      create: tags.create,
      update: tags.update,
      remove: tags.remove,
      restore: tags.restore,
      ensure,
      namesOn,
      namesOnEach,

      /** The condition that the contact in `column` has any of these tags. */
      onContact: (column: string, names: ReadonlyArray<string>) => sql`${sql.literal(column)} IN (
        SELECT l.contact_id FROM tags t JOIN contact_tags l ON l.tag_id = t.id
        WHERE t.name_key IN ${sql.in(names.map(uniqueKey))} AND t.deleted_at IS NULL)`,

      list: Effect.fnUntraced(function* (options: ListOptions) {
        const rows = yield* all(sql<TagRow>`
          SELECT t.id, t.name, t.color, t.deleted_at, ${kept("tag", sql`t.id`)} AS contact_count
          FROM tags t WHERE ${sql.and(options.include_deleted ? [] : ["t.deleted_at IS NULL"])}
          ORDER BY contact_count DESC, t.name_key, t.id`)
        return paginate(rows, options)
      }),

      tagContact: Effect.fnUntraced(function* (contactId: ContactId, name: string, color?: string) {
        const tag = yield* ensure(name, color)
        return { id: tag.id, name: tag.name, ...(yield* retag(contactId, (ids) => [...ids, tag.id])) }
      }),

      untagContact: Effect.fnUntraced(function* (contactId: ContactId, name: string) {
        const tag = yield* tags.findByName(name)
        if (!tag)
          return yield* new NotFound({ message: `name ${quote(name)} is not a tag. The list action shows them.` })
        return { success: true, id: tag.id, ...(yield* retag(contactId, (ids) => ids.filter((id) => id !== tag.id))) }
      })
    }
  })
}) {}
