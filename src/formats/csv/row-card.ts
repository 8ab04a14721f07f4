import { addAddress, addCustomField, addHandle, addMethod, addTags, type Card, emptyCard, setField } from "../card.ts"
import { isHonorific } from "../person-name.ts"
import type { Column } from "./columns.ts"
import type { Header } from "./header.ts"

/** How Google joins several values in a cell. */
export const JOINER = " ::: "

type Parts = Partial<Record<string, string>>

const valuesIn = (cell: string) => cell.split(/(?:^| ):::(?: |$)/).map((value) => value.trim())

/** People type several addresses into one cell, or paste them from a mail app as `Nia Okoro <nia@quay.test>`. */
const emailsIn = (cell: string) => {
  const pieces = cell
    .replace(/(?:^|(?<=[;,]))[^<>@;]{0,100}<([^<>\s]+)>/g, " $1")
    .split(/[;,\s]+/)
    .filter(Boolean)
  return pieces.every((piece) => /^[^@]+@[^@]+$/.test(piece)) ? pieces : valuesIn(cell)
}

const phonesIn = (cell: string) => {
  const pieces = cell.split(/[;,\n]| \/ /)
  return pieces.every((piece) => /^[\s(+]*\d(\D{0,2}\d){6,}\s*$/.test(piece)) ? pieces : valuesIn(cell)
}

const addAddresses = (card: Card, parts: Parts, { label, is_primary }: { label?: string; is_primary: boolean }) => {
  const count = Math.min(20, Math.max(...Object.values(parts).map((cell = "") => valuesIn(cell).length)))
  for (let index = 0; index < count; index++) {
    const part = (name: string) => valuesIn(parts[name] ?? "")[index] || undefined
    const place = {
      city: part("city"),
      state_province: part("region"),
      postal_code: part("postalcode"),
      country: part("country")
    }
    const lines = [part("street"), part("extendedaddress"), part("pobox")]
    const hasParts = [...lines, ...Object.values(place)].some(Boolean)
    addAddress(card, hasParts ? lines : [part("formatted")], { ...place, label, is_primary })
  }
}

const addBirthday = (card: Card, { year, month, day }: Parts) => {
  if (month && day)
    setField(card, "birthday", /^\d+$/.test(month) ? `${year ?? "-"}-${month}-${day}` : `${day} ${month} ${year ?? ""}`)
  else setField(card, "birthday", [year, month, day].filter(Boolean).join("-"))
}

const addGroup = (card: Card, group: string, instance: string, parts: Parts) => {
  const { value = "", service = "" } = parts
  // Google stars the label of the primary one. Other apps put the label in the heading.
  const label = (parts.label?.replace(/^\*( |$)/, "") ?? (/^\d+$/.test(instance) ? "" : instance)) || undefined
  const labelled = { label, is_primary: /^\*( |$)/.test(parts.label ?? "") }
  if (group === "address") return addAddresses(card, parts, labelled)
  if (group === "birthday") return addBirthday(card, parts)
  if (group === "customfield") return addCustomField(card, parts.label ?? "Custom field", value)
  for (const one of valuesIn(value).filter(Boolean)) {
    if (group === "email" || group === "phone" || group === "website")
      addMethod(card, { type: group, value: one, ...labelled })
    else if (group === "im") addHandle(card, service, { value: one, ...labelled })
    else if (group === "event") card.dates.push({ label: label ?? "Important date", date: one })
    else addCustomField(card, label ?? "Related", one)
  }
}

/** Outlook's word for a gender that nobody chose. */
const UNSPECIFIED = /^(unspecified|keine angabe|non spécifié)$/i
const NO_VALUE = /^(#?n\/a|null|none|[-–—?]+)$/i
const USUAL_SETTING = /^(normal|false|falsch|aus|smtp|ex)$|@/i

const addCell = (card: Card, column: Column, heading: string, cell: string) => {
  switch (column.is) {
    case "field":
      if (column.field === "job_title" && isHonorific(cell)) return addCustomField(card, "Name prefix", cell)
      return column.field === "gender" && UNSPECIFIED.test(cell) ? undefined : setField(card, column.field, cell)
    case "method": {
      const { type, label } = column
      const values = type === "email" ? emailsIn(cell) : type === "phone" ? phonesIn(cell) : valuesIn(cell)
      const is_primary = /^primary/i.test(heading) || undefined
      return values.forEach((value) => addMethod(card, { type, label, value, is_primary }))
    }
    case "fullName":
      return card.fullName === undefined ? (card.fullName = cell) : addCustomField(card, heading, cell)
    case "uid":
      return (card.uid = cell)
    case "note":
      return card.notes.push(cell)
    case "tags":
      return addTags(
        card,
        valuesIn(cell).flatMap((value) => value.split(value.includes(";") ? ";" : ","))
      )
    case "labels":
      return addTags(card, valuesIn(cell))
    case "anniversary":
      return card.dates.push({ label: "Anniversary", date: cell })
    case "connection":
      setField(card, "met_at_date", cell)
      return addCustomField(card, heading, cell)
    case "setting":
      return USUAL_SETTING.test(cell) ? undefined : addCustomField(card, heading, cell)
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

export const cardFromRow = ({ columns, headings }: Header, cells: ReadonlyArray<string>): Card => {
  const card = emptyCard()
  const groups = new Map<string, { group: string; instance: string; parts: Parts }>()
  for (const [index, cell] of cells.entries()) {
    const column = columns[index] ?? { is: "custom" }
    if (cell === "" || (column.is === "method" && NO_VALUE.test(cell))) continue
    if (column.is !== "part") {
      addCell(card, column, headings[index] || `Column ${index + 1}`, cell)
      continue
    }
    const key = `${column.group} ${column.instance}`
    const found = groups.get(key) ?? { ...column, parts: {} }
    const parts: Parts = found.parts
    parts[column.part] = [parts[column.part], cell].filter(Boolean).join("\n")
    groups.set(key, found)
  }
  if (columns.some((column, index) => column.is === "field" && /^name$/i.test(headings[index] ?? "")))
    trimWholeName(card)
  for (const { group, instance, parts } of groups.values()) addGroup(card, group, instance, parts)
  return card
}
