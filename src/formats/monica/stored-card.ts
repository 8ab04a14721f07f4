/**
 * Monica keeps the vCard that a contact came in or was last synced as. It may be out of date, so the record comes
 * first, but it alone has the titles, labels, links and dates that Monica has no field for.
 */
import * as Arr from "effect/Array"
import * as Iterable from "effect/Iterable"
import * as Struct from "effect/Struct"
import { placeWords } from "../../domain/identity/details.ts"
import { isSameMethod, type Method } from "../../domain/identity/methods.ts"
import { ADDRESS_PARTS } from "../../domain/records/address.ts"
import { fold } from "../../domain/text.ts"
import type { Book } from "../book.ts"
import { type Card, type CardAddress, type CardMethod, emptyCard, methodTypeNamed, plainLines } from "../card.ts"
import { settleName } from "../card-name.ts"
import type { Values } from "../fit.ts"
import { textIn } from "../json/values.ts"
import { cardFrom } from "../vcard/card-from.ts"
import { listsTooMuch, propertiesOf, type Property } from "../vcard/lines.ts"
import { photosIn } from "../vcard/photos.ts"
import { type Monica, type MonicaRecord, recordIn } from "./records.ts"

/** Each is compared with each of the record's details. */
const MOST_LINES = 500

/** Monica writes these itself, and they lead back to its own pages. */
const isMonicas = ({ name }: Property) => /^(BEGIN|END|UID|SOURCE|PHOTO|)$/.test(name)

export const storedCardOf = ({ remarks }: Book, { properties: it }: MonicaRecord) => {
  const text = textIn(it.vcard)
  if (text === undefined) return { card: emptyCard(), photos: [] }
  const found = [...Iterable.take(propertiesOf(Buffer.from(text), remarks), MOST_LINES + 1)]
  const lines = listsTooMuch(found) ? [] : found
  if (lines !== found || lines.length > MOST_LINES || lines.some(({ name }) => name === ""))
    remarks.tally("Stored vCards of which some lines could not be read")
  const card = cardFrom(
    lines.filter((line) => !isMonicas(line)),
    remarks
  )
  // Monica's name in one piece has the nickname in it, in an order that the user chose.
  if (card.fields.first_name !== undefined) card.fullName = undefined
  settleName(card)
  return { card, photos: photosIn(lines) }
}

/** The card's fields that the contact lacks. Its name is left out, since Monica may only have cut that another way. */
export const gapsFilledBy = ({ fields }: Card, contact: Values): Card["fields"] =>
  Struct.pick(
    fields,
    ...Struct.keys(fields).filter(
      (field) => !/^(first|middle|last)_name$/.test(field) && textIn(contact[field]) === undefined
    )
  )

export const methodOf = ({ lookUp }: Monica, { type: typeId, data }: Values): Method => {
  const known = lookUp("contact_field_types", typeId)
  const name = textIn(known.name)
  const type = methodTypeNamed(textIn(known.type) ?? "") ?? methodTypeNamed(name ?? "")
  return { type: type ?? "other", label: type ? undefined : name, value: textIn(data) ?? "" }
}

/** On the card, Monica puts the address of the service before a handle. */
export const isLineFor = (line: CardMethod, method: Method): boolean =>
  isSameMethod(line, method) || (line.type !== "website" && line.value.endsWith(`/${method.value}`))

/** Monica turns the country into a code, and drops the flat. */
export const isAddressFor = ({ street_line_1, street_line_2, city }: CardAddress, address: Values): boolean => {
  const said = placeWords([street_line_1, street_line_2, city].join(" "))
  const words = placeWords([address.street, address.city].map(textIn).join(" "))
  return words.length > 0 ? words.every((word) => said.includes(word)) : said.length === 0
}

/** Monica takes in every one of these, so one that only the card has was deleted or changed since. */
const isKeptByMonica = ({ type }: CardMethod) => type === "phone" || type === "email"

/** The card's lines for details that the record has too, those that it no longer has, and the card without either. */
export const compareWith = (monica: Monica, card: Card, { properties, collection }: MonicaRecord) => {
  const all = (type: string) => collection(type).map((item) => recordIn(item).properties)
  const [heldMethods, heldAddresses] = [all("contact_field").map((field) => methodOf(monica, field)), all("address")]
  const [methods, sharedMethods] = Arr.partition(card.methods, (line) =>
    heldMethods.some((held) => isLineFor(line, held))
  )
  const [addresses, sharedAddresses] = Arr.partition(card.addresses, (line) =>
    heldAddresses.some((held) => isAddressFor(line, held))
  )
  const plain = (text: unknown) => fold(plainLines(textIn(text) ?? ""))
  const heldNotes = new Set([properties.description, ...all("note").map(({ body }) => body)].map(plain))
  const notes = card.notes.filter((note) => !heldNotes.has(plain(note)))
  return {
    shared: { methods: sharedMethods, addresses: sharedAddresses },
    former: [
      ...methods.filter(isKeptByMonica).map(({ type, value }) => ({ field: type, value })),
      ...addresses.map((address) => ({
        field: "address",
        value: ADDRESS_PARTS.flatMap((part) => address[part] || []).join(", ")
      }))
    ],
    rest: { ...card, methods: methods.filter((line) => !isKeptByMonica(line)), addresses: [], notes }
  }
}

export type SharedLines = Pick<Card, "methods" | "addresses">
