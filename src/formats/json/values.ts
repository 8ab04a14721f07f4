/** Reads parsed JSON that may have any shape. What is not as expected counts as absent. */
import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import { quote } from "../../domain/errors.ts"
import { isCurrency, toMajor, toMinor } from "../../domain/money.ts"
import type { Book } from "../book.ts"
import type { Values } from "../fit.ts"

export const objectIn = (value: unknown): Values => (Predicate.isRecord(value) ? value : {})

export const listIn = (value: unknown): ReadonlyArray<unknown> => (Array.isArray(value) ? value : [])

export const textIn = (value: unknown): string | undefined =>
  Predicate.isNumber(value) ? String(value) : Predicate.isString(value) && value.trim() !== "" ? value : undefined

export const flagIn = (value: unknown): boolean => value === true || value === 1 || value === "1" || value === "true"

/** An amount in major units as Mob stores it. Decimals that the currency does not have are rounded, with a warning. */
export const moneyIn = (book: Book, amount: unknown, code: unknown, fallback = book.options.currency) => {
  const said = textIn(code)?.trim().toUpperCase() ?? fallback
  const currency = isCurrency(said) ? said : fallback
  if (currency !== said) book.remarks.warn(`The currency ${quote(said)} is not known, and was taken as ${currency}.`)
  const written = textIn(amount)
  if (written === undefined) return { currency }
  const major = Number(written.replace(/,(?=\d{3}\b)/g, ""))
  const rounded = toMajor(Math.round(major / toMajor(1, currency)), currency)
  const minor = Either.getOrUndefined(toMinor(rounded, currency, "amount"))
  if (minor === undefined) book.remarks.warn(`The amount ${quote(written)} could not be read.`)
  else if (rounded !== major) book.remarks.warn(`The amount ${quote(written)} was rounded to ${rounded} ${currency}.`)
  return { currency, minor }
}
