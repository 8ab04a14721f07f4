/** Terms in FTS5's query language. Every token is quoted and holds no quote, so none can be an operator. */
import type { Phrase, Term } from "../../../domain/search/query.ts"

/** BM25 with the weights of the columns: name, heading, body and marks. */
export const SCORE = "bm25(search_index, 10, 3, 1, 0.5)"

/** Reads a small index of the exceptions, which is much quicker than reading each match's own row. */
export const IS_LIVE = `NOT EXISTS (
  SELECT 1 FROM search_documents INDEXED BY search_documents_unseen WHERE number = search_index.rowid AND state <> 'live')`

export const anyOf = (phrases: ReadonlyArray<Phrase>): string =>
  `(${phrases.map(({ tokens, isPrefix }) => `"${tokens.join(" ")}"${isPrefix ? "*" : ""}`).join(" OR ")})`

export const allTerms = (terms: ReadonlyArray<Term>): string => terms.map(({ phrases }) => anyOf(phrases)).join(" AND ")
