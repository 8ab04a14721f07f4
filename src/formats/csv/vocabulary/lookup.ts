/** The headings of Outlook, Thunderbird, Google and CRMs, in their own translations, and those that people type. */
import * as Struct from "effect/Struct"
import { foldedWords } from "../../../domain/text.ts"
import { MOB_FIELDS } from "../../card.ts"
import { english } from "./english.ts"
import { french } from "./french.ts"
import { german } from "./german.ts"
import { japanese } from "./japanese.ts"
import type { Meaning } from "./language.ts"
import { others } from "./others.ts"
import { russian } from "./russian.ts"
import { spanish } from "./spanish.ts"

const LANGUAGES = [english, german, french, spanish, russian, japanese, ...others]
const LONGEST_KEY = 80

export const keyOf = (heading: string): string => foldedWords(heading.slice(0, 200)).join("")

const keysIn = (list = "") => list.split(",").map(keyOf).filter(Boolean)

const keyed = <Name extends string>(lists: { readonly [Key in Name]?: string }) =>
  Struct.keys(lists).flatMap((name) => keysIn(lists[name]).map((key) => [key, name] as const))

const MEANINGS = new Map<string, Meaning>([
  ...MOB_FIELDS.map((field) => [keyOf(field), field] as const),
  ...LANGUAGES.flatMap(({ headings }) => keyed(headings))
])
const WORDS = new Map(LANGUAGES.flatMap(({ words }) => keyed(words)).map(([key, name]) => [key, name.split(" ")]))
const DEFAULTS = new Set(LANGUAGES.flatMap(({ defaults }) => keysIn(defaults)))

/** Google numbers its only organisation. */
export const meaningOf = (key: string): Meaning | undefined => MEANINGS.get(key.replace(/(?<=\D)1(?!\d)/, ""))

/** The English for each word of a key, the longest words first. It gives nothing unless it knows them all. */
export const wordsOf = (key: string): ReadonlyArray<string> | undefined => {
  if (key.length > LONGEST_KEY) return undefined
  const fromPlace = new Map<number, ReadonlyArray<string>>([[key.length, []]])
  for (let start = key.length - 1; start >= 0; start--) {
    for (const [end, rest] of fromPlace) {
      const words = WORDS.get(key.slice(start, end))
      if (words === undefined) continue
      fromPlace.set(start, [...words, ...rest])
      break
    }
  }
  return fromPlace.get(0)
}

export const isOutlookDefault = (cell: string): boolean => DEFAULTS.has(keyOf(cell))
