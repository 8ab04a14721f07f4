import { Either, FastCheck } from "effect"
import { expect, it } from "vitest"
import { formatMoney, isCurrency, toMajor, toMinor } from "../../src/domain/money.ts"
import { between, holds } from "../fixtures/dates.ts"

it("keeps every amount exactly, as its digits say", () =>
  holds(
    FastCheck.constantFrom(["JPY", 0], ["EUR", 2], ["BHD", 3], ["CLF", 4]),
    between(0, 1e14),
    ([currency, decimals], minor) => {
      const digits = String(minor).padStart(decimals + 1, "0")
      const written = decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`
      expect(toMinor(Number(written), currency, "amount")).toEqual(Either.right(minor))
      expect(toMajor(minor, currency)).toBe(Number(written))
      expect(formatMoney(minor, currency)).toBe(`${written} ${currency}`)
    }
  ))

it.each([
  [-0.01, "EUR", /negative/],
  [1.005, "EUR", /EUR has 2/],
  [0.5, "ITL", /ITL has 0/],
  [1e-9, "BHD", /BHD has 3/],
  [1e300, "EUR", /too large/]
])("refuses %d %s", (amount, currency, why) => {
  expect(Either.getOrThrow(Either.flip(toMinor(amount, currency, "cost"))).message).toMatch(why)
})

it("knows current and withdrawn currencies, and no others", () => {
  expect(["NOK", "DEM", "HRK", "ZWD", "eur", "EURO", "QQQ", "€"].filter(isCurrency)).toEqual([
    "NOK",
    "DEM",
    "HRK",
    "ZWD"
  ])
})
