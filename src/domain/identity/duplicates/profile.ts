/** What is known of a person, in the form in which two are compared. An unknown value is an empty string. */
import * as Record from "effect/Record"
import type { ContactId } from "../../schema/fields.ts"
import { isUnspaced } from "../../search/tokens.ts"
import { looseWords } from "../../text.ts"
import { placeWords } from "../details.ts"
import { emailOf, handleOf, isSharedMailbox, mailboxOf, type Method, phonesOf } from "../methods.ts"
import { type Name, readName } from "../names.ts"
import type { Person } from "../person.ts"
import { sexOf } from "../sex.ts"
import type { Phone } from "../phones.ts"

type Cells<Column extends string> = Readonly<Record<Column, string | null>>

export interface PersonRow extends Cells<Exclude<keyof Person, "first_name"> | "company"> {
  readonly id: ContactId
  readonly name: string
  readonly first_name: string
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
  readonly parts: Name
  readonly gender: string
  readonly birthday: string
  readonly company: string
  readonly emails: ReadonlyArray<string>
  readonly phones: ReadonlyArray<Phone>
  readonly handles: ReadonlyArray<string>
  readonly places: ReadonlyArray<Place>
}

const COMPANY_FORMS = new Set(["the", "inc", "llc", "ltd", "limited", "gmbh", "corp", "corporation", "co", "plc"])

const wordsOf = (text: string | null) => (text === null ? [] : looseWords(text))
const lettersOf = (text: string | null) => wordsOf(text).join("")
const distinct = (values: ReadonlyArray<string>) => [...new Set(values)].filter(Boolean)

const readingsOf = ({ first, family: last, maiden, nicknames }: Name): Profile["readings"] => {
  const given = distinct([first.join(""), first[0] ?? "", ...nicknames])
  const family = distinct([last.join(""), maiden.join(""), ...last.filter(({ length }) => length > 3)])
  if (family.length > 0)
    return [
      { given, family },
      { given: family, family: given }
    ]
  // A lone name may be a surname, or the whole name in one field.
  const split = first.length > 1 ? [{ given: first.slice(0, 1), family: first.slice(-1) }] : []
  return [
    { given: distinct([first.join(""), ...nicknames]), family },
    { given: [], family: given.slice(0, 1) },
    ...split
  ]
}

const placeOf = (address: AddressRow): Place => {
  const line = placeWords(address.street_line_1)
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
  methods: ReadonlyArray<Method> = [],
  addresses: ReadonlyArray<AddressRow> = []
): Profile => {
  const words = wordsOf(row.name)
  const parts = readName(Record.map({ ...row }, (cell) => cell ?? undefined))
  const emails = methods.flatMap((method) => emailOf(method) ?? []).filter((email) => !isSharedMailbox(email))
  return {
    id: row.id,
    name: row.name,
    nameKey: (isUnspaced(row.name) ? [...words.join("")] : words).toSorted().join(""),
    readings: readingsOf(parts),
    parts,
    gender: sexOf(row.gender ?? "") || parts.sex,
    birthday: row.birthday ?? "",
    company: wordsOf(row.company)
      .filter((word) => !COMPANY_FORMS.has(word))
      .join(""),
    emails: distinct(emails.map(mailboxOf)),
    phones: methods.flatMap(phonesOf),
    handles: distinct(methods.flatMap((method) => handleOf(method) ?? [])),
    places: addresses.map(placeOf)
  }
}
