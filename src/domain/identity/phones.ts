/**
 * The one answer to whether two phone numbers are the same, and the forms by which one is found. Every write indexes
 * numbers, so this holds the few dialling rules itself; the tests check them against libphonenumber in every region.
 */
import { looseFold } from "../text.ts"

/** Digits with what people put between them, in folded text. */
export const NUMBER = /(?:\+ ?)?\(?\d(?:(?:\.|[ )\p{Pd}/]{0,3}(?:\((?=\d+\)))?)\d)*/gu

/** The fewest digits that are a whole number in most places, without its area code. */
export const LOCAL_DIGITS = 7
const MOST_DIGITS = 15
/** Such as 011, 810 or 0011. */
const LONGEST_EXIT_CODE = 4

/** ITU-T E.164: no country code is the start of another. */
const COUNTRY_CODE = /^(?:[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]|\d{3})/

/** What is dialled at home and not from abroad, where that is more than a leading 0. The groups are what stays. */
const DIALLED_AT_HOME: ReadonlyArray<readonly [country: string, dialled: RegExp]> = [
  ["54", /^0?(?=\d{12}$)(11|[23]\d{2,3}?)15(\d+)$/],
  ["1", /^1(\d{10})$/],
  ["7", /^8(\d{10})$/],
  ["36", /^06(\d{8,9})$/],
  ["52", /^0(?:1|4[45])(\d{10})$/],
  ["55", /^0[1-9]{2}([1-9]{2}\d{8,9})$/],
  ["370", /^8(\d{8})$/],
  ["375", /^80(\d{9})$/],
  ["993", /^8(\d{8})$/]
]
/** Argentina and Mexico put a digit before a mobile's number when it is dialled from abroad. */
const MOBILE_MARK = /(?<=^54)9(?=\d{10}$)|(?<=^52)1(?=\d{10}$)/

export interface Phone {
  /** All that were typed, but for a bracketed (0). */
  readonly digits: string
  /** Empty for a national number, which says nothing of its country. */
  readonly country: string
  /** The digits after the country code, without leading zeros. */
  readonly national: string
  /** What `national` is instead, if the number was written in that country. */
  readonly readings: ReadonlyArray<readonly [country: string, national: string]>
  readonly extension: string
}

const digitsIn = (text: string) => text.replace(/(?<=\d ?)\(0\)/, "").replace(/\D/g, "")
const withoutZeros = (digits: string) => digits.replace(/^0+/, "")

/** `number` is a match of `NUMBER`. */
export const readPhone = (number: string, extension = ""): Phone => {
  const digits = digitsIn(number)
  if (number.startsWith("+") || (digits.length > LOCAL_DIGITS && /^00[1-9]/.test(digits))) {
    const whole = withoutZeros(digits).replace(MOBILE_MARK, "")
    const country = COUNTRY_CODE.exec(whole)?.[0] ?? whole
    return { digits, country, national: withoutZeros(whole.slice(country.length)), readings: [], extension }
  }
  const readings = DIALLED_AT_HOME.flatMap(([country, dialled]) => {
    const kept = dialled.exec(digits)?.slice(1).join("")
    return kept === undefined ? [] : [[country, kept] as const]
  })
  return { digits, country: "", national: withoutZeros(digits), readings, extension }
}

/** Cuts a match of `NUMBER` at each slash, spaced dash or space that has a whole number on either side. */
export const numbersInRun = (run: string): Array<string> =>
  run.replace(/\D/g, "").length < 2 * LOCAL_DIGITS
    ? [run]
    : [/ ?\/ ?| \p{Pd} /u, / /].reduce(
        (numbers, gap) =>
          numbers.flatMap((number) => {
            const pieces = number.split(gap)
            return pieces.every((piece) => digitsIn(piece).length >= LOCAL_DIGITS) ? pieces : number
          }),
        [run]
      )

