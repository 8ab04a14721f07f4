import { getCountries, getExampleNumber } from "libphonenumber-js/min"
import examples from "libphonenumber-js/mobile/examples"
import { describe, expect, it } from "vitest"
import { isSameMethod } from "../../src/domain/identity/methods.ts"
import { localPartOf, mayBeSamePhone, readPhoneField } from "../../src/domain/identity/phones.ts"
import { isFoundIn, termsOf } from "../../src/domain/search/query.ts"
import { tokensOf } from "../../src/domain/search/tokens.ts"

const phone = (value) => readPhoneField(value).phones[0]
const isSame = (a, b) => isSameMethod({ type: "phone", value: a }, { type: "phone", value: b })
const finds = (query, text) => termsOf(query).every((term) => isFoundIn(tokensOf(text), term))

describe("libphonenumber's example for every region", () => {
  const numbers = getCountries().flatMap((region) => getExampleNumber(region, examples) ?? [])
  const spellingsOf = (number) => {
    const [national, international] = [number.formatNational(), number.formatInternational()]
    return [national, national.replace(/\D/g, ""), international, number.number, international.replace("+", "00")]
  }
  const pairs = numbers.map(spellingsOf).flatMap((all) => all.flatMap((a) => all.map((b) => [a, b])))

  it("has its country code read", () => {
    expect(numbers.length).toBeGreaterThan(240)
    expect(numbers.filter(({ number, countryCallingCode }) => phone(number).country !== countryCallingCode)).toEqual([])
  })

  it("is found in each form by each other", () => {
    expect(pairs.filter(([query, text]) => !finds(query, text))).toEqual([])
  })

  it("is one number in all its forms", () => {
    const [long, areOne] = [(pair) => pair.every((one) => phone(one).national.length > 4), (pair) => isSame(...pair)]
    expect(pairs.filter(long).filter((pair) => !areOne(pair))).toEqual([])
    expect(pairs.filter(([a, b]) => localPartOf(phone(a)) !== localPartOf(phone(b)))).toEqual([])
  })
})

it.each([
  ["+44 (0)20 7946 0123", "020 7946 0123", "same"],
  ["+44 020 7946 0123", "011 44 20 7946 0123", "same"],
  ["tel:+1-202-555-0143;ext=12", "1 (202) 555-0143 x12", "same"],
  ["12025550143", "202.555.0143", "same"],
  ["442079460123", "020 7946 0123", "same"],
  ["8 (900) 555-01-02", "7 900 5550102", "same"],
  ["+52 1 55 5550 1234", "044 55 5550 1234", "same"],
  ["+55 11 95550-1234", "0 21 11 95550-1234", "same"],
  ["+54 9 2966 55-0123", "02966 15-55-0123", "same"],
  ["+54 9 351 555-0123", "0351 15-555-0123", "same"],
  ["۰۹۱۲ ۵۵۵ ۰۱۲۳", "+98 912 555 0123", "same"],
  ["０９０－５５５０－１２３４", "\u202a+81 90 5550 1234\u202c", "same"],
  ["555 0143", "+1 202 555 0143", "alike"],
  ["202 555 0143 ext. 12", "202 555 0143", "alike"],
  ["202 555 0143 (evenings)", "202 555 0143", "alike"],
  ["202 555 0143 / 202 555 0144", "202 555 0143", "alike"],
  ["202 555 0143 x12", "202 555 0143 x13", "different"],
  ["+1 202 555 0143", "+44 202 555 0143", "different"],
  ["+1 202 555 0143", "+1 212 555 0143", "different"],
  ["030 5550143", "040 5550143", "different"]
])("%s and %s are %s", (a, b, verdict) => {
  for (const [one, other] of [
    [a, b],
    [b, a]
  ]) {
    expect(isSame(one, other) ? "same" : mayBeSamePhone(phone(one), phone(other)) ? "alike" : "different").toBe(verdict)
  }
})

it.each([
  ["202-555-0143 / 202-555-0188", ["2025550143", "+1 202 555 0188", "+12025550143", "0143"], ["2025550144"]],
  ["2025550143 2025550188", ["(202) 555-0143", "0143", "2025550143 2025550188"], []],
  ["202 555 0143 202 555 0188", ["2025550143", "+12025550143", "+12025550188"], ["+12125550188"]],
  ["+44 20 7946 0123 +44 20 7946 0456", ["02079460123", "02079460456"], []],
  ["+49 30 5550143-12", ["030 5550143", "030555014312"], ["040 5550143"]],
  ["(202) 555-0143 ext. 12", ["2025550143", "+1 202 555 0143 ext. 12"], []],
  ["Rang 07700 900123 3 times", ["07700900123", "+447700900123"], []],
  ["Flat 12 07700 900123", ["07700900123", "+447700900123"], []],
  ["Since 2019-05-03 011 15-5550-1234", ["+54 9 11 5550 1234"], []],
  ["+1 415 555 0177", ["0177"], ["5555", "+44 415 555 0177"]]
])("%s is found among its other digits", (text, hits, misses) => {
  expect([...hits, ...misses].filter((query) => finds(query, text))).toEqual(hits)
})
