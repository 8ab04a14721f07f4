/**
 * The address book as devices list it: an entry for each file name that it has ever had, with the step at which that last
 * changed. The entries of deleted cards stay for good, so that no token ages.
 */
import type { Fragment } from "@effect/sql/Statement"
import * as Effect from "effect/Effect"
import { randomBytes } from "node:crypto"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"

export interface Entry {
  readonly file_key: string
  readonly file_name: string
  /** These are null once the card has left the book. */
  readonly card_id: string | null
  readonly etag: string | null
  readonly size: number | null
  readonly step: number
}

/** A place in the book's changes. The nonce tells it from the same step of another book, or of a restored backup. */
export interface Mark {
  readonly step: number
  readonly nonce: string
}

export const bookEntries = Effect.map(CrmDatabase, ({ sql, all, first, run }) => {
  const latest = sql<Mark>`SELECT step, nonce FROM book_steps WHERE step = (SELECT max(step) FROM book_steps)`

  const select = (where: Fragment, limit?: number) =>
    all(sql<Entry>`
      SELECT file_key, file_name, card_id, etag, size, step FROM book_entries WHERE ${where}
      ${limit === undefined ? sql.literal("") : sql`ORDER BY step LIMIT ${limit}`}`)

  const among = (column: "file_key" | "card_id", values: ReadonlyArray<string>) =>
    Effect.map(
      inChunks(values, (chunk) => select(sql.in(column, chunk))),
      (chunks) => chunks.flat()
    )

  const markStep = (step: number) =>
    run(sql`INSERT INTO book_steps (step, nonce) VALUES (${step}, ${randomBytes(12).toString("hex")})`)

  return {
    select,
    among,
    /** It gives no row until a device has asked for the book. */
    latest,
    isStarted: Effect.map(
      Effect.suspend(() => first(latest)),
      (mark) => mark !== undefined
    ),
    start: Effect.suspend(() => markStep(0)),

    /** Steps that were taken together share the nonce of their last. */
    markAt: (step: number) =>
      Effect.map(
        first(sql<Mark>`SELECT nonce FROM book_steps WHERE step >= ${step} ORDER BY step LIMIT 1`),
        (found): Mark | undefined => found && { step, nonce: found.nonce }
      ),

    /** Gives each a step of its own, so that a report can be cut short after any. */
    move: Effect.fnUntraced(function* (entries: ReadonlyArray<Omit<Entry, "step">>) {
      if (entries.length === 0) return
      const last = (yield* first(latest))?.step ?? 0
      const rows = entries.map((entry, index) => ({ ...entry, step: last + index + 1 }))
      yield* inChunks(rows, (chunk) =>
        Effect.zipRight(
          run(sql`DELETE FROM book_entries WHERE file_key IN ${sql.in(chunk.map(({ file_key }) => file_key))}`),
          run(sql`INSERT INTO book_entries ${sql.insert(chunk)}`)
        )
      )
      yield* markStep(last + rows.length)
    })
  }
})
