import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { exactly, type Phrase, startingWith } from "../../domain/search/query.ts"
import { inChunks } from "../../services/chunks.ts"
import { type Among, TextIndex } from "../../services/crm/search/text-index.ts"
import { CrmDatabase } from "../../services/database.ts"
import { anyWordOf, queryOf, type Shelf, vectorOf } from "./lexemes.ts"

/** Of marks, body, heading and name. */
const WEIGHTS = "'{0.05, 0.1, 0.3, 1}'"
const BY_LOG_OF_LENGTH = 1

/** One CRM's text index: a vector for each row, under a GIN index. */
export const postgresTextIndex = (crm: number) =>
  Layer.effect(
    TextIndex,
    Effect.map(CrmDatabase, ({ sql, run }) => {
      const contacts: Shelf = `${crm}c`
      const records: Shelf = `${crm}r`
      const shelves: Record<Among, ReadonlyArray<Shelf>> = {
        names: [contacts],
        contacts: [contacts],
        records: [records],
        all: [contacts, records]
      }

      // The plus and the offset leave the planner no way but to start from the GIN index.
      const rowsWith = (query: string) =>
        sql`mob_shared.search_index WHERE words @@ ${query}::tsquery AND crm + 0 = ${crm} OFFSET 0`

      const nameTokens = (phrases: ReadonlyArray<Phrase>) => sql`
        SELECT DISTINCT substr(lexeme, ${contacts.length + 1}::int) COLLATE "C" AS token
        FROM (SELECT words FROM ${rowsWith(queryOf(contacts, [{ phrases }]))}) m,
          unnest(tsvector_to_array(ts_filter(words, '{d}'))) lexeme`

      return TextIndex.of({
        matching: (terms, among) => {
          const query = shelves[among].map((shelf) => queryOf(shelf, terms, among === "names" ? "A" : ""))
          const words = shelves[among].map((shelf) => anyWordOf(shelf, terms)).join(" | ")
          return sql`(
            SELECT number, -ts_rank(${sql.literal(WEIGHTS)}, words, wanted, ${sql.literal(String(BY_LOG_OF_LENGTH))}) AS score
            FROM (SELECT number, words, ${words}::tsquery AS wanted FROM ${rowsWith(query.join(" | "))}) found) m`
        },

        // With a plain join, a planner that takes the CRM for a small one searches the index anew for each of its entries.
        withEntries: sql`CROSS JOIN LATERAL (SELECT * FROM search_documents WHERE number = m.number OFFSET 0) d`,

        isLive: sql`NOT EXISTS (SELECT 1 FROM search_documents WHERE number = m.number AND state <> 'live')`,

        nameTokensFrom: (start) =>
          sql`SELECT token FROM (${nameTokens([startingWith(start)])}) names WHERE starts_with(token, ${start}) ORDER BY token`,
        nameTokensAmong: (tokens) =>
          sql`SELECT token FROM (${nameTokens(tokens.map(exactly))}) names WHERE token IN ${sql.in(tokens)}`,

        insert: (rows) =>
          inChunks(rows, (chunk) => {
            const vectors = chunk.map(({ number, text }) => ({
              number,
              words: vectorOf(number < 0 ? contacts : records, text)
            }))
            return run(sql`INSERT INTO search_index ${sql.insert(vectors)}`)
          }),

        erasing: (work) =>
          work((rows) =>
            Effect.asVoid(
              inChunks(rows, (chunk) =>
                run(sql`DELETE FROM search_index WHERE number IN ${sql.in(chunk.map(({ number }) => number))}`)
              )
            )
          ),

        clear: run(sql`DELETE FROM search_index`)
      })
    })
  )
