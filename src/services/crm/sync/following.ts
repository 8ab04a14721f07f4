/** Finds the cards that edits concern, and has them rewritten. */
import type { Statement } from "@effect/sql/Statement"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { idsIn } from "../../../domain/history/edit.ts"
import { Address } from "../../../domain/records/address.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { Note } from "../../../domain/records/note.ts"
import { bareUid, SyncedCard } from "../../../domain/records/synced-card.ts"
import { Tag } from "../../../domain/records/tag.ts"
import type { Detail } from "../../../formats/vcard/spelling.ts"
import { SENT_FIELDS } from "../../../formats/vcard/synced/meaning.ts"
import { CHUNK_ROWS, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { type Edit, Journal } from "../store/journal.ts"
import { fieldOf } from "../store/rows.ts"
import { bookEntries } from "./entries.ts"
import { refreshGroup } from "./group-cards.ts"
import { type Hints, NO_HINTS, personRefresher } from "./person-cards.ts"
import { publisher } from "./publishing.ts"
import { addressAsDetail } from "./sent.ts"

const CONTACT_FIELDS = [...SENT_FIELDS, "birthday_calendar", "status", "deceased_date", "deleted_at"]

const differsIn = ({ action, before, after }: Edit, field: string) =>
  action !== "update" || fieldOf(before, field) !== fieldOf(after, field)

const retagged = ({ before, after }: Edit) => {
  const [old, now] = [idsIn(fieldOf(before, "tag_ids")), idsIn(fieldOf(after, "tag_ids"))]
  return [...Arr.difference(old, now), ...Arr.difference(now, old)]
}

const concernsCard = (edit: Edit) =>
  edit.kind === Contact.name
    ? CONTACT_FIELDS.some((field) => differsIn(edit, field)) || retagged(edit).length > 0
    : edit.kind !== Note.name

const hintsIn = (edits: ReadonlyArray<Edit>): Hints => {
  const earlier = new Map<string, Detail>()
  for (const { kind, id, action, before } of edits) {
    if (action !== "update" || earlier.has(id)) continue
    if (kind === ContactMethod.name) earlier.set(id, ContactMethod.validate(before))
    if (kind === Address.name) earlier.set(id, addressAsDetail(Address.validate(before)))
  }
  const ofCards = edits.filter(({ kind }) => kind === SyncedCard.name)
  return {
    earlier,
    newcomers: new Set(ofCards.filter((edit) => differsIn(edit, "contact_id")).map(({ id }) => id)),
    formerUids: new Set(
      ofCards.flatMap((edit) => (differsIn(edit, "uid") ? idsIn(fieldOf(edit.before, "uid")).map(bareUid) : []))
    )
  }
}

export const follow = Effect.fnUntraced(function* (edits: ReadonlyArray<Edit>) {
  const { sql, all } = yield* CrmDatabase
  const journal = yield* Journal
  const hints = hintsIn(edits)
  const ofKind = ({ name }: { readonly name: string }) => edits.filter(({ kind }) => kind === name)
  const idsOf = (some: ReadonlyArray<Edit>) => new Set(some.map(({ id }) => id))
  const found = (ids: ReadonlySet<string>, query: (some: Array<string>) => Statement<{ id: string }>) =>
    Effect.map(
      inChunks(ids, (some) => all(query(some))),
      (chunks) => chunks.flat().map(({ id }) => id)
    )

  const cardEdits = ofKind(SyncedCard)
  yield* inChunks(idsOf(cardEdits), (yield* publisher).withdrawGone)

  const people = new Set([
    ...edits.filter(concernsCard).flatMap(({ contactIds }) => contactIds),
    ...(yield* found(
      idsOf(ofKind(Note).filter(({ action }) => action !== "create")),
      (ids) => sql`SELECT contact_id AS id FROM cards WHERE note_id IN ${sql.in(ids)} AND contact_id IS NOT NULL`
    )),
    ...(yield* found(
      idsOf(ofKind(Tag).filter(({ action }) => action === "update")),
      (ids) => sql`SELECT c.contact_id AS id FROM contact_tags l JOIN cards c ON c.contact_id = l.contact_id
        WHERE l.tag_id IN ${sql.in(ids)} AND lower(c.text) LIKE '%categories%'`
    ))
  ])
  // The history keeps the text that a user's edit rewrites, so that an undo gives back every byte. Any later round is
  // Mob's own, which is not followed again.
  const doer = edits.some((edit) => edit.doer === "user") ? "upkeep" : "mob"
  const tagsOfMovers = yield* journal.by(doer, (yield* personRefresher(hints))(people))

  const tags = new Set([
    ...idsOf(ofKind(Tag)),
    ...ofKind(Contact).flatMap(retagged),
    ...tagsOfMovers,
    ...cardEdits.flatMap(({ before }) => idsIn(fieldOf(before, "tag_id"))),
    ...(yield* found(
      idsOf(cardEdits.filter(({ contactIds }) => contactIds.length === 0)),
      (ids) => sql`SELECT tag_id AS id FROM cards WHERE id IN ${sql.in(ids)} AND tag_id IS NOT NULL`
    )),
    ...(yield* found(
      idsOf(cardEdits.filter((edit) => differsIn(edit, "uid") || differsIn(edit, "deleted_at"))),
      (ids) =>
        sql`SELECT l.tag_id AS id FROM cards c JOIN contact_tags l ON l.contact_id = c.contact_id WHERE c.id IN ${sql.in(ids)}`
    ))
  ])
  for (const id of tags) yield* journal.by("mob", refreshGroup(id, hints))
})

const everyId = Effect.fnUntraced(function* <R>(
  table: string,
  work: (ids: ReadonlyArray<string>) => Effect.Effect<unknown, never, R>
) {
  const { sql, all } = yield* CrmDatabase
  for (let after: string | undefined = ""; after !== undefined;) {
    const rows: ReadonlyArray<{ id: string }> = yield* all(sql<{ id: string }>`
      SELECT id FROM ${sql(table)} WHERE id > ${after} ORDER BY id LIMIT ${CHUNK_ROWS}`)
    yield* work(rows.map(({ id }) => id))
    after = rows[CHUNK_ROWS - 1]?.id
  }
})

/** Makes every card, or brings it in line. The first time, this starts the book. */
export const refreshBook = Effect.gen(function* () {
  const entries = yield* bookEntries
  if (!(yield* entries.isStarted)) yield* entries.start
  const refreshPeople = yield* personRefresher(NO_HINTS)
  yield* everyId(Contact.table, (ids) => refreshPeople(new Set(ids)))
  yield* everyId(
    Tag.table,
    Effect.forEach((id) => refreshGroup(id, NO_HINTS))
  )
}).pipe((work) => Effect.flatMap(Journal, (journal) => journal.by("mob", work)))
