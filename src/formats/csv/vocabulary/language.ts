import type { CardField } from "../../card.ts"

/** What a heading means as a whole. `name`, `title` and the bare parts of a date depend on their neighbours. */
export type Meaning =
  | CardField
  | "fullName"
  | "familyFirstName"
  | "secondSurname"
  | "name"
  | "title"
  | "salutation"
  | "profession"
  | "birthYear"
  | "birthMonth"
  | "birthDay"
  | "year"
  | "month"
  | "day"
  | "callingCode"
  | "uid"
  | "note"
  | "tags"
  | "labels"
  | "groups"
  | "anniversary"
  | "connection"
  | "setting"

export const QUALIFIERS = ["home", "work", "other", "assistant", "car", "main"] as const
export const PHONE_KINDS = ["mobile", "fax", "pager", "callback", "isdn"] as const
/** Where a heading has two, as "Country/Region" has, the first of these counts. */
export const PLACE_PARTS = [
  "pobox",
  "postalcode",
  "city",
  "country",
  "region",
  "street",
  "housenumber",
  "extendedaddress"
] as const

/** The words that headings such as "Business Fax 2" are made of. */
type Word =
  | (typeof QUALIFIERS | typeof PHONE_KINDS | typeof PLACE_PARTS)[number]
  | "primary"
  | "email"
  | "phone"
  | "website"
  | "im"
  | "address"
  | "number"
  | "label"
  | "value"
  | "displayName"
  | "filler"

/** Each text is a list, divided by commas. Case, accents, spacing and punctuation do not matter. */
export interface Language {
  readonly headings: { readonly [Key in Meaning]?: string }
  readonly words: { readonly [Key in Word | `${Word} ${Word}`]?: string }
  /** What Outlook writes for everyone: their priority, sensitivity and gender, where nobody chose one. */
  readonly defaults: string
}
