import * as Either from "effect/Either"
import { quote } from "../../domain/errors.ts"
import { isCurrency, toMajor, toMinor } from "../../domain/money.ts"
import type { Book } from "../book.ts"
import { textIn } from "./values.ts"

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
