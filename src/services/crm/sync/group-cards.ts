import * as Effect from "effect/Effect"
import { bareUid, SyncedCard, uidKey } from "../../../domain/records/synced-card.ts"
import { Tag } from "../../../domain/records/tag.ts"
import { membersIn, rewrittenGroup } from "../../../formats/vcard/synced/group.ts"
import { textOf } from "../../../formats/vcard/synced/text.ts"
import { giveWayInTime, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"
import { type Hints, ownFirst } from "./person-cards.ts"
import { IS_LIVE, newIdentity, publisher, stampOf, storedLines } from "./publishing.ts"

/** The contacts who have this tag and are in the book. */
export const listedMembers = (tagId: string) =>
  Effect.flatMap(CrmDatabase, ({ sql, all }) =>
    all(sql<{ contact_id: string; uid: string }>`
      SELECT l.contact_id, c.uid FROM contact_tags l JOIN cards c ON c.contact_id = l.contact_id
      WHERE l.tag_id = ${tagId} AND EXISTS (SELECT 1 FROM book_entries e WHERE e.card_id = c.id) ORDER BY l.contact_id`)
  )

/** The contact whom each UID leads to, if any. That of a card which was merged away leads to the survivor. */
export const contactsByUid = Effect.fnUntraced(function* (uids: ReadonlyArray<string>) {
  const { sql, all } = yield* CrmDatabase
  const chunks = yield* inChunks(uids, (chunk) =>
    all(sql<{ contact_id: string; uid: string }>`
      SELECT contact_id, uid FROM cards WHERE uid_key IN ${sql.in(chunk.map(uidKey))} AND contact_id IS NOT NULL
      ORDER BY deleted_at IS NULL, id`)
  )
  return new Map(chunks.flat().map(({ contact_id, uid }) => [bareUid(uid), contact_id]))
})

/** Rewrites a tag's card. */
export const refreshGroup = Effect.fnUntraced(function* (tag_id: string, hints: Hints) {
  const { sql } = yield* CrmDatabase
  const { identities, publish, retire } = yield* publisher
  const tag = yield* (yield* tableOf(Tag)).find(tag_id)
  const theirs = yield* (yield* tableOf(SyncedCard)).select({ where: [sql`r.tag_id = ${tag_id}`, IS_LIVE] })
  const [stored, ...others] = ownFirst(theirs, hints)
  const isInBook = tag?.deleted_at === undefined
  if (tag === undefined || (stored === undefined && !isInBook)) return
  yield* Effect.forEach(others, retire)

  const identityOf = yield* identities(stored && isInBook ? [stored] : [])
  const { file_name, uid } = stored ? (identityOf.get(stored.id) ?? stored) : newIdentity()
  const members = (yield* listedMembers(tag_id)).map((member) => member.uid)
  const lines = storedLines(stored?.text)
  yield* giveWayInTime
  const present = new Set(members.map(bareUid))
  const absent = [...membersIn(lines)].filter((member) => !present.has(member) && !hints.formerUids.has(member))
  const known = yield* contactsByUid(absent)
  const awaited = new Set(absent.filter((member) => !known.has(member)))
  const text = textOf(rewrittenGroup(lines, { uid, name: tag.name, members, awaited }))
  yield* publish([{ stored, values: { tag_id, file_name, uid, text }, stamp: isInBook ? stampOf(text) : undefined }])
})
