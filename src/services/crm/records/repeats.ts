import * as Effect from "effect/Effect"
import type { Shown } from "../../../domain/schema/kind.ts"
import { isMuchLike } from "../../../domain/search/key-words.ts"
import { CrmDatabase } from "../../database.ts"
import type { Store } from "../store/store.ts"

const MOST_COMPARED = 100
const MOST_MENTIONED = 3

interface Newcomer {
  readonly id: string
  readonly contact_id?: string
  readonly contact_name?: string
}

interface Rule<Record, Clues> {
  /** SQL about the record `r`. */
  readonly isOpen: string
  readonly titleOf: (record: Record) => string
  /** What tells the user which record is meant. */
  readonly cluesOf: (record: Record) => Clues
}

/** Gives a way to add `possible_duplicates` to a new record: its person's open records that are much like it. */
export const repeatNoter = <A, I, Id extends string, Clues>(
  store: Store<A, I, Id>,
  { isOpen, titleOf, cluesOf }: Rule<Shown<A, Id>, Clues>
) =>
  Effect.map(CrmDatabase, ({ sql }) =>
    Effect.fnUntraced(function* <View extends Newcomer>(created: View, title: string) {
      const { id, contact_id, contact_name } = created
      const whose = contact_id === undefined ? "r.contact_id IS NULL" : sql`r.contact_id = ${contact_id}`
      const where = [whose, isOpen, sql`r.id <> ${id}`]
      const others = yield* store.select({ where, orderBy: "r.id DESC", limit: MOST_COMPARED })
      const isAlike = isMuchLike(title, contact_name)
      const alike = others.filter((other) => isAlike(titleOf(other))).slice(0, MOST_MENTIONED)
      const rows = alike.map((other) => ({ id: other.id, ...cluesOf(other) }))
      return { ...created, possible_duplicates: rows.length > 0 ? rows : undefined }
    })
  )
