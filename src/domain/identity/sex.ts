import { foldedWords } from "../text.ts"

/** Empty where it is neither, or is not known. */
export type Sex = "f" | "m" | ""

const FEMALE = /^(?:f|w|fem\p{L}*|woman|girl|lady|weiblich|frau|mujer|mulher|vrouw|donna|she|her|hers)$/u
const MALE = /^(?:m|male|masc\p{L}*|man|mann|mannlich|boy|homme|hombre|homem|uomo|he|him|his)$/u

/** What a gender or pronouns tell. */
export const sexOf = (text = ""): Sex => {
  const [isFemale, isMale] = [FEMALE, MALE].map((pattern) => foldedWords(text).some((word) => pattern.test(word)))
  return isFemale === isMale ? "" : isFemale ? "f" : "m"
}
