/** Phone numbers are searched from their last digit, which needs no guess at the country of a national number. */

/** Digits with what people put between them, in folded text. */
export const NUMBER = /\+?\(?\d(?:(?:\.|[ )\p{Pd}/]{0,3}(?:\((?=\d+\)))?)\d)*/gu

/** The fewest digits that are a whole number, without its area code. */
export const LOCAL_DIGITS = 7

export const digitsOf = (number: string): string => number.replace(/(?<=\d ?)\(0\)/, "").replace(/\D/g, "")

/** The digits without those dialled only to leave the area or the country: 0, 00, and the 8 before ten digits. */
export const significantDigits = (number: string): string => {
  const digits = digitsOf(number)
  return number.startsWith("+") || digits.length <= LOCAL_DIGITS ? digits : digits.replace(/^(0+|8(?=\d{10}$))/, "")
}
