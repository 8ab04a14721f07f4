import { isHonorific } from "../../domain/identity/titles.ts"
import { foldedWords } from "../../domain/text.ts"
import { addCustomField, addMethod, addTags, type Card, emptyCard, MOB_UID, setField } from "../card.ts"
import { hasTooManyItems } from "../limits.ts"
import { emailsIn, phonesIn, tagsIn, valuesIn, withoutPageLinks } from "./cells.ts"
import { type Column, CUSTOM, type Part } from "./column.ts"
import { addGroup, type Parts } from "./groups.ts"
import { isOutlookDefault } from "./vocabulary/lookup.ts"

/** How Google joins several values in a cell. */
export const JOINER = " ::: "

export interface Headed {
  readonly headings: ReadonlyArray<string>
  readonly columns: ReadonlyArray<Column>
}

const NO_VALUE = /^(#?n\/a|null|none|[-–—?]+)$/i

/** Null and None may be names. */
const NO_NAME = /^(#?n\/a|[-–—?]+)$/i

const isPlaceholder = ({ is }: Column, cell: string) =>
  is === "method" ? NO_VALUE.test(cell) : /^(field|restOfName|fullName)$/.test(is) && NO_NAME.test(cell)

const addTitle = (card: Card, otherwise: "name_prefix" | "job_title" | undefined, heading: string, cell: string) => {
  const field = isHonorific(cell) ? "name_prefix" : otherwise
  if (field === undefined) return addCustomField(card, heading, cell)
  if (field === "job_title") return setField(card, field, cell)
  card.fields.name_prefix = [card.fields.name_prefix, cell].filter(Boolean).join(" ")
}

const setFullName = (card: Card, heading: string, name: string) =>
  card.fullName === undefined ? (card.fullName = name) : addCustomField(card, heading, name)

/** In Russian, a patronymic follows the given name. Elsewhere, it is the family name that has several words. */
const setFamilyFirstName = (card: Card, heading: string, cell: string) => {
  const { fields } = card
  const words = cell.split(/\s+/)
  if (words.length < 2 || cell.includes(",") || fields.first_name || fields.last_name)
    return setFullName(card, heading, cell)
  const givenAt = /\p{sc=Cyrillic}/u.test(cell) ? 1 : words.length - 1
  setField(card, "last_name", words.slice(0, givenAt).join(" "))
  setField(card, "first_name", words[givenAt] ?? "")
  setField(card, "middle_name", words.slice(givenAt + 1).join(" "))
}

const addSurname = ({ fields }: Card, surname: string) => {
  fields.last_name = [fields.last_name, surname].filter(Boolean).join(" ")
}

const addCell = (card: Card, column: Column, heading: string, cell: string) => {
  switch (column.is) {
    case "field":
    case "restOfName":
      return column.field === "gender" && isOutlookDefault(cell)
        ? undefined
        : setField(card, column.field, withoutPageLinks(cell))
    case "title":
      return addTitle(card, column.otherwise, heading, cell)
    case "method": {
      const { type, label, is_primary } = column
      const values = type === "email" ? emailsIn(cell) : type === "phone" ? phonesIn(cell) : valuesIn(cell)
      return values.forEach((value) => addMethod(card, { type, label, value, is_primary }))
    }
    case "fullName":
      return setFullName(card, heading, withoutPageLinks(cell))
    case "familyFirstName":
      return setFamilyFirstName(card, heading, cell)
    case "uid":
      return (card.uid = cell)
    case "food":
      return (card.food = { ...card.food, [column.part]: column.part === "notes" ? cell : valuesIn(cell) })
    case "note":
      return card.notes.push(cell)
    case "tags":
      return addTags(card, tagsIn(withoutPageLinks(cell)))
    case "groups":
      return addTags(card, valuesIn(cell))
    case "anniversary":
      return card.dates.push({ label: "Anniversary", date: cell })
    case "connection":
      setField(card, "met_at_date", cell)
      return addCustomField(card, heading, cell)
    case "setting":
      return isOutlookDefault(cell) ? undefined : addCustomField(card, heading, cell)
    default:
      return addCustomField(card, heading, cell)
  }
}

/** A column called Name, beside one with a part of the name, holds either the other part or the whole. */
const trimWholeName = ({ fields }: Card) => {
  const { first_name: first = "", last_name: last = "" } = fields
  if (last.startsWith(`${first} `)) fields.last_name = last.slice(first.length + 1)
  else if (first.endsWith(` ${last}`)) fields.first_name = first.slice(0, -last.length - 1)
}

/** Outlook makes up a name to show for each email address, from the person's name and the address. */
const addEmailName = (card: Card, heading: string, cell: string) => {
  const known = new Set(foldedWords([card.fullName, ...Object.values(card.fields)].join(" ")))
  if (!cell.includes("@") && foldedWords(cell).some((word) => !known.has(word))) addCustomField(card, heading, cell)
}

/** The code goes before the row's first number. Without a number, it is only the app's default. */
const addCallingCode = (card: Card, heading: string, code: string) => {
  const index = card.methods.findIndex(({ type }) => type === "phone")
  const phone = card.methods[index]
  if (phone === undefined || phone.value.startsWith("+")) return
  if (!/^\+?\d{1,4}$/.test(code)) return addCustomField(card, heading, code)
  card.methods[index] = { ...phone, value: `+${code.replace("+", "")} ${phone.value}` }
}

const LISTING = /^(method|part|food|tags|groups)$/

export const listsTooMuch = ({ columns }: Headed, cells: ReadonlyArray<string>): boolean =>
  hasTooManyItems(
    cells.filter((_, index) => {
      const column = columns[index] ?? CUSTOM
      return LISTING.test(column.is) && !(column.is === "part" && column.group === "customfield")
    }),
    /[,;、\n@]|:::| \/ /g
  )

export const cardFromRow = ({ columns, headings }: Headed, cells: ReadonlyArray<string>): Card => {
  const card = emptyCard()
  const groups = new Map<string, { column: Part; parts: Parts }>()
  const isFromMob = cells.some((cell, index) => columns[index]?.is === "uid" && cell.startsWith(MOB_UID))
  const afterwards: Array<() => void> = []
  for (const [index, cell] of cells.entries()) {
    const column = columns[index] ?? CUSTOM
    if (cell === "" || cell === "[]" || (!isFromMob && isPlaceholder(column, cell))) continue
    const heading = headings[index] || `Column ${index + 1}`
    if (column.is === "emailName") afterwards.push(() => addEmailName(card, heading, cell))
    else if (column.is === "secondSurname") afterwards.push(() => addSurname(card, cell))
    else if (column.is === "callingCode") afterwards.push(() => addCallingCode(card, heading, cell))
    else if (column.is !== "part") addCell(card, column, heading, cell)
    else {
      const key = `${column.group} ${column.instance}`
      const parts: Parts = groups.get(key)?.parts ?? {}
      parts[column.part] = [parts[column.part], cell].filter(Boolean).join("\n")
      groups.set(key, { column, parts })
    }
  }
  if (columns.some(({ is }) => is === "restOfName")) trimWholeName(card)
  for (const { column, parts } of groups.values()) addGroup(card, column, parts)
  for (const add of afterwards) add()
  return card
}