const WITH_EXTENSION = new RegExp(
  `(${NUMBER.source})(?:[ ,;(]*(?:extension|extn?|x|#|доб|poste)[ .:=]*(\\d{1,6})(?!\\d))?`,
  "gu"
)

/** The numbers in a phone field, and the words around them, such as "evenings" or the letters of 1-800-FLOWERS. */
export const readPhoneField = (value: string) => {
  const folded = looseFold(value).replace(/^tel:/, "")
  const phones = [...folded.matchAll(WITH_EXTENSION)].flatMap(([, run = "", extension]) =>
    numbersInRun(run).map((number, at, all) => readPhone(number, at === all.length - 1 ? extension : ""))
  )
  return { phones, words: folded.replace(WITH_EXTENSION, "").replace(/[^\p{L}*#]/gu, "") }
}

/** The end of a number, which is the same in every way of writing it. */
export const localPartOf = ({ national, readings }: Phone): string =>
  (readings[0]?.[1] ?? national).slice(-LOCAL_DIGITS)

/** The number without what is dialled only to leave the area or the country, in each way that it can be read. */
export const formsOfPhone = ({ country, national, readings }: Phone): Array<string> => [
  country + national,
  ...readings.map(([, reading]) => reading)
]

/** Whether `written`, which names no country, is `known` as it is dialled at home or from abroad. */
const dials = (written: Phone, { country, national }: Phone) =>
  written.national === national ||
  written.readings.some(([code, reading]) => code === country && reading === national) ||
  (written.digits.endsWith(country + national) &&
    written.digits.length <= country.length + national.length + LONGEST_EXIT_CODE)

/** A number without a plus may still begin with its country's code, as a spreadsheet leaves it. */
const mayDial = (written: Phone, other: Phone) => {
  const afterCountry = written.digits.startsWith("0") ? [] : [readPhone(`+${written.digits}`).national]
  return [...formsOfPhone(written), ...afterCountry].some(
    (form) => form.length > LOCAL_DIGITS + 1 && formsOfPhone(other).includes(form)
  )
}

const isOneLine = (a: Phone, b: Phone) => {
  if (a.country !== "" && b.country !== "") return a.country === b.country && a.national === b.national
  if (a.country !== "" || b.country !== "") return a.country === "" ? dials(a, b) : dials(b, a)
  return a.national === b.national || mayDial(a, b) || mayDial(b, a)
}

/** Whether both surely ring the same phone, so that one of them can be dropped. */
export const isSamePhone = (a: Phone, b: Phone): boolean => a.extension === b.extension && isOneLine(a, b)

const lacksOnlyArea = (short: Phone, long: Phone) =>
  short.country === "" && short.national.length >= LOCAL_DIGITS && long.national.endsWith(short.national)

/** Whether they are the same, or one only lacks the other's area code or extension. */
export const mayBeSamePhone = (a: Phone, b: Phone): boolean =>
  (a.extension === b.extension || a.extension === "" || b.extension === "") &&
  (isOneLine(a, b) || lacksOnlyArea(a, b) || lacksOnlyArea(b, a))

/** The numbers that other digits may have run into, as in "flat 12 07700 900123 3 times". */
export const phonesHiddenIn = (number: string): Array<Phone> => {
  const groups = number.replace(/(?<=\d ?)\(0\)/, " ").match(/(?:^\+\D*)?\d+/g) ?? []
  const total = digitsIn(number).length
  // Without its first group, a number of the usual length would pass for one in any other area.
  const startsLater = total > (number.startsWith("+") ? MOST_DIGITS : 11)
  return (startsLater ? groups : groups.slice(0, 1)).flatMap((_, start) => {
    const hidden: Array<Phone> = []
    let text = ""
    for (const group of groups.slice(start, start + LOCAL_DIGITS)) {
      text += group
      const { length } = digitsIn(text)
      if (length >= total || length > MOST_DIGITS) break
      if (length >= (start === 0 ? LOCAL_DIGITS : LOCAL_DIGITS + 2)) hidden.push(readPhone(text))
    }
    return hidden
  })
}
