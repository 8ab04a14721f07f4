import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { Note } from "../../../domain/records/note.ts"
import { SyncedCard } from "../../../domain/records/synced-card.ts"
import { Tag } from "../../../domain/records/tag.ts"
import type { Detail } from "../../../formats/vcard/spelling.ts"
import { withForeignLinesOf } from "../../../formats/vcard/synced/foreign.ts"
import { servedText } from "../../../formats/vcard/synced/photo.ts"
import { firstCard, rewritten, type SentPerson } from "../../../formats/vcard/synced/rewrite.ts"
import { linesOf, textOf } from "../../../formats/vcard/synced/text.ts"
import { giveWayInTime, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { Photos } from "../records/photos.ts"
import { tableOf } from "../store/table.ts"
import { IS_LIVE, newIdentity, publisher, type Rendering, stampOf, storedLines } from "./publishing.ts"
import { detailsOf, diedBy, isInBook, sentFieldsOf } from "./sent.ts"

/** What the journal tells that the records do not. */
export interface Hints {
  /** By id: a contact method or address as it was before its edit. */
  readonly earlier: ReadonlyMap<string, Detail>
  /** The ids of the cards that a merge or an import has brought to their owner. */
  readonly newcomers: ReadonlySet<string>
  readonly formerUids: ReadonlySet<string>
}

export const NO_HINTS: Hints = { earlier: new Map(), newcomers: new Set(), formerUids: new Set() }

export const ownFirst = (cards: ReadonlyArray<SyncedCard>, { newcomers }: Hints): Array<SyncedCard> =>
  cards.toSorted((a, b) => Number(newcomers.has(a.id)) - Number(newcomers.has(b.id)))

const byId = <A extends { readonly id: string }>(records: ReadonlyArray<A>) =>
  new Map<string, A>(records.map((record) => [record.id, record]))

const textFor = (person: SentPerson, stored: SyncedCard | undefined, absorbed: ReadonlyArray<SyncedCard>) => {
  if (stored === undefined) return firstCard(person)
  const own = storedLines(stored.text)
  let lines = own.length > 0 ? own : linesOf(firstCard(person))
  for (const { text } of absorbed) lines = withForeignLinesOf(storedLines(text), lines)
  return textOf(rewritten(lines, person))
}

/** Gives the function that rewrites these contacts' cards, and returns the tags of those who entered or left the book. */
export const personRefresher = Effect.fnUntraced(function* (hints: Hints) {
  const { sql, all } = yield* CrmDatabase
  const photos = yield* Photos
  const cards = yield* tableOf(SyncedCard)
  const contacts = yield* tableOf(Contact)
  const notes = yield* tableOf(Note)
  const tags = yield* tableOf(Tag)
  const { identities, publish, retire } = yield* publisher

  const notesOn = (some: ReadonlyArray<SyncedCard>) =>
    Effect.map(notes.findAll(some.flatMap(({ note_id }) => note_id ?? [])), (found) =>
      byId(found.filter(({ deleted_at }) => deleted_at === undefined))
    )

  const refreshSome = Effect.fnUntraced(function* (ids: ReadonlyArray<string>) {
    const people = yield* contacts.findAll(ids)
    const theirs = yield* cards.select({ where: [sql`r.contact_id IN ${sql.in(ids)}`, IS_LIVE] })
    const cardsOf = Arr.groupBy(ownFirst(theirs, hints), ({ contact_id = "" }) => contact_id)
    const identityOf = yield* identities(people.filter(isInBook).flatMap(({ id }) => cardsOf[id]?.[0] ?? []))
    const details = yield* detailsOf(ids)
    const linked = yield* notesOn(theirs)
    const pictured = new Set<string>((yield* photos.findAll(ids)).map(({ contact_id }) => contact_id))
    const hasCategories = theirs.some(({ text = "" }) => /CATEGORIES/i.test(text))
    const theirTags = byId(yield* tags.findAll(new Set(hasCategories ? people.flatMap(({ tag_ids }) => tag_ids) : [])))

    const render = Effect.fnUntraced(function* (contact: Contact, [stored, ...absorbed]: ReadonlyArray<SyncedCard>) {
      yield* Effect.forEach(absorbed, retire)
      const note = [stored, ...absorbed].map((card) => linked.get(card?.note_id ?? "")).find(Boolean)
      const { file_name, uid } = stored ? (identityOf.get(stored.id) ?? stored) : newIdentity()
      const hasPhoto = pictured.has(contact.id)
      const text = textFor(
        {
          uid,
          fields: sentFieldsOf(contact),
          diedBy: diedBy(contact),
          details: (details.get(contact.id) ?? []).map((detail) => ({
            ...detail,
            earlier: hints.earlier.get(detail.id)
          })),
          note: note?.contact_id === contact.id ? note.body : undefined,
          hasPhoto,
          tags: contact.tag_ids
            .flatMap((id) => theirTags.get(id) ?? [])
            .flatMap((tag) => (tag.deleted_at ? [] : tag.name))
        },
        stored,
        absorbed
      )
      const values = { contact_id: contact.id, note_id: note?.id ?? stored?.note_id, file_name, uid, text }
      if (!isInBook(contact)) return { stored, values }
      return { stored, values, stamp: stampOf(servedText(text, hasPhoto ? yield* photos.get(contact.id) : undefined)) }
    })

    const renderings: Array<Rendering> = []
    for (const contact of people) {
      const own = cardsOf[contact.id] ?? []
      if (own.length > 0 || isInBook(contact)) renderings.push(yield* render(contact, own))
      yield* giveWayInTime
    }
    const movers = new Set((yield* publish(renderings)).map(({ contact_id }) => contact_id))
    return people.flatMap(({ id, tag_ids }) => (movers.has(id) ? tag_ids : []))
  })

  const inPortions = Effect.fnUntraced(function* (ids: ReadonlyArray<string>) {
    if (ids.length === 1) return yield* refreshSome(ids)
    const sized = yield* all(sql<{ contact_id: string; bytes: number }>`
      SELECT contact_id, octet_length(text) AS bytes FROM cards WHERE contact_id IN ${sql.in(ids)} AND text IS NOT NULL`)
    const sizes = new Map(sized.map(({ contact_id, bytes }) => [contact_id, bytes]))
    return (yield* inChunks(ids, refreshSome, (id) => sizes.get(id) ?? 0)).flat()
  })

  return (contactIds: ReadonlySet<string>) => Effect.map(inChunks(contactIds, inPortions), Arr.flatten)
})
