import { quote } from "../../domain/errors.ts"
import { bareUid } from "../../domain/records/synced-card.ts"
import type { Book, Reading } from "../book.ts"
import { addCustomField } from "../card.ts"
import { addCard, addGroups, type Group } from "../card-records.ts"
import { escapeText } from "../content-lines.ts"
import { Decoder } from "../encoding/decoder.ts"
import { BYTES_OF_A_LINE, MOST_RECORD_BYTES, TOO_LONG, TOO_MANY_ITEMS } from "../limits.ts"
import { addFirstPhoto } from "../photos.ts"
import { cardFrom } from "./card-from.ts"
import { listsTooMuch, propertiesOf, type Property } from "./lines.ts"
import { photosIn } from "./photos.ts"

interface RawCard {
  readonly position: number
  readonly properties: Array<Property>
  /** Of its text so far. */
  bytes: number
}

const UNFINISHED = "The card has no END:VCARD. The file may be cut off."
const MOST_PROPERTIES = 10_000

const bytesOf = ({ value = "", isTooLong }: Property) => (isTooLong ? Infinity : value.length + BYTES_OF_A_LINE)

const isBoundary = (word: string, { name, value }: Property) => name === word && /^\s*VCARD\b/i.test(value ?? "")

/** vCard 2.1 puts an assistant's whole card after an empty AGENT. It becomes that property's value, as in 3.0. */
const takeAgent = (properties: Iterator<Property>, agent: Property, card: RawCard): Property => {
  const lines: Array<string> = []
  for (let depth = 1, next = properties.next(); !next.done; next = properties.next()) {
    depth += Number(isBoundary("BEGIN", next.value)) - Number(isBoundary("END", next.value))
    if (depth === 0) break
    card.bytes += bytesOf(next.value)
    if (card.bytes <= MOST_RECORD_BYTES) lines.push(`${next.value.name}:${next.value.value ?? ""}`)
  }
  return { ...agent, value: escapeText(lines.join("\n")) }
}

/** Yields each whole card, and between them the place reached in the file. */
const rawCardsOf = function* (bytes: Buffer, decoder: Decoder): Generator<RawCard | number> {
  const { remarks } = decoder
  const properties = propertiesOf(bytes, remarks, decoder)
  let open: RawCard | undefined
  let position = 0
  for (const property of properties) {
    const last = open?.properties.at(-1)
    if (open) open.bytes += bytesOf(property)
    if (isBoundary("BEGIN", property)) {
      if (open && last?.name === "AGENT" && !last.value?.trim()) {
        open.properties.splice(-1, 1, takeAgent(properties, last, open))
        continue
      }
      if (open) remarks.skip(open.position, UNFINISHED)
      open = { position: ++position, properties: [], bytes: 0 }
    } else if (isBoundary("END", property)) {
      if (!open) remarks.skip(++position, "The card has no BEGIN:VCARD.")
      else if (open.bytes > MOST_RECORD_BYTES) remarks.skip(open.position, `The card ${TOO_LONG}`)
      else if (listsTooMuch(open.properties)) remarks.skip(open.position, `The card ${TOO_MANY_ITEMS}`)
      else if (open.properties.length <= MOST_PROPERTIES) yield open
      else remarks.skip(open.position, `The card has more than ${MOST_PROPERTIES} lines.`)
      open = undefined
    } else if (!open) remarks.tally("Lines outside any card, which were left out")
    else if (open.bytes > MOST_RECORD_BYTES) open.properties.length = 0
    else if (property.name === "" && last?.name === "NOTE") {
      // Some writers leave the line breaks of a note as they are.
      open.properties.splice(-1, 1, { ...last, value: `${last.value}\n${property.value}` })
    } else if (open.properties.length <= MOST_PROPERTIES) open.properties.push(property)
    yield property.end
  }
  if (open) remarks.skip(open.position, UNFINISHED)
}

const valuesOf = ({ properties }: RawCard, ...names: ReadonlyArray<string>) =>
  properties.filter(({ name }) => names.includes(name)).map(({ value = "" }) => value.trim())

export const readVcards = function* (bytes: Buffer, book: Book): Reading {
  book.format = "vcard"
  const { remarks } = book
  const decoder = new Decoder(remarks, book.options.encoding)
  const refsByUid = new Map<string, string>()
  /** Apple and Nextcloud write a group as a card that lists its members. It is a tag on each of them. */
  const groups: Array<Group> = []

  for (const raw of rawCardsOf(bytes, decoder)) {
    if (typeof raw === "number") {
      yield raw / bytes.length
      continue
    }
    const card = cardFrom(
      raw.properties.filter(({ name }) => name !== ""),
      remarks
    )
    if (valuesOf(raw, "KIND", "X-ADDRESSBOOKSERVER-KIND").some((kind) => kind.toLowerCase() === "group")) {
      const name = card.fullName || card.fields.last_name || "Group"
      groups.push({ name, members: valuesOf(raw, "MEMBER", "X-ADDRESSBOOKSERVER-MEMBER") })
      remarks.warn(`The group ${quote(name)} is no person. It is a tag on those of its members who are in the file.`)
      continue
    }
    const strays = valuesOf(raw, "")
    if (strays[0] !== undefined)
      remarks.warn(`Card ${raw.position} has a line that is no property: ${quote(strays[0])}.`)
    addCustomField(card, "Unreadable lines", strays.join("\n"))
    const ref = addCard(book, raw.position, card)
    if (ref === undefined) continue
    if (card.uid !== undefined) refsByUid.set(bareUid(card.uid), ref)
    yield* addFirstPhoto(book, ref, photosIn(raw.properties))
  }

  yield* addGroups(book, groups, (uid) => refsByUid.get(bareUid(uid)))
  return decoder.refusal
}
