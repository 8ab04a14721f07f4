import * as Either from "effect/Either"
import { InvalidInput } from "./errors.ts"

/**
 * The ISO 4217 currencies, withdrawn ones too, whose minor unit is not a hundredth. Stored amounts depend on this table,
 * so an entry never changes. Intl is not asked: its digits follow local habit and move between Node versions.
 */
const CODES_BY_DECIMALS = {
  0: "ADP BEF BIF BYB BYR CLP DJF ESP GNF GRD ISK ITL JPY KMF KRW LUF MGF PTE PYG ROL RWF TPE TRL UGX UYI VND VUV XAF XOF XPF",
  3: "BHD IQD JOD KWD LYD OMR TND",
  4: "CLF UYW"
}
const DECIMALS = new Map(
  Object.entries(CODES_BY_DECIMALS).flatMap(([decimals, codes]) =>
    codes.split(" ").map((code) => [code, Number(decimals)] as const)
  )
)
const LARGEST_MINOR_AMOUNT = 1e14

const decimalsOf = (currency: string) => DECIMALS.get(currency) ?? 2

let currencyNames: Intl.DisplayNames | undefined

export const isCurrency = (code: string): boolean => {
  currencyNames ??= new Intl.DisplayNames("en", { type: "currency", fallback: "none" })
  return /^[A-Z]{3}$/.test(code) && currencyNames.of(code) !== undefined
}

export const toMajor = (minor: number, currency: string): number => minor / 10 ** decimalsOf(currency)

/** `argument` names the amount in the error. */
export const toMinor = (amount: number, currency: string, argument: string): Either.Either<number, InvalidInput> => {
  const decimals = decimalsOf(currency)
  const minor = Math.round(amount * 10 ** decimals)
  const refuse = (problem: string) => Either.left(new InvalidInput({ message: `${argument} ${amount} ${problem}.` }))
  if (amount < 0) return refuse("is negative. Send a positive amount")
  if (!(minor <= LARGEST_MINOR_AMOUNT)) return refuse("is too large")
  if (toMajor(minor, currency) !== amount) return refuse(`has too many decimals: ${currency} has ${decimals}`)
  return Either.right(Math.abs(minor))
}

/** "12.50 EUR". */
export const formatMoney = (minor: number, currency: string): string =>
  `${toMajor(minor, currency).toFixed(decimalsOf(currency))} ${currency}`
