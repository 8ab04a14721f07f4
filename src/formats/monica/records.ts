/** The conventions of Monica's export: records with `properties`, in collections that are found by type. */
import { DAY_MILLIS } from "../../domain/dates/calendar.ts"
import { instantOf } from "../../domain/dates/zones.ts"
import type { Book, Origin } from "../book.ts"
import type { Values } from "../fit.ts"
import type { Files } from "../json/files.ts"
import { listIn, objectIn, textIn } from "../json/values.ts"

export interface MonicaRecord {
  readonly uuid?: string
  readonly properties: Values
  readonly stamps: { readonly created_at?: string; readonly updated_at?: string }
  readonly origin: Origin
  /** The items of one of its own collections. */
  readonly collection: (type: string) => ReadonlyArray<unknown>
}

export const recordIn = (value: unknown): MonicaRecord => {
  const record = objectIn(value)
  const uuid = textIn(record.uuid)
  return {
    uuid,
    properties: objectIn(record.properties),
    stamps: { created_at: textIn(record.created_at), updated_at: textIn(record.updated_at) },
    origin: uuid === undefined ? {} : { source: `monica:${uuid}` },
    collection: (type) =>
      itemsIn(record.data)
        .map(objectIn)
        .flatMap((collection) => (collection.type === type ? itemsIn(collection.values) : []))
  }
}

/** PHP writes a list with gaps as an object. */
export const itemsIn = (value: unknown): ReadonlyArray<unknown> =>
  Array.isArray(value) ? listIn(value) : Object.values(objectIn(value))

/** An instant, unless it is a calendar date. That is written as midnight in UTC, and must not move to another zone. */
export const momentIn = (value: unknown): string | undefined => {
  const text = textIn(value)?.replace(/[T ]00:00:00(\.0+)?Z?$/, "")
  const millis = text !== undefined && /T.*[+-]\d\d:?\d\d$/.test(text) ? Date.parse(text) : NaN
  return millis % DAY_MILLIS === 0 ? instantOf(millis).slice(0, 10) : text
}

export const dayIn = (value: unknown): string | undefined => momentIn(value)?.slice(0, 10)

/** What every part of the reader needs. */
export interface Monica {
  readonly book: Book
  /** The user's. */
  readonly currency: string
  /** The properties of a record in one of the instance's tables. */
  readonly lookUp: (table: string, uuid: unknown) => Values
  readonly files: Files
}

export const paragraphs = (...texts: ReadonlyArray<unknown>): string | undefined =>
  texts.flatMap((text) => textIn(text) ?? []).join("\n\n") || undefined
