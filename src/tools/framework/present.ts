/** Makes what a handler returned into a result: no nulls, instants in the account's zone, and never too long. */
import * as Predicate from "effect/Predicate"
import { cut } from "../../domain/text.ts"
import { isStoredInstant, withOffset } from "../../domain/zones.ts"

export const RESULT_LIMIT = 32_000

export type Json = Record<string, unknown>

/** How much of the rows of a result is kept. The record at the top stays whole unless `ownText` says otherwise. */
interface Allowance {
  /** Characters of a body, description or reason. */
  readonly prose: number
  /** Characters of any other text. */
  readonly text: number
  /** Items of a list, other than the rows of a page. */
  readonly items: number
  /** Fields of a row, most telling first. */
  readonly fields: number
  readonly ownText: number
}

const PROSE_FIELDS = new Set(["body", "description", "reason"])
const KEY_FIELDS = new Set([
  "id",
  "contact_id",
  "name",
  "contact_name",
  "title",
  "entity_type",
  "contact_id_1",
  "contact_id_2"
])
const GENEROUS = { prose: 1000, text: Infinity, items: Infinity, fields: Infinity, ownText: Infinity }

/** Each step takes a little more away. No text is cut so short that an id would be. */
const CUTBACKS: ReadonlyArray<Partial<Allowance>> = [
  { prose: 300 },
  { text: 2000 },
  { prose: 100, text: 300 },
  { prose: 64, text: 64 },
  ...[100, 30, 10].map((items) => ({ items })),
  ...[10, 8, 6, 5].map((fields) => ({ fields })),
  ...[5, 3, 1].map((items) => ({ items })),
  ...[25_000, 12_000, 4000, 1000].map((ownText) => ({ ownText })),
  { fields: 0 },
  { prose: 24, text: 24 }
]

const fieldsKept = (record: Json, most: number) => {
  const names = Object.keys(record).filter((name) => record[name] !== undefined && record[name] !== null)
  if (names.length <= most) return { names, isCut: false }
  const kept = names.filter((name, index) => index < most || KEY_FIELDS.has(name))
  return { names: kept, isCut: kept.length < names.length }
}

const shaped = (record: Json, allowance: Allowance, timezone: string, isRow: boolean): Json => {
  const result: Json = {}
  const fields = fieldsKept(record, isRow ? allowance.fields : Infinity)
  let isCut = fields.isCut
  const show = (name: string, value: unknown, isInRow: boolean): unknown => {
    if (Predicate.isString(value)) {
      if (name.endsWith("_at") && isStoredInstant(value)) return withOffset(value, timezone)
      const most = !isInRow ? allowance.ownText : PROSE_FIELDS.has(name) ? allowance.prose : allowance.text
      if (value.length <= most || /(^|_)id$/.test(name)) return value
      isCut = true
      return `${cut(value, most - 1)}…`
    }
    if (Array.isArray(value)) {
      const items = name === "data" ? value : value.slice(0, allowance.items)
      isCut ||= items.length < value.length
      return items.map((item) => show(name, item, true))
    }
    return Predicate.isRecord(value) ? shaped(value, allowance, timezone, isInRow) : value
  }
  for (const name of fields.names) result[name] = show(name, record[name], isRow)
  return isCut ? { ...result, truncated: true } : result
}

export const present = (value: object, timezone: string, limit = RESULT_LIMIT): { json: Json; text: string } => {
  const within = (allowance: Allowance) => {
    const json = shaped({ ...value }, allowance, timezone, false)
    return { json, text: JSON.stringify(json) }
  }
  let allowance: Allowance = GENEROUS
  let result = within(allowance)
  for (const cutback of CUTBACKS) {
    if (result.text.length <= limit) break
    allowance = { ...allowance, ...cutback }
    result = within(allowance)
  }
  return result
}
