/** When something in a file says what Mob already has. */
import { methodKey } from "../../../domain/identity/merge.ts"
import { nicknamesOf } from "../../../domain/search/nicknames.ts"
import { fold, foldedWords } from "../../../domain/text.ts"
import type { Values } from "../../../formats/fit.ts"

export interface Method {
  readonly type: string
  readonly value: string
}

const LOCAL_DIGITS = 7

const significantDigits = (phone: string) => phone.replace("(0)", "").replace(/\D/g, "").replace(/^0+/, "")

/** The same for all the spellings of a method, and for a few phone numbers that only end alike. */
export const bucketOf = ({ type, value }: Method): string => {
  const digits = type === "phone" ? significantDigits(value) : ""
  if (digits.length >= LOCAL_DIGITS) return `phone ${digits.slice(-LOCAL_DIGITS)}`
  const bare = value.replace(/^(https?:\/\/)?(www\.)?/i, "").replace(/\/$/, "")
  return methodKey({ type, value: type === "website" || type === "other" ? bare : bare.toLowerCase() })
}

/** For two in one bucket. A national number is the same as the international one that ends in it. */
export const isSameMethod = (a: Method, b: Method): boolean => {
  if (a.type !== "phone") return true
  const [one, other] = [significantDigits(a.value), significantDigits(b.value)]
  const areInternational = [a, b].every(({ value }) => /^\W*(\+|00)/.test(value))
  return one === other || (!areInternational && (one.endsWith(other) || other.endsWith(one)))
}

/** A firm's home page, a bare handle of no known service and a short extension say nothing of who someone is. */
export const isPersonal = ({ type, value }: Method): boolean =>
  type === "phone"
    ? significantDigits(value).length >= 5
    : type === "email"
      ? value.includes("@")
      : type === "website"
        ? /[^/]\/[^/]/.test(value)
        : type !== "other"

const folded = (value: unknown) => (typeof value === "string" ? fold(value) : "")

/** Whether the name is only an email address or a number, standing in for one. */
export const isStandIn = ({ first_name, last_name }: Values): boolean =>
  last_name === undefined && /^\S+@\S+$|^[^\p{L}]+$/u.test(folded(first_name))

const wordsOf = (...names: ReadonlyArray<unknown>) => foldedWords(names.map(folded).join(" "))

/** Whether two names can be one person's: "Ada Park" and "A. Park" or "Ada", but not "Bo Park" or "Ada Vance". */
export const namesFit = (a: Values, b: Values): boolean => {
  const whole = ({ first_name, middle_name, last_name }: Values) =>
    wordsOf(first_name, middle_name, last_name).sort().join(" ") || folded(first_name)
  if (whole(a) === whole(b)) return true
  const givenNames = ({ first_name, nickname }: Values) =>
    [wordsOf(first_name)[0], wordsOf(nickname)[0]].flatMap((name) => name ?? [])
  const familyNames = ({ last_name, maiden_name }: Values) =>
    wordsOf(last_name, maiden_name)
      .slice(-4)
      .filter((word, _, all) => word.length > 3 || all.every(({ length }) => length <= 3))
  const [ours, theirs] = [familyNames(a), familyNames(b)]
  const shareFamily = ours.some((name) => theirs.includes(name))
  const isInitialOf = (one: string, other: string) => shareFamily && /^[a-z]$/.test(one) && other.startsWith(one)
  const shareGiven = givenNames(a).some((one) =>
    givenNames(b).some(
      (other) =>
        one === other ||
        (shareFamily && nicknamesOf(one).has(other)) ||
        isInitialOf(one, other) ||
        isInitialOf(other, one)
    )
  )
  return shareGiven && (shareFamily || ours.length === 0 || theirs.length === 0)
}
