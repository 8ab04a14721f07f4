/** What is known of a person, in the form in which two are compared. An unknown value is an empty string. */
import type { ContactId } from "../../schema/fields.ts"
import { LOCAL_DIGITS, NUMBER, significantDigits } from "../../search/phones.ts"
import { foldWithDigits, isUnspaced } from "../../search/tokens.ts"
import { fold, foldedWords } from "../../text.ts"
import type { Phone } from "./compare-phones.ts"

type Cells<Column extends string> = Readonly<Record<Column, string | null>>

export interface PersonRow extends Cells<
  "middle_name" | "last_name" | "nickname" | "maiden_name" | "birthday" | "company" | "gender"
> {
  readonly id: ContactId
  readonly name: string
  readonly first_name: string
}
export interface MethodRow {
  readonly type: string
  readonly value: string
}
export type AddressRow = Cells<"street_line_1" | "street_line_2" | "city" | "postal_code">

/** One way to take a name. Each list has the main name first. */
export interface Reading {
  readonly given: ReadonlyArray<string>
  readonly family: ReadonlyArray<string>
}

export type Place = Readonly<Record<"number" | "street" | "building" | "city" | "postcode", string>>

export interface Profile {
  readonly id: ContactId
  readonly name: string
  /** The letters of the whole name, its parts in alphabetical order. */
  readonly nameKey: string
  /** The name as it was entered, then as it may have been meant. */
  readonly readings: readonly [Reading, ...Array<Reading>]
  readonly middle: string
  readonly generation: string
  readonly gender: string
  readonly birthday: string
  readonly company: string
  readonly emails: ReadonlyArray<string>
  readonly phones: ReadonlyArray<Phone>
  readonly handles: ReadonlyArray<string>
  readonly places: ReadonlyArray<Place>
}

const NOT_A_NAME = new Set(["unknown", "unnamed", "mr", "mrs", "ms", "miss", "dr", "prof", "phd"])
const GENERATIONS = new Map(Object.entries({ jr: "ii", junior: "ii", ii: "ii", sr: "i", senior: "i", iii: "iii" }))
const SHARED_MAILBOX = /^(info|office|contact|hello|admin|sales|support|team|no-?reply|none|unknown)@/
const PHONE_TYPES = new Set(["phone", "whatsapp", "signal", "telegram"])
const COMPANY_FORMS = new Set(["the", "inc", "llc", "ltd", "limited", "gmbh", "corp", "corporation", "co", "plc"])
const STREET_WORDS = new Map(
  Object.entries({ st: "street", rd: "road", ave: "avenue", dr: "drive", ln: "lane", blvd: "boulevard", pl: "place" })
)

const wordsOf = (text: string | null) => (text === null ? [] : foldedWords(text))
const lettersOf = (text: string | null) => wordsOf(text).join("")
const distinct = (values: ReadonlyArray<string>) => [...new Set(values)].filter(Boolean)

const readingsOf = (row: PersonRow): Profile["readings"] => {
  const isName = (word: string, at: number) => !NOT_A_NAME.has(word) && (at === 0 || !GENERATIONS.has(word))
  const [first, last] = [wordsOf(row.first_name).filter(isName), wordsOf(row.last_name).filter(isName)]
  const given = distinct([first.join(""), first[0] ?? "", lettersOf(row.nickname)])
  const family = distinct([last.join(""), lettersOf(row.maiden_name), ...last.filter(({ length }) => length > 3)])
  if (family.length > 0)
    return [
      { given, family },
      { given: family, family: given }
    ]
  // A lone name may be a surname, or the whole name in one field.
  const split = first.length > 1 ? [{ given: first.slice(0, 1), family: first.slice(-1) }] : []
  return [
    { given: distinct([first.join(""), lettersOf(row.nickname)]), family },
    { given: [], family: given.slice(0, 1) },
    ...split
  ]
}

/** Gmail ignores dots, and most providers ignore what follows a plus. */
const mailboxOf = (email: string) =>
  fold(email)
    .replace(/\+[^@]*/, "")
    .replace(/\.(?=[^@]*@gmail\.com$)/g, "")

const phonesIn = ({ type, value }: MethodRow): Array<Phone> => {
  const typed = (PHONE_TYPES.has(type) && foldWithDigits(value).match(NUMBER)?.[0]) || ""
  const digits = significantDigits(typed)
  return digits.length >= LOCAL_DIGITS ? [{ typed, digits }] : []
}

const placeOf = (address: AddressRow): Place => {
  const line = wordsOf(address.street_line_1).map((word) => STREET_WORDS.get(word) ?? word)
  const number = line.find((word) => /^\d+[a-z]?$/.test(word)) ?? ""
  return {
    number,
    street: line.filter((word) => word !== number).join(""),
    building: lettersOf(address.street_line_2),
    city: lettersOf(address.city),
    postcode: lettersOf(address.postal_code)
  }
}

export const profileOf = (
  row: PersonRow,
  methods: ReadonlyArray<MethodRow> = [],
  addresses: ReadonlyArray<AddressRow> = []
): Profile => {
  const words = wordsOf(row.name)
  const valuesOf = (read: (method: MethodRow) => string | false) => distinct(methods.map((one) => read(one) || ""))
  const isHandle = (method: MethodRow) =>
    !["email", "phone", "website", "other"].includes(method.type) && phonesIn(method).length === 0
  return {
    id: row.id,
    name: row.name,
    nameKey: (isUnspaced(row.name) ? [...words.join("")] : words).toSorted().join(""),
    readings: readingsOf(row),
    middle: lettersOf(row.middle_name).slice(0, 1),
    generation: (words.length > 2 && GENERATIONS.get(words.at(-1) ?? "")) || "",
    gender: /^(f|wom)/.test(lettersOf(row.gender)) ? "f" : /^m/.test(lettersOf(row.gender)) ? "m" : "",
    birthday: row.birthday ?? "",
    company: wordsOf(row.company)
      .filter((word) => !COMPANY_FORMS.has(word))
      .join(""),
    emails: valuesOf(({ type, value }) => type === "email" && !SHARED_MAILBOX.test(fold(value)) && mailboxOf(value)),
    phones: methods.flatMap(phonesIn),
    handles: valuesOf((method) => isHandle(method) && `${method.type} ${wordsOf(method.value).join(" ")}`),
    places: addresses.map(placeOf)
  }
}
