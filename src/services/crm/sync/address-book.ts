/** The address book as devices read it. No card depends on the clock, so these transactions do not follow it. */
import * as Effect from "effect/Effect"
import { mayHavePhoto, servedText } from "../../../formats/vcard/synced/photo.ts"
import { CrmDatabase } from "../../database.ts"
import { Photos } from "../records/photos.ts"
import { Transactions } from "../store/transactions.ts"
import { bookEntries, type Entry, type Mark } from "./entries.ts"
import { refreshBook } from "./following.ts"
import { Refused } from "./refused.ts"

const ENTRIES_AT_ONCE = 2000

interface Served extends Entry {
  readonly text: string
}

const start = Effect.gen(function* () {
  const { first } = yield* CrmDatabase
  const { isStarted, latest } = yield* bookEntries
  yield* Effect.unlessEffect(refreshBook, isStarted)
  return yield* Effect.orDie(Effect.flatMap(first(latest), Effect.fromNullable))
})

/** Where the book stands, from one row. The first device to ask has the cards made. */
export const currentMark = Effect.gen(function* () {
  const mark = yield* (yield* CrmDatabase).lookUp((yield* bookEntries).latest)
  return mark ?? (yield* (yield* Transactions).write(start))
})

const reading = <A, E, R>(work: Effect.Effect<A, E, R>) =>
  Effect.zipRight(
    currentMark,
    Effect.flatMap(CrmDatabase, ({ read }) => read(work))
  )

/**
 * What has changed since a mark, in order, or without one all that is in the book. The mark that it gives is that of the
 * last entry, if there are more than `limit`.
 */
export const changesSince = Effect.fnUntraced(function* (since: Mark | undefined, limit: number = Infinity) {
  const { sql, first } = yield* CrmDatabase
  const { select, markAt, latest } = yield* bookEntries
  if (since && (yield* markAt(since.step))?.nonce !== since.nonce)
    return yield* new Refused({ reason: "unknown token" })

  const wanted = sql.literal(since ? "" : "AND etag IS NOT NULL")
  const entries: Array<Entry> = []
  for (let after = since?.step ?? 0; entries.length <= limit;) {
    const page = yield* select(sql`step > ${after} ${wanted}`, ENTRIES_AT_ONCE)
    entries.push(...page)
    if (page.length < ENTRIES_AT_ONCE) break
    after = page.at(-1)?.step ?? after
  }
  const isCutShort = entries.splice(limit).length > 0
  const mark = yield* isCutShort ? markAt(entries.at(-1)?.step ?? since?.step ?? 0) : first(latest)
  return { entries, isCutShort, mark: yield* Effect.orDie(Effect.fromNullable(mark)) }
}, reading)

/** The entries of those of these files that are in the book, by `fileKey`. */
export const entriesAt = Effect.fnUntraced(function* (fileKeys: ReadonlyArray<string>) {
  const entries = yield* (yield* bookEntries).among("file_key", fileKeys)
  return new Map(entries.filter(({ etag }) => etag !== null).map((entry) => [entry.file_key, entry]))
}, reading)

/** The same with their texts, for as many as one statement may read. */
export const cardsAt = Effect.fnUntraced(function* (fileKeys: ReadonlyArray<string>) {
  const { sql, all, read } = yield* CrmDatabase
  const photos = yield* Photos
  const query = sql<Served & { readonly contact_id: string | null }>`
    SELECT e.file_key, e.file_name, e.card_id, e.etag, e.size, e.step, c.contact_id, c.text
    FROM book_entries e JOIN cards c ON c.id = e.card_id WHERE ${sql.in("e.file_key", fileKeys)}`
  const served = new Map<string, Served>()
  yield* read(
    Effect.gen(function* () {
      for (const { contact_id, text, ...entry } of yield* all(query)) {
        const image = contact_id !== null && mayHavePhoto(text) ? yield* photos.get(contact_id) : undefined
        served.set(entry.file_key, { ...entry, text: servedText(text, image) })
      }
    })
  )
  return served
})

/** The file name of the user's own card, if it is in the book. */
export const ownFileName = Effect.gen(function* () {
  const { sql, first } = yield* CrmDatabase
  const own = yield* first(sql<{ file_name: string }>`
    SELECT e.file_name FROM contacts me JOIN cards c ON c.contact_id = me.id JOIN book_entries e ON e.card_id = c.id
    WHERE me.is_me = 1`)
  return own?.file_name
}).pipe(reading)
