/**
 * A card with no id is known again by a digest of how Mob read it, and Mob 0.1.0 read titles, firms and much else in
 * another way. So its contacts are known by their words instead: all those of the name and of what came with it.
 */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { NAME_PARTS } from "../../../domain/identity/names.ts"
import { Address, ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { Note } from "../../../domain/records/note.ts"
import type { Kind } from "../../../domain/schema/kind.ts"
import { foldedWords } from "../../../domain/text.ts"
import { type Book, digest } from "../../../formats/book.ts"
import { textIn } from "../../../formats/json/values.ts"
import { inChunks, inChunksOffHeap } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { fieldOf } from "../store/rows.ts"
import { tableOf } from "../store/table.ts"

const OWN_FIELDS = [...NAME_PARTS, "birthday", "company", "job_title"]
const DETAIL_FIELDS = ["value", "body", ...ADDRESS_PARTS]

const keyOf = (record: unknown, fields: ReadonlyArray<string>) =>
  digest([...new Set(fields.flatMap((field) => foldedWords(textIn(fieldOf(record, field)) ?? "")))].sort().join(" "))

/** By ref or by id: a key for the contact's own fields, and one for each of their details. */
type Keys = Map<string, Set<string>>

const addDetail = (keys: Keys, detail: unknown) =>
  keys.get(String(fieldOf(detail, "contact_id")))?.add(keyOf(detail, DETAIL_FIELDS))

const byContent = (keys: Keys) => Arr.groupBy(keys, ([, own]) => digest([...own].sort().join()))

/** Gives, by ref, the ids of the contacts whom Mob 0.1.0 made of the same cards. */
export const matchFirstRelease = Effect.fnUntraced(function* (
  book: Book,
  isStranger: (ref: string) => boolean,
  claimed: ReadonlySet<string>
) {
  const { sql, all } = yield* CrmDatabase
  // Only that release noted a source without its import.
  const rows = yield* all(sql<{ id: string }>`
    SELECT m.contact_id AS id FROM imported_contacts m JOIN imports i ON i.id = m.import_id
    WHERE i.deleted_at IS NULL AND m.contact_id IN (SELECT record_id FROM import_sources WHERE import_id IS NULL)`)
  const free = rows.flatMap(({ id }) => (claimed.has(id) ? [] : id))
  if (free.length === 0) return []

  const held: Keys = new Map()
  const ownKeys = new Set<string>()
  const contacts = yield* tableOf(Contact)
  yield* inChunks(free, (ids) =>
    Effect.map(contacts.findAll(ids), (found) => {
      for (const contact of found) {
        const key = keyOf(contact, OWN_FIELDS)
        held.set(contact.id, new Set([key]))
        ownKeys.add(key)
      }
    })
  )
  const offered: Keys = new Map()
  yield* inChunksOffHeap(book.listOf(Contact), (entries) =>
    Effect.sync(() => {
      for (const { ref, source, values } of entries) {
        const key = source === undefined && isStranger(ref) ? keyOf(values, OWN_FIELDS) : ""
        if (ownKeys.has(key)) offered.set(ref, new Set([key]))
      }
    })
  )
  if (offered.size === 0) return []

  const addDetails = Effect.fnUntraced(function* <A, I, Id extends string>(kind: Kind<A, I, Id>) {
    const table = yield* tableOf(kind)
    const cameWithContact = "r.created_at = (SELECT created_at FROM contacts WHERE id = r.contact_id)"
    yield* inChunks(free, (ids) =>
      table.inPortions([sql`r.contact_id IN ${sql.in(ids)}`, cameWithContact], (details) =>
        Effect.sync(() => details.forEach((detail) => addDetail(held, detail)))
      )
    )
    yield* inChunksOffHeap(book.listOf(kind), (entries) =>
      Effect.sync(() => entries.forEach(({ values }) => addDetail(offered, values)))
    )
  })
  yield* Effect.all([addDetails(ContactMethod), addDetails(Address), addDetails(Note)])

  const here = byContent(held)
  // Equal cards became contacts in the file's order, which is that of their ids.
  return Object.entries(byContent(offered)).flatMap(([content, cards]) =>
    Arr.zip(
      cards.map(([ref]) => ref),
      here[content]?.map(([id]) => id).sort() ?? []
    )
  )
})
