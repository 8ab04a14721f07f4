/** Makes what a handler returned into a result: no nulls, instants in the account's zone, and never too long. */
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { isStoredInstant, withOffset } from "../../domain/dates/zones.ts"
import { cut } from "../../domain/text.ts"

export const RESULT_LIMIT = 32_000
const LEAST_ROOM_FOR_ROWS = 6000

export type Json = Record<string, unknown>

/**
 * How much of the rows of a result is kept. The record at the top stays whole until the last steps. Text is
 * measured as JSON, where one character can take six.
 */
interface Allowance {
  /** Characters of a body, description or reason. */
  readonly prose: number
  /** Characters of any other text. */
  readonly text: number
  /** Items of a list, other than the rows of a page and the record's own texts. */
  readonly items: number
  /** Bookkeeping that rows do without. */
  readonly without: ReadonlyArray<string>
  /** Characters that a row may spend on the fields that do not identify it. */
  readonly extras: number
  readonly ownText: number
  /** Items of the record's own lists of texts, such as allergies. */
  readonly ownItems: number
}

const PROSE_FIELDS = new Set(["body", "description", "reason"])
const NAMING_FIELDS = new Set(["name", "title", "type", "entity_type"])
const ID_FIELD = /(^|_)id(s|_\d)?$/
const GENEROUS = {
  prose: 1000,
  text: Infinity,
  items: Infinity,
  without: [],
  extras: Infinity,
  ownText: Infinity,
  ownItems: Infinity
}

/** Each step takes a little more away, until a hundred rows of the longest text fit. */
const CUTBACKS: ReadonlyArray<Partial<Allowance>> = [
  { prose: 300 },
  { text: 2000 },
  { without: ["updated_at"] },
  { prose: 100, text: 300 },
  { without: ["updated_at", "created_at"] },
  { prose: 64, text: 64 },
  ...[100, 30, 10].map((items) => ({ items })),
  { prose: 32, text: 32 },
  ...[5, 3, 1].map((items) => ({ items })),
  ...[200, 160, 130, 100].map((extras) => ({ extras })),
  ...[25_000, 12_000, 4000, 1000].map((ownText) => ({ ownText })),
  { prose: 16, text: 24, extras: 60, ownText: 200 },
  { extras: 0, ownItems: 20 }
]

const sizeOf = (value: unknown) => JSON.stringify(value).length

const shortened = (text: string, most: number) => {
  // Most text is far from its allowance either way, and need not be measured.
  if (text.length * 6 <= most || (text.length <= most && sizeOf(text) - 2 <= most)) return text
  let start = cut(text, most - 1)
  for (let size = sizeOf(start) - 1; size > most; size = sizeOf(start) - 1) {
    start = cut(start, Math.floor((start.length * most) / size))
  }
  return `${start}…`
}

const identifies = (name: string) => /^(contact_)?id(_\d)?$|^contact_name(_\d)?$/.test(name) || NAMING_FIELDS.has(name)

/** The fields that `most` characters have no room for. The shortest stay, which are the amounts, dates and flags. */
const surplusOf = (row: Json, most: number) => {
  if (most === Infinity) return []
  const extras = Object.keys(row).filter((name) => !identifies(name))
  let spent = 0
  return extras
    .sort((a, b) => sizeOf(row[a]) - sizeOf(row[b]))
    .filter((name) => (spent += name.length + sizeOf(row[name]) + 4) > most)
}

const shaped = (record: Json, allowance: Allowance, timezone: string, isRow: boolean): Json => {
  const result: Json = {}
  let isCut = false
  const show = (name: string, value: unknown, isInRow: boolean): unknown => {
    if (Predicate.isString(value)) {
      if (name.endsWith("_at") && isStoredInstant(value)) return withOffset(value, timezone)
      const most = !isInRow ? allowance.ownText : PROSE_FIELDS.has(name) ? allowance.prose : allowance.text
      const text = shortened(value, most)
      if (text === value || ID_FIELD.test(name)) return value
      isCut = true
      return text
    }
    if (Array.isArray(value)) {
      const isOwn = !isInRow && value.every(Predicate.isString)
      const items = name === "data" ? value : value.slice(0, isOwn ? allowance.ownItems : allowance.items)
      isCut ||= items.length < value.length
      return items.map((item) => show(name, item, !isOwn))
    }
    return Predicate.isRecord(value) ? shaped(value, allowance, timezone, isInRow) : value
  }
  for (const [name, value] of Object.entries(record)) {
    const isLeftOut = value === undefined || value === null || (isRow && allowance.without.includes(name))
    if (!isLeftOut) result[name] = show(name, value, isRow)
  }
  const surplus = isRow ? surplusOf(result, allowance.extras) : []
  if (!isCut && surplus.length === 0) return result
  return { ...Record.filter(result, (_, name) => !surplus.includes(name)), truncated: true }
}

const ownTextsOf = (value: object) => Object.values(value).filter(Predicate.isString)

/** With `hasWholeTexts`, the record's own texts are never cut: where they alone leave no room, the result is longer. */
export const present = (value: object, timezone: string, limit = RESULT_LIMIT, hasWholeTexts = false) => {
  const within = (allowance: Allowance): { json: Json; text: string } => {
    const json = shaped({ ...value }, hasWholeTexts ? { ...allowance, ownText: Infinity } : allowance, timezone, false)
    return { json, text: JSON.stringify(json) }
  }
  const own = hasWholeTexts ? sizeOf(ownTextsOf(value)) : 0
  const most = own + LEAST_ROOM_FOR_ROWS > limit ? own + limit : limit
  let allowance: Allowance = GENEROUS
  let result = within(allowance)
  for (const cutback of CUTBACKS) {
    if (result.text.length <= most) break
    allowance = { ...allowance, ...cutback }
    result = within(allowance)
  }
  return result
}
