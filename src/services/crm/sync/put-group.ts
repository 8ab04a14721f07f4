/** Writes a group's card to its tag and to the contacts who have that. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { bareUid, SyncedCard } from "../../../domain/records/synced-card.ts"
import { Tag, type TagId } from "../../../domain/records/tag.ts"
import { groupNameIn, membersIn } from "../../../formats/vcard/synced/group.ts"
import { linesOf } from "../../../formats/vcard/synced/text.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { namedStoreOf } from "../store/named.ts"
import { tableOf } from "../store/table.ts"
import { contactsByUid, listedMembers } from "./group-cards.ts"
import { IS_LIVE, publisher } from "./publishing.ts"
import type { Versions } from "./put-person.ts"

const retag = Effect.fnUntraced(function* (
  contactIds: ReadonlyArray<string>,
  change: (tagIds: ReadonlyArray<TagId>) => ReadonlyArray<string>
) {
  const { findAll, save } = yield* tableOf(Contact)
  yield* inChunks(contactIds, (ids) =>
    Effect.flatMap(
      findAll(ids),
      Effect.forEach((contact) => save(contact, { tag_ids: change(contact.tag_ids) }))
    )
  )
})

/** Two tags cannot have one name, so a group that takes a tag's name joins it, and its card becomes that tag's. */
const join = Effect.fnUntraced(function* (holder: TagId, own: TagId | undefined) {
  const { sql, all } = yield* CrmDatabase
  const superseded = yield* (yield* tableOf(SyncedCard)).select({ where: [sql`r.tag_id = ${holder}`, IS_LIVE] })
  yield* Effect.forEach(superseded, (yield* publisher).retire)
  if (own === undefined) return
  const members = yield* all(sql<{ contact_id: string }>`SELECT contact_id FROM contact_tags WHERE tag_id = ${own}`)
  yield* retag(
    members.map(({ contact_id }) => contact_id),
    (ids) => [...ids, holder]
  )
  yield* Effect.ignore((yield* namedStoreOf(Tag)).remove(own))
})

export const putGroup = Effect.fnUntraced(function* (card: SyncedCard | undefined, { before, after }: Versions) {
  const tags = yield* namedStoreOf(Tag)
  const own = card?.tag_id === undefined ? undefined : yield* tags.table.find(card.tag_id)
  const name = own && groupNameIn(before) === groupNameIn(after) ? own.name : groupNameIn(after)
  const holder = yield* tags.findByName(name)
  const isJoining = holder !== undefined && holder.id !== own?.id
  // Only those who are in the book can have been taken out of the group.
  const listed = own ? (yield* listedMembers(own.id)).map(({ contact_id }) => contact_id) : []
  const named = new Set((yield* contactsByUid([...membersIn(after)])).values())
  const wereListed = new Set(listed)
  yield* retag(
    listed.filter((id) => !named.has(id)),
    Arr.filter((id) => id !== own?.id)
  )
  if (isJoining) yield* join(holder.id, own?.id)
  const { id } = isJoining
    ? holder
    : yield* own ? tags.save(own, { name, deleted_at: undefined }) : tags.create({ name })
  yield* retag(
    [...named].filter((contactId) => !wereListed.has(contactId)),
    (ids) => [...ids, id]
  )
  return { tag_id: id }
})

/** A group may arrive before its members. Gives a contact the tags of those that list this UID. */
export const joinAwaitingGroups = Effect.fnUntraced(function* (contactId: string, uid: string) {
  const { sql } = yield* CrmDatabase
  const member = bareUid(uid)
  const clue = /[a-z\d-]{1,100}/.exec(member)?.[0] ?? ""
  const unfolded = sql`replace(replace(r.text, ${"\r\n "}, ''), ${"\r\n\t"}, '')`
  const candidates = yield* (yield* tableOf(SyncedCard)).select({
    where: ["r.tag_id IS NOT NULL", IS_LIVE, sql`lower(${unfolded}) LIKE ${`%${clue}%`}`],
    orderBy: "r.tag_id"
  })
  const awaiting = candidates.flatMap(({ tag_id, text }) =>
    tag_id && membersIn(linesOf(text)).has(member) ? tag_id : []
  )
  const tags = yield* (yield* tableOf(Tag)).findAll(awaiting)
  if (tags.length > 0) yield* retag([contactId], (ids) => [...ids, ...tags.map(({ id }) => id)])
})
