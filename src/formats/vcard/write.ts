/** vCard 3.0, the version that every phone reads. Labels and dates are in Apple's groups, which Google reads too. */
import { UNKNOWN_YEAR } from "../../domain/dates/birthday.ts"
import { formalName } from "../../domain/identity/name-order.ts"
import { FOOD_LISTS } from "../../domain/records/food-preferences.ts"
import { type Card, type CardAddress, type CardMethod, MOB_FIELDS, nicknamesIn } from "../card.ts"
import { contentLines, escapeText, textLine } from "../content-lines.ts"
import { photoLine } from "./photos.ts"
import { mobPropertyFor } from "./values.ts"

const structured = (...parts: ReadonlyArray<string | undefined>) =>
  parts.map((part) => escapeText(part ?? "")).join(";")

const TYPES = new Map(
  Object.entries({
    home: "HOME",
    work: "WORK",
    mobile: "CELL",
    pager: "PAGER",
    fax: "FAX",
    "home fax": "HOME,FAX",
    "work fax": "WORK,FAX"
  })
)
const PROPERTIES = new Map(Object.entries({ email: "EMAIL", phone: "TEL", website: "URL" }))

/** vCard 3.0 has no way of its own to leave out a year. This is Apple's. */
const dateLine = (name: string, date: string) =>
  date.startsWith("--")
    ? `${name};X-APPLE-OMIT-YEAR=${UNKNOWN_YEAR}:${UNKNOWN_YEAR}${date.slice(1)}`
    : `${name}:${date}`

const birthdayLine = (birthday: string) =>
  /^[0-9-]+$/.test(birthday) ? dateLine("BDAY", birthday) : `X-MOB-BIRTHDAY:${birthday}`

const listLine = (name: string, items: ReadonlyArray<string> = []) =>
  items.length > 0 && `${name}:${items.map(escapeText).join(",")}`

/** Phones show a firm under its ORG. */
const nameLines = (fields: Card["fields"]) => {
  const { name_prefix, first_name, middle_name, last_name, name_suffix, company } = fields
  const fullName = formalName(fields)
  const isFirm = fullName === company && fullName === first_name
  return [
    `N:${structured(last_name, isFirm ? "" : first_name, middle_name, name_prefix, name_suffix)}`,
    textLine("FN", fullName),
    isFirm && "X-ABShowAs:COMPANY"
  ]
}

/** A URL is no text, so its commas stay as they are. */
const uri = (value: string) => (/^\w+:[^\s\\\p{Cc}]*$/u.test(value) ? value : escapeText(value))

export const writeVcard = (card: Card): string => {
  const { uid, fields, methods, addresses, customFields, dates, food, notes, tags, photo } = card
  let groups = 0
  const grouped = (line: string, label: string | undefined, description?: string) => {
    if (label === undefined) return [line]
    const group = `item${++groups}`
    return [
      `${group}.${line}`,
      textLine(`${group}.X-ABLabel`, label),
      textLine(`${group}.X-MOB-DESCRIPTION`, description)
    ]
  }
  const typed = (name: string, value: string, { label, is_primary }: CardAddress, service?: string) => {
    const standard = service ? undefined : TYPES.get(label?.toLowerCase() ?? "")
    const types = [service ?? standard, is_primary && "PREF"].filter(Boolean).join(",")
    const isSaid = standard !== undefined && label === label?.toLowerCase()
    return grouped(`${name}${types && `;TYPE=${types}`}:${value}`, isSaid ? undefined : label)
  }
  const methodLines = (method: CardMethod) => {
    const name = PROPERTIES.get(method.type)
    const value = name === "EMAIL" || name === "TEL" ? escapeText(method.value) : uri(method.value)
    return name ? typed(name, value, method) : typed("X-SOCIALPROFILE", value, method, method.type)
  }
  const addressLines = (address: CardAddress) => {
    const { street_line_1, street_line_2, city, state_province, postal_code, country } = address
    return typed(
      "ADR",
      structured("", street_line_2, street_line_1, city, state_province, postal_code, country),
      address
    )
  }

  return contentLines([
    "BEGIN:VCARD",
    "VERSION:3.0",
    "PRODID:-//Mob//Mob CRM//EN",
    textLine("UID", uid),
    ...nameLines(fields),
    listLine("NICKNAME", nicknamesIn(fields.nickname)),
    textLine("ORG", fields.company),
    textLine("TITLE", fields.job_title),
    fields.birthday && birthdayLine(fields.birthday),
    photo && photoLine(photo),
    fields.avatar_url && `PHOTO;VALUE=URI:${uri(fields.avatar_url)}`,
    ...methods.flatMap(methodLines),
    ...addresses.flatMap(addressLines),
    ...dates.flatMap(({ label, date, description }) => grouped(dateLine("X-ABDATE", date), label, description)),
    listLine("CATEGORIES", tags),
    // Phones show only one note.
    textLine("NOTE", notes.join("\n\n")),
    ...MOB_FIELDS.map((field) => textLine(mobPropertyFor(field), fields[field])),
    ...FOOD_LISTS.map((list) => listLine(mobPropertyFor(list), food?.[list])),
    textLine("X-MOB-FOOD-NOTES", food?.notes),
    ...customFields.flatMap(({ name, value }) => grouped(`X-MOB-FIELD:${escapeText(value)}`, name)),
    "END:VCARD"
  ])
}
