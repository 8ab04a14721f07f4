/** vCard 3.0, the version that every phone reads. Labels and dates are in Apple's groups, which Google reads too. */
import { type Card, type CardAddress, type CardMethod, MOB_FIELDS } from "../card.ts"
import { contentLines, escapeText, textLine } from "../content-lines.ts"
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

/** 1604 is Apple's unknown year. vCard 3.0 has no way of its own to leave one out. */
const birthdayLine = (birthday: string) =>
  birthday.startsWith("~")
    ? `X-MOB-BIRTHDAY:${birthday}`
    : birthday.startsWith("--")
      ? `BDAY;X-APPLE-OMIT-YEAR=1604:1604${birthday.slice(1)}`
      : `BDAY:${birthday}`

/** A URL is no text, so its commas stay as they are. */
const uri = (value: string) => (/^\w+:[^\s\\\p{Cc}]*$/u.test(value) ? value : escapeText(value))

export const writeVcard = ({ uid, fields, methods, addresses, customFields, dates, notes, tags }: Card): string => {
  let groups = 0
  const grouped = (line: string, label: string | undefined) => {
    if (label === undefined) return [line]
    const group = `item${++groups}`
    return [`${group}.${line}`, textLine(`${group}.X-ABLabel`, label)]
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
    `N:${structured(fields.last_name, fields.first_name, fields.middle_name, "", "")}`,
    textLine("FN", [fields.first_name, fields.middle_name, fields.last_name].filter(Boolean).join(" ")),
    textLine("NICKNAME", fields.nickname),
    textLine("ORG", fields.company),
    textLine("TITLE", fields.job_title),
    fields.birthday && birthdayLine(fields.birthday),
    fields.avatar_url && `PHOTO;VALUE=URI:${uri(fields.avatar_url)}`,
    ...methods.flatMap(methodLines),
    ...addresses.flatMap(addressLines),
    ...dates.flatMap(({ label, date }) => grouped(`X-ABDATE:${date}`, label)),
    tags.length > 0 && `CATEGORIES:${tags.map(escapeText).join(",")}`,
    // Phones show only one note.
    textLine("NOTE", notes.join("\n\n")),
    ...MOB_FIELDS.map((field) => textLine(mobPropertyFor(field), fields[field])),
    ...customFields.flatMap(({ name, value }) => grouped(`X-MOB-FIELD:${escapeText(value)}`, name)),
    "END:VCARD"
  ])
}
