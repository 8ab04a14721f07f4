/** A device's PUT and DELETE. Each is one transaction, and so one change of the history. */
import * as Effect from "effect/Effect"
import { randomUUID } from "node:crypto"
import { fileKey, SyncedCard, uidKey } from "../../../domain/records/synced-card.ts"
import { foreignKey } from "../../../formats/vcard/synced/foreign.ts"
import { isGroup } from "../../../formats/vcard/synced/group.ts"
import { uidIn } from "../../../formats/vcard/synced/meaning.ts"
import { photoApart } from "../../../formats/vcard/synced/photo.ts"
import { withUid } from "../../../formats/vcard/synced/rewrite.ts"
import { type Lines, linesOf, linesSent, textOf } from "../../../formats/vcard/synced/text.ts"
import { inVersion3 } from "../../../formats/vcard/synced/version.ts"
import { giveWayInTime } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { Contacts } from "../records/contacts.ts"
import { Journal } from "../store/journal.ts"
import { storeOf } from "../store/store.ts"
import { tableOf } from "../store/table.ts"
import { Transactions } from "../store/transactions.ts"
import { Tag } from "../../../domain/records/tag.ts"
import { currentMark } from "./address-book.ts"
import { bookEntries } from "./entries.ts"
import { gatherDeletions } from "./many-deletions.ts"
import { etagOf, IS_LIVE } from "./publishing.ts"
import { joinAwaitingGroups, putGroup } from "./put-group.ts"
import { putPerson, type Versions } from "./put-person.ts"
import { Refused } from "./refused.ts"

/** Says whether a request's conditions allow it, given the ETag of the card, if there is one in the book. */
export type Condition = (etag: string | undefined) => boolean

const writing = <A, E, R>(work: Effect.Effect<A, E, R>) =>
  Effect.zipRight(
    currentMark,
    Effect.flatMap(Transactions, ({ write }) => write(work))
  )

/** The card that is in the book under this name, and its ETag. */
const listedAt = Effect.fnUntraced(function* (fileName: string) {
  const [entry] = yield* (yield* bookEntries).among("file_key", [fileKey(fileName)])
  const card = entry?.card_id ? yield* (yield* tableOf(SyncedCard)).find(entry.card_id) : undefined
  return { card, etag: entry?.etag ?? undefined }
})

const isOfKind = (card: SyncedCard, lines: Lines) => (card.contact_id === undefined) === isGroup(lines)

/** The card that a PUT replaces or brings back, if any. */
const targetOf = Effect.fnUntraced(function* (fileName: string, lines: Lines, isAllowed: Condition) {
  const { sql } = yield* CrmDatabase
  const cards = yield* tableOf(SyncedCard)
  const latestFirst = "r.id DESC"
  const listed = yield* listedAt(fileName)
  const earlier = listed.card
    ? []
    : yield* cards.select({ where: [sql`r.file_key = ${fileKey(fileName)}`], orderBy: latestFirst })
  const absent = earlier.filter(({ deleted_at }) => deleted_at === undefined)
  // A card whose making was undone is in the trash too, but with its text: no other has taken its place.
  const isRetired = absent.length === 0 && earlier.some(({ text }) => text === undefined)
  if (isRetired) return yield* new Refused({ reason: "superseded" })
  if (!isAllowed(listed.etag)) return yield* new Refused({ reason: "stale" })
  // An app that has no groups shows one as a person, and must not turn it into one.
  if (listed.card && !isOfKind(listed.card, lines)) return yield* new Refused({ reason: "superseded" })

  const uid = uidIn(lines)
  const isOwnUid = uid === undefined || uid === listed.card?.uid
  const namesakes = isOwnUid
    ? []
    : yield* cards.select({ where: [sql`r.uid_key = ${uidKey(uid)}`, IS_LIVE], orderBy: latestFirst })
  const others = namesakes.flatMap(({ id }) => (id === listed.card?.id ? [] : id))
  const [holder] = yield* (yield* bookEntries).among("card_id", others)
  if (holder) return yield* new Refused({ reason: "uid taken", holder: holder.file_name })
  const card = listed.card ?? [...namesakes, ...absent].find((candidate) => isOfKind(candidate, lines))
  return { card, isListed: listed.card !== undefined }
})

const saveCard = Effect.fnUntraced(function* (card: SyncedCard, values: object, { before, after }: Versions) {
  const journal = yield* Journal
  const { save } = yield* tableOf(SyncedCard)
  // Text that only follows the records is upkeep, so that it keeps no earlier change from being undone.
  const isUpkeep = !(yield* journal.isEmpty) && foreignKey(before) === foreignKey(after)
  yield* journal.by(isUpkeep ? "upkeep" : "user", save(card, values))
})

const store = Effect.fnUntraced(function* (fileName: string, sent: Lines, isAllowed: Condition) {
  const cards = yield* tableOf(SyncedCard)
  const { card, isListed } = yield* targetOf(fileName, sent, isAllowed)
  const uid = uidIn(sent) ?? card?.uid ?? randomUUID()
  const { lines, image } = isGroup(sent) ? { lines: sent, image: undefined } : photoApart(sent)
  const versions = { before: linesOf(card?.text), after: withUid(lines, uid), image }
  const owner = isGroup(sent) ? yield* putGroup(card, versions) : yield* putPerson(card, versions)
  if ("contact_id" in owner && uid !== card?.uid) yield* joinAwaitingGroups(owner.contact_id, uid)

  const file_name = card && isListed ? card.file_name : fileName
  const values = { ...owner, file_name, uid, text: textOf(versions.after) }
  yield* card ? saveCard(card, values, versions) : cards.insertAll([yield* cards.draft(values)])
  yield* (yield* Transactions).settle
  const [entry] = yield* (yield* bookEntries).among("file_key", [fileKey(fileName)])
  return { isNew: !isListed, etag: entry?.etag }
})

/** Gives an ETag only if the card is served as these very bytes. */
export const putCard = Effect.fnUntraced(function* (fileName: string, body: Buffer, isAllowed: Condition) {
  const lines = linesSent(body)
  if (typeof lines === "string") return yield* new Refused({ reason: lines })
  yield* giveWayInTime
  const { isNew, etag } = yield* writing(store(fileName, inVersion3(lines), isAllowed))
  return { isNew, etag: etag === etagOf(body) ? etag : undefined }
})

/** Moves the contact or the tag to the trash. The card stays with them. */
export const deleteCard = Effect.fnUntraced(function* (fileName: string, isAllowed: Condition) {
  const { card, etag } = yield* listedAt(fileName)
  if (card === undefined) return yield* new Refused({ reason: "missing" })
  if (!isAllowed(etag)) return yield* new Refused({ reason: "stale" })
  if (card.contact_id !== undefined) yield* (yield* Contacts).remove(card.contact_id)
  else if (card.tag_id !== undefined) yield* (yield* storeOf(Tag)).remove(card.tag_id)
  yield* (yield* Transactions).settle
  yield* gatherDeletions
}, writing)
