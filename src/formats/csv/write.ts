/** Google's current layout, which other apps read too, with further columns for what only Mob has. */
import { stringify } from "csv-stringify/sync"
import { FOOD_LISTS } from "../../domain/records/food-preferences.ts"
import { type Card, type CardAddress, type CardField, inWords, MOB_FIELDS } from "../card.ts"
import { neutralise } from "./formulas.ts"
import { JOINER } from "./row-card.ts"

type Cells = ReadonlyArray<string | undefined>

type Single = readonly [heading: string, of: (card: Card) => string | undefined]

const field = (name: CardField, heading = inWords(name)): Single => [heading, ({ fields }) => fields[name]]

const LEADING: ReadonlyArray<Single> = [
  field("first_name", "First Name"),
  field("middle_name", "Middle Name"),
  field("last_name", "Last Name"),
  field("nickname"),
  field("company", "Organization Name"),
  field("job_title", "Organization Title"),
  field("birthday"),
  field("avatar_url", "Photo"),
  ["Notes", ({ notes }) => notes.join("\n\n")],
  ["Labels", ({ tags }) => tags.join(JOINER)]
]

const TRAILING: ReadonlyArray<Single> = [
  field("name_prefix", "Name Prefix"),
  field("name_suffix", "Name Suffix"),
  ...FOOD_LISTS.map((list): Single => [inWords(list), ({ food }) => food?.[list]?.join(JOINER)]),
  ["Food notes", ({ food }) => food?.notes],
  ...MOB_FIELDS.map((name) => field(name)),
  ["Mob ID", ({ uid }) => uid]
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
  {
    name: "Event",
    parts: ["Label", "Value", "Description"],
    of: ({ dates }) => dates.map(({ label, date, description }) => [label, date, description])
  },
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
  const headings = (columns: ReadonlyArray<Single>) => columns.map(([heading]) => heading)
  return `\ufeff${lines([[...headings(LEADING), ...numbered, ...headings(TRAILING)]])}`
}

export const writeCsvRows = (widths: Widths, cards: ReadonlyArray<Card>): string =>
  lines(
    cards.map((card) => [
      ...LEADING.map(([, of]) => of(card)),
      ...GROUPS.flatMap(({ parts, of }, index) => {
        const items = of(card)
        return slots(widths, index).flatMap((slot) => items[slot] ?? parts.map(() => ""))
      }),
      ...TRAILING.map(([, of]) => of(card))
    ])
  )
