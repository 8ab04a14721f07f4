/** Google's current layout, which other apps read too, with further columns for what only Mob has. */
import { stringify } from "csv-stringify/sync"
import { type Card, type CardAddress, type CardField, inWords, MOB_FIELDS } from "../card.ts"
import { neutralise } from "./formulas.ts"
import { JOINER } from "./row-card.ts"

type Cells = ReadonlyArray<string | undefined>

const FIELDS: ReadonlyArray<readonly [string, CardField]> = [
  ["First Name", "first_name"],
  ["Middle Name", "middle_name"],
  ["Last Name", "last_name"],
  ["Nickname", "nickname"],
  ["Organization Name", "company"],
  ["Organization Title", "job_title"],
  ["Birthday", "birthday"],
  ["Photo", "avatar_url"],
  ["Name Prefix", "name_prefix"],
  ["Name Suffix", "name_suffix"]
]

const labelOf = ({ label, is_primary }: CardAddress) => (is_primary ? `* ${label ?? ""}` : label)
const methodsOf = (wanted: string) => (card: Card) =>
  card.methods.filter(({ type }) => type === wanted).map((method) => [labelOf(method), method.value])

const GROUPS: ReadonlyArray<{ name: string; parts: Cells; of: (card: Card) => ReadonlyArray<Cells> }> = [
  { name: "E-mail", parts: ["Label", "Value"], of: methodsOf("email") },
  { name: "Phone", parts: ["Label", "Value"], of: methodsOf("phone") },
  {
    name: "Address",
    parts: ["Label", "Street", "Extended Address", "City", "Region", "Postal Code", "Country"],
    of: ({ addresses }) =>
      addresses.map((at) => [
        labelOf(at),
        at.street_line_1,
        at.street_line_2,
        at.city,
        at.state_province,
        at.postal_code,
        at.country
      ])
  },
  { name: "Website", parts: ["Label", "Value"], of: methodsOf("website") },
  {
    name: "IM",
    parts: ["Label", "Service", "Value"],
    of: ({ methods }) =>
      methods
        .filter(({ type }) => !["email", "phone", "website"].includes(type))
        .map((method) => [labelOf(method), method.type, method.value])
  },
  { name: "Event", parts: ["Label", "Value"], of: ({ dates }) => dates.map(({ label, date }) => [label, date]) },
  {
    name: "Custom Field",
    parts: ["Label", "Value"],
    of: ({ customFields }) => customFields.map(({ name, value }) => [name, value])
  }
]

/** How many of each numbered group a sheet has. */
export type Widths = ReadonlyArray<number>

export const widened = (widths: Widths, card: Card): Widths =>
  GROUPS.map((group, index) => Math.max(widths[index] ?? 0, group.of(card).length))

const slots = (widths: Widths, index: number) => Array.from({ length: widths[index] ?? 0 }, (_, slot) => slot)

/** Cells with a semicolon or a tab are quoted too, or a spreadsheet that splits on those would find formulas in them. */
const lines = (rows: ReadonlyArray<Cells>) =>
  stringify(
    rows.map((cells) => cells.map((cell) => neutralise(cell ?? ""))),
    { record_delimiter: "windows", quoted_match: /[;\t\r\n]/ }
  )

/** It begins with a byte-order mark, without which Excel does not read UTF-8. */
export const writeCsvHeader = (widths: Widths): string => {
  const numbered = GROUPS.flatMap(({ name, parts }, index) =>
    slots(widths, index).flatMap((slot) => parts.map((part) => `${name} ${slot + 1} - ${part}`))
  )
  return `\ufeff${lines([[...FIELDS.map(([heading]) => heading), "Notes", "Labels", ...numbered, ...MOB_FIELDS.map(inWords), "Mob ID"]])}`
}

export const writeCsvRows = (widths: Widths, cards: ReadonlyArray<Card>): string =>
  lines(
    cards.map((card) => [
      ...FIELDS.map(([, field]) => card.fields[field]),
      card.notes.join("\n\n"),
      card.tags.join(JOINER),
      ...GROUPS.flatMap(({ parts, of }, index) => {
        const items = of(card)
        return slots(widths, index).flatMap((slot) => items[slot] ?? parts.map(() => ""))
      }),
      ...MOB_FIELDS.map((field) => card.fields[field]),
      card.uid
    ])
  )
