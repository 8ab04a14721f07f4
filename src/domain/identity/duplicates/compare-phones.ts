import { parsePhoneNumberFromString } from "libphonenumber-js/min"
import { LOCAL_DIGITS } from "../../search/phones.ts"

export interface Phone {
  readonly typed: string
  /** Without those dialled only to leave the area or the country. */
  readonly digits: string
}

/** The end of a number, which is the same in every way of writing it. */
export const localPartOf = ({ digits }: Phone): string => digits.slice(-LOCAL_DIGITS)

/** A national number says nothing of its country, so it is read by the rules of the other's. */
const dialsTheSame = (international: Phone, other: Phone) => {
  const known = parsePhoneNumberFromString(international.typed)
  if (known === undefined) return false
  return (
    parsePhoneNumberFromString(other.typed, { defaultCallingCode: known.countryCallingCode })?.number === known.number
  )
}

/** Whether two numbers are one: the longer only adds a country or an area, or both dial the same. */
export const isSamePhone = (a: Phone, b: Phone): boolean =>
  localPartOf(a) === localPartOf(b) &&
  (a.digits.endsWith(b.digits) || b.digits.endsWith(a.digits) || dialsTheSame(a, b) || dialsTheSame(b, a))
