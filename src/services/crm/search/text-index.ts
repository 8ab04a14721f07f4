import type { Fragment } from "@effect/sql/Statement"
import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type { IndexedText } from "../../../domain/search/documents.ts"
import type { Term } from "../../../domain/search/query.ts"

/** A row for the index. Contacts have the negative numbers. */
export interface Worded {
  readonly number: number
  readonly text: IndexedText
}

/** A row that is in the index. */
export interface Written {
  readonly number: number
  readonly tokens: number
}

export type Erase = (rows: ReadonlyArray<Written>) => Effect.Effect<void>

/** Where to look. `names` are a part of the contacts' rows, and `records` are all the other rows. */
export type Among = "names" | "contacts" | "records" | "all"

/** Finds rows by their words. Each engine has its own, and the services join its numbers to `search_documents`. */
export class TextIndex extends Context.Tag("TextIndex")<
  TextIndex,
  {
    /** The table `m`, with the `number` and `score` of each row that has all the terms. A lower score is better. */
    readonly matching: (terms: ReadonlyArray<Pick<Term, "phrases">>, among: Among) => Fragment
    /** Follows `m`, and looks up each row's entry in `search_documents` as `d`: never the other way round. */
    readonly withEntries: Fragment
    /** The condition that the row of `m` is in sight, for a query that has no other need of its entry. */
    readonly isLive: Fragment
    /** A query for each `token` of contacts' names that has this start, mark included. */
    readonly nameTokensFrom: (start: string) => Fragment
    /** A query for each `token` among these that some contact's name has. */
    readonly nameTokensAmong: (tokens: ReadonlyArray<string>) => Fragment
    readonly insert: (rows: ReadonlyArray<Worded>) => Effect.Effect<unknown>
    /** Gives `work` a way to remove rows. */
    readonly erasing: (work: (erase: Erase) => Effect.Effect<void>) => Effect.Effect<void>
    readonly clear: Effect.Effect<void>
  }
>() {}
