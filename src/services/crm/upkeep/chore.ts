import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { Moment } from "../../../domain/dates/zones.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import type { Edit } from "../store/journal.ts"
import { fieldOf } from "../store/rows.ts"

/** One derived thing, and what keeps it true. */
export interface Chore {
  /** The names of the kinds whose edits it follows, and what it does about those. */
  readonly follows?: {
    readonly kinds: ReadonlyArray<string> | "all"
    readonly refresh: (edits: ReadonlyArray<Edit>) => Effect.Effect<void>
  }
  /** What a new day in the account's zone does to it. */
  readonly daily?: (now: Moment) => Effect.Effect<void>
  /** What any passing of time does to it. This runs before every call, so it must cost one look at an index. */
  readonly momently?: (now: Moment) => Effect.Effect<void>
  /** What a new CRM needs for the records that its migrations gave it. */
  readonly begin?: Effect.Effect<void>
  /** Makes it anew from the records. */
  readonly rebuild?: Effect.Effect<void>
}

/** A chore that is done for each contact whom an edit of these kinds concerns. */
export const contactChore = Effect.fnUntraced(function* (
  kinds: ReadonlyArray<{ readonly name: string }>,
  refresh: (contactIds: ReadonlyArray<string>) => Effect.Effect<void>
) {
  const { sql, all } = yield* CrmDatabase
  const refreshAll = (ids: ReadonlyArray<string>) => Effect.asVoid(inChunks(new Set(ids), refresh))
  return {
    follows: {
      kinds: kinds.map(({ name }) => name),
      refresh: (edits) => refreshAll(edits.flatMap(({ contactIds }) => contactIds))
    },
    rebuild: Effect.suspend(() =>
      Effect.flatMap(all(sql<{ id: string }>`SELECT id FROM contacts`), (rows) => refreshAll(rows.map(({ id }) => id)))
    )
  } satisfies Chore
})

/** The time zone that the account had, if these edits moved it to another. */
export const zoneLeftIn = (edits: ReadonlyArray<Edit>): string | undefined =>
  edits
    .filter(({ before, after }) => fieldOf(before, "timezone") !== fieldOf(after, "timezone"))
    .map(({ before }) => fieldOf(before, "timezone"))
    .find(Predicate.isString)
