/** What people's cards and tags' cards have in common on their way into the book. */
import * as Effect from "effect/Effect"
import { hash, randomUUID } from "node:crypto"
import { fileKey, SyncedCard, uidKey } from "../../../domain/records/synced-card.ts"
import { type Lines, linesOf, linesSent } from "../../../formats/vcard/synced/text.ts"
import { inVersion3 } from "../../../formats/vcard/synced/version.ts"
import { currentInstant } from "../../clock.ts"
import { CrmDatabase } from "../../database.ts"
import { Journal } from "../store/journal.ts"
import { tableOf } from "../store/table.ts"
import { bookEntries, type Entry } from "./entries.ts"

export const IS_LIVE = "r.deleted_at IS NULL"

type Identity = Pick<SyncedCard, "file_name" | "uid">

export const newIdentity = (): Identity => {
  const uid = randomUUID()
  return { file_name: `${uid}.vcf`, uid }
}

export const etagOf = (served: string | Buffer): string => `"${hash("sha256", served, "base64url").slice(0, 27)}"`

export const stampOf = (served: string) => ({ etag: etagOf(served), size: Buffer.byteLength(served) })

/** A text that came in an import is trusted no more than a device's. */
export const storedLines = (text = ""): Lines => {
  const lines = linesSent(Buffer.from(text))
  return lines === "no card" ? [] : lines === "too long" ? linesOf(text) : inVersion3(lines)
}

export interface Rendering {
  /** As it is stored. A card that is new has none. */
  readonly stored?: SyncedCard
  readonly values: Identity & Pick<SyncedCard, "contact_id" | "tag_id" | "text">
  /** Only a card that is in the book has one. */
  readonly stamp?: ReturnType<typeof stampOf>
}

const withdrawn = ({ file_key, file_name }: Entry) => ({ file_key, file_name, card_id: null, etag: null, size: null })

export const publisher = Effect.gen(function* () {
  const { sql, all } = yield* CrmDatabase
  const journal = yield* Journal
  const cards = yield* tableOf(SyncedCard)
  const entries = yield* bookEntries

  return {
    /** Another card has taken its place. Only its name is kept, to refuse a device that has not heard. */
    retire: (card: SyncedCard) =>
      Effect.flatMap(currentInstant, (deleted_at) => cards.save(card, { deleted_at, text: undefined })),

    /**
     * The file name and UID under which each of these can be in the book. They are its own, unless an import or an undo
     * has brought it while another card has them.
     */
    identities: Effect.fnUntraced(function* (arriving: ReadonlyArray<SyncedCard>) {
      const listed = sql`SELECT c.id, c.file_key, c.uid_key FROM cards c JOIN book_entries e ON e.card_id = c.id`
      const holders =
        arriving.length === 0
          ? []
          : yield* all(sql<{ id: string; file_key: string; uid_key: string }>`
            ${listed} WHERE c.file_key IN ${sql.in(arriving.map(({ file_name }) => fileKey(file_name)))} UNION ALL
            ${listed} WHERE c.uid_key IN ${sql.in(arriving.map(({ uid }) => uidKey(uid)))}`)
      const keysOf = ({ file_name, uid }: Identity) => [`file ${fileKey(file_name)}`, `uid ${uidKey(uid)}`]
      const taken = new Map(
        holders.flatMap(({ id, file_key, uid_key }) => [[`file ${file_key}`, id] as const, [`uid ${uid_key}`, id]])
      )
      return new Map(
        arriving.map(({ id, file_name, uid }) => {
          const isFree = keysOf({ file_name, uid }).every((key) => (taken.get(key) ?? id) === id)
          const identity = isFree ? { file_name, uid } : newIdentity()
          for (const key of keysOf(identity)) taken.set(key, id)
          return [id, identity] as const
        })
      )
    }),

    /** Takes out of the book those of these cards that are gone, retired or under another name. */
    withdrawGone: Effect.fnUntraced(function* (cardIds: ReadonlyArray<string>) {
      const gone = yield* entries.select(sql`card_id IN ${sql.in(cardIds)} AND NOT EXISTS (
        SELECT 1 FROM cards c WHERE c.id = card_id AND c.file_key = book_entries.file_key AND c.deleted_at IS NULL)`)
      yield* entries.move(gone.map(withdrawn))
    }),

    /** Stores what differs, and moves only the entries whose bytes do. Gives the cards that entered or left the book. */
    publish: Effect.fnUntraced(function* (renderings: ReadonlyArray<Rendering>) {
      const known = renderings.flatMap(({ stored }) => stored?.id ?? [])
      const listed = new Map((yield* entries.among("card_id", known)).map((entry) => [entry.card_id, entry]))
      const fresh: Array<SyncedCard> = []
      const moves = new Map<string, Omit<Entry, "step">>()
      const movers: Array<Rendering["values"]> = []
      for (const { stored, values, stamp } of renderings) {
        const card = stored ?? (yield* cards.draft(values))
        if (stored) yield* cards.save(stored, values)
        else fresh.push(card)
        const [old, file_key] = [listed.get(card.id), fileKey(values.file_name)]
        if (old && !moves.has(old.file_key) && (!stamp || old.file_key !== file_key))
          moves.set(old.file_key, withdrawn(old))
        if (stamp && (old?.etag !== stamp.etag || old.file_key !== file_key))
          moves.set(file_key, { file_key, file_name: values.file_name, card_id: card.id, ...stamp })
        if ((old === undefined) !== (stamp === undefined)) movers.push(values)
      }
      yield* journal.by("mob", cards.insertAll(fresh))
      yield* entries.move([...moves.values()])
      return movers
    })
  }
})
