/** The text index on FTS5. It is written in steps that are each short. */
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { Term } from "../../domain/search/query.ts"
import { CHUNK_BYTES, giveWayInTime, inChunks } from "../../services/chunks.ts"
import { type Erase, TextIndex, type Worded, type Written } from "../../services/crm/search/text-index.ts"
import { CrmDatabase } from "../../services/database.ts"

/** BM25 with the weights of the columns: name, heading, body and marks. */
const SCORE = "bm25(search_index, 10, 3, 1, 0.5)"
const NUMBERS = { names: "rowid < 0", contacts: "rowid < 0", records: "rowid > 0", all: "TRUE" }
const LAST_CHARACTER = "\u{10ffff}"

/** A term in FTS5's query language. Every token is quoted and holds no quote, so none can be an operator. */
const anyOf = ({ phrases }: Pick<Term, "phrases">) =>
  `(${phrases.map(({ tokens, isPrefix }) => `"${tokens.join(" ")}"${isPrefix ? "*" : ""}`).join(" OR ")})`

/** Erasing a token in place rewrites a page, which costs as much as merging this many tokens. */
const COST_OF_ERASING = 40
const TOKENS_ERASED_AT_ONCE = { inPlace: 2000, marked: 16_000 }
/** One row is erased in one step, however long that takes. */
const LONGEST_ERASED_IN_PLACE = 16_000
/** A merge counts only the pages that it writes, and may read many more of erased words. */
const PAGES_MERGED_AT_ONCE = 50

const filler = (number: number, tokens: number) => {
  const body = Array.from({ length: tokens }, (_, index) => `filler${index}`).join(" ")
  return { number, text: { name: "", heading: "", body, marks: "" } }
}
const FILLERS = [
  [0, 2000],
  [Number.MAX_SAFE_INTEGER, 1]
] as const

const make = Effect.map(CrmDatabase, ({ sql, first, run, script }) => {
  const command = (name: string, value: number) =>
    run(sql`INSERT INTO search_index (search_index, rank) VALUES (${name}, ${BigInt(value)})`)
  // FTS5 saves up its work until the commit, unless it is told to do it now.
  const flush = command("flush", 0)
  const numberFrom = (query: string) =>
    Effect.map(first(sql<{ n: number | null }>`SELECT ${sql.literal(query)}`), (row) => row?.n ?? 0)

  // FTS5 ignores a rowid that is bound as a float, and writes a segment whenever one is lower than the last.
  const insert = (rows: ReadonlyArray<Worded>) =>
    inChunks(
      rows.toSorted((a, b) => a.number - b.number).map(({ number, text }) => ({ rowid: BigInt(number), ...text })),
      (chunk) => run(sql`INSERT INTO search_index ${sql.insert(chunk)}`)
    )

  const remove = (numbers: ReadonlyArray<number>) =>
    Effect.zipRight(run(sql`DELETE FROM search_index WHERE rowid IN ${sql.in(numbers.map(BigInt))}`), flush)

  /** FTS5's manual: a step of a merge that changes fewer than two rows had nothing left to do. */
  const mergeAll = Effect.gen(function* () {
    for (let pages = -PAGES_MERGED_AT_ONCE; ; pages = PAGES_MERGED_AT_ONCE) {
      const before = yield* numberFrom("total_changes() AS n")
      yield* command("merge", pages)
      if ((yield* numberFrom("total_changes() AS n")) - before < 2) return
      yield* giveWayInTime
    }
  })

  /**
   * Rewrites the index without the deleted words. A merge is sure to drop them only when its segments are on several
   * levels. So the first leaves one segment of several pages, and the second merges it with one of a single page.
   */
  const sweep = Effect.gen(function* () {
    for (const [number, tokens] of FILLERS) yield* Effect.all([insert([filler(number, tokens)]), flush, mergeAll])
    yield* command("secure-delete", 1)
    yield* remove(FILLERS.map(([number]) => number))
  })

  return TextIndex.of({
    matching: (terms, among) => {
      const match = terms.map(anyOf).join(" AND ")
      return sql`(SELECT rowid AS number, ${sql.literal(SCORE)} AS score FROM search_index
        WHERE search_index MATCH ${among === "names" ? `name : (${match})` : match} AND ${sql.literal(NUMBERS[among])}) m`
    },

    withEntries: sql`CROSS JOIN search_documents d ON d.number = m.number`,

    // Reads a small index of the exceptions, which is much quicker than reading each match's own row.
    isLive: sql`NOT EXISTS (
      SELECT 1 FROM search_documents INDEXED BY search_documents_unseen WHERE number = m.number AND state <> 'live')`,

    nameTokensFrom: (start) =>
      sql`SELECT term AS token FROM search_tokens WHERE term >= ${start} AND term < ${start + LAST_CHARACTER}`,
    nameTokensAmong: (tokens) => sql`SELECT term AS token FROM search_tokens WHERE term IN ${sql.in(tokens)}`,

    insert,

    /**
     * No word of the removed rows is left when the work ends. The first are erased in place. Once
     * that has cost as much as rewriting the index would, the rest are only marked, and the index is rewritten.
     */
    erasing: Effect.fnUntraced(function* (work: (erase: Erase) => Effect.Effect<void>) {
      const state: { erased: number; total?: number; isInPlace: boolean } = { erased: 0, isInPlace: true }
      const isWorthSweeping = Effect.fnUntraced(function* (tokens: number) {
        state.erased += tokens
        if (state.erased <= LONGEST_ERASED_IN_PLACE) return false
        state.total ??= yield* numberFrom("sum(tokens) AS n FROM search_documents")
        return tokens > LONGEST_ERASED_IN_PLACE || state.erased * COST_OF_ERASING > state.total
      })
      const eraseChunk = Effect.fnUntraced(function* (rows: ReadonlyArray<Written>) {
        if (state.isInPlace && (yield* isWorthSweeping(rows.reduce((sum, { tokens }) => sum + tokens, 0)))) {
          state.isInPlace = false
          yield* command("secure-delete", 0)
        }
        yield* remove(rows.map(({ number }) => number))
      })
      const weightOf = ({ tokens }: Written) =>
        (tokens / TOKENS_ERASED_AT_ONCE[state.isInPlace ? "inPlace" : "marked"]) * CHUNK_BYTES
      yield* work((rows) => inChunks(rows, eraseChunk, weightOf))
      if (!state.isInPlace) yield* sweep
    }),

    /** Makes the table anew, which reads none of its words. Deleting its rows would erase them one by one. */
    clear: Effect.gen(function* () {
      const table = yield* first(sql<{ sql: string }>`SELECT sql FROM sqlite_schema WHERE name = 'search_index'`)
      yield* script(`DROP TABLE search_index;\n${table?.sql};`)
      yield* command("secure-delete", 1)
    })
  })
})

export const SqliteTextIndex = Layer.effect(TextIndex, make)
