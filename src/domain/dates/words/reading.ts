import * as Either from "effect/Either"
import * as Equal from "effect/Equal"
import { MONTHS, WEEKDAYS } from "../calendar.ts"
import type { Lean } from "../span.ts"

/** A failure is the rest of a sentence that starts with the text. */
export type Reading<A> = Either.Either<A, string>

export const UNREADABLE = Either.left(
  'is not a date that Mob can read. Send YYYY-MM-DD, or words such as "next Tuesday"'
)
export const isUnreadable = <A>(reading: Reading<A>): boolean => Equal.equals(reading, UNREADABLE)
export const IMPOSSIBLE = Either.left("is impossible: the calendar has no such day or time")
export const OUT_OF_RANGE = Either.left("is outside the years 1000 to 2999")

export interface Viewpoint {
  readonly today: string
  readonly lean: Lean
  /** The day that words lean from. It is today, except for the date in "two days before 14 January". */
  readonly pivot: string
  /** How many phrases these words are inside. */
  readonly depth: number
}

export const WEEKDAY = "(?:sun|mon|tues?|wed(?:nes|s)?|thu(?:rs?)?|fri|sat(?:ur)?)(?:day)?\\.?"
export const MONTH = `(?:sept|${MONTHS.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`.toLowerCase()).join("|")})\\.?`

const positionIn = (names: ReadonlyArray<string>, word: string) =>
  names.findIndex((name) => name.toLowerCase().startsWith(word.slice(0, 3)))

/** Sunday is 0. */
export const weekdayNamed = (word: string): number => positionIn(WEEKDAYS, word)
/** `06` for June. */
export const monthNamed = (word: string): string => String(positionIn(MONTHS, word) + 1).padStart(2, "0")
