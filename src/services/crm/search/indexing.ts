import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { hash } from "node:crypto"
import {
  ENTITY_TYPES,
  INDEXED_TYPES,
  indexedText,
  type IndexedType,
  type Wording,
  wordingOf
} from "../../../domain/search/documents.ts"
import { CHUNK_ROWS, giveWayInTime, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import type { Edit } from "../store/journal.ts"
import { type Entry, entryStore } from "./entries.ts"
import { documentReader, type Standing } from "./reading.ts"
import { SOURCES } from "./sources.ts"
import { type Erase, TextIndex, type Worded } from "./text-index.ts"

/** The kinds whose text counts as their contact's. */
const DETAILS = new Set(["contact_method", "address", "custom_field", "food_preferences", "pet"])

const digestOf = (wording: Wording) => hash("sha256", JSON.stringify(wording), "base64url").slice(0, 16)
const standingOf = ({ state, subjects }: Standing) => ({ state, contact_ids: subjects.map(({ id }) => id).join(" ") })
const standsAs = (entry: Entry, standing: Standing) => {
  const { state, contact_ids } = standingOf(standing)
  return entry.state === state && entry.contact_ids === contact_ids
}

/**
 * Keeps the search index in line with the records. A record's words are its own alone: its contacts, tags and activity
 * type are there by id. So it is indexed again only when its own text changes.
 */
export class SearchIndex extends Effect.Service<SearchIndex>()("SearchIndex", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const reader = yield* documentReader
    const entries = yield* entryStore
    const index = yield* TextIndex

    /** Writes only what differs. Returns the ids of those already known whose state has changed. */
    const refreshChunk = Effect.fnUntraced(function* (type: IndexedType, ids: ReadonlyArray<string>, erase: Erase) {
      const documents = yield* reader.read(type, ids)
      const stale = new Map((yield* entries.find(type, ids)).map((entry) => [entry.id, entry]))
      const newCount = documents.filter(({ id }) => !stale.has(id)).length
      let nextNumber = newCount === 0 ? 0 : yield* entries.firstOfNewNumbers(type, newCount)
      const fresh = new Map<string, Entry>()
      const texts: Array<Worded> = []
      for (const document of documents) {
        const { id } = document
        const wording = wordingOf(document)
        const [old, digest] = [stale.get(id), digestOf(wording)]
        if (old?.digest !== digest) {
          const { text, tokens, names } = indexedText(type, wording)
          const number = old?.number ?? nextNumber++
          const { state, contact_ids } = standingOf(document)
          fresh.set(id, { number, entity_type: type, id, state, contact_ids, names, tokens, digest })
          texts.push({ number, text })
          yield* giveWayInTime
        } else if (standsAs(old, document)) stale.delete(id)
        else fresh.set(id, { ...old, ...standingOf(document) })
      }
      const staleIn = (field: keyof Entry) =>
        [...stale.values()].filter((old) => old[field] !== fresh.get(old.id)?.[field])
      yield* erase(staleIn("digest"))
      yield* entries.replace([...stale.values()], [...fresh.values()])
      yield* index.insert(texts)
      return staleIn("state").map(({ id }) => id)
    })

    const refresh = (type: IndexedType, ids: ReadonlyArray<string>, erase: Erase) =>
      Effect.map(
        reader.inPortions(type, new Set(ids), (portion) => refreshChunk(type, portion, erase)),
        Arr.flatten
      )

    const reviewChunk = Effect.fnUntraced(function* (type: IndexedType, ids: ReadonlyArray<string>) {
      const standings = new Map((yield* reader.standings(type, ids)).map((standing) => [standing.id, standing]))
      const moves = (yield* entries.find(type, ids)).flatMap((old) => {
        const standing = standings.get(old.id)
        return standing === undefined || standsAs(old, standing)
          ? []
          : [[old, { ...old, ...standingOf(standing) }] as const]
      })
      yield* entries.replace(...Arr.unzip(moves))
    })

    /** A record is hidden with its contact, and comes back with them. Its text is not read for that. */
    const reviewRecordsOf = Effect.fnUntraced(function* (contactIds: ReadonlyArray<string>) {
      const byType = Arr.groupBy(yield* entries.about(contactIds), ({ entity_type }) => entity_type)
      for (const type of ENTITY_TYPES)
        yield* inChunks(new Set(byType[type]?.map(({ id }) => id)), (ids) => reviewChunk(type, ids))
    })

    const follow = Effect.fnUntraced(function* (changes: ReadonlyArray<Edit>, erase: Erase) {
      const byKind = Arr.groupBy(changes, ({ kind }) => (DETAILS.has(kind) ? "detail" : kind))
      const changed = (kind: string) => byKind[kind]?.map(({ id }) => id) ?? []
      const contacts = [...changed("contact"), ...(byKind.detail?.flatMap(({ contactIds }) => contactIds) ?? [])]
      const moved = contacts.length === 0 ? [] : yield* refresh("contact", contacts, erase)
      for (const type of INDEXED_TYPES)
        if (type !== "contact" && type in byKind) yield* refresh(type, changed(type), erase)
      yield* inChunks(moved, reviewRecordsOf)
    })

    const indexAll = Effect.fnUntraced(function* (type: IndexedType) {
      for (let after: string | undefined = ""; after !== undefined;) {
        const rows: ReadonlyArray<{ id: string }> = yield* all(sql<{ id: string }>`
          SELECT id FROM ${sql(SOURCES[type].table)} WHERE id > ${after} ORDER BY id LIMIT ${CHUNK_ROWS}`)
        const ids = rows.map(({ id }) => id)
        yield* refresh(type, ids, () => Effect.void)
        after = ids[CHUNK_ROWS - 1]
      }
    })

    return {
      follow: (changes: ReadonlyArray<Edit>) => index.erasing((erase) => follow(changes, erase)),

      /** A new CRM has its built-in activity types already. */
      begin: indexAll("activity_type"),

      /** Makes the index anew from the records. */
      rebuild: Effect.all([entries.clear, index.clear, ...INDEXED_TYPES.map(indexAll)], { discard: true })
    }
  })
}) {}
