/** How Mob writes a name, a date, a contact method or an address, in an export and on a synced card alike. */
import { UNKNOWN_YEAR } from "../../domain/dates/birthday.ts"
import { formalName } from "../../domain/identity/name-order.ts"
import type { Card, CardAddress, MethodType } from "../card.ts"
import { escapeText, textLine } from "../content-lines.ts"

/** A contact method or an address. */
export type Detail = Omit<CardAddress, "rank"> &
  ({ readonly type: MethodType; readonly value: string } | { readonly type: "address"; readonly value?: undefined })

export const PRODUCT = "PRODID:-//Mob//Mob CRM//EN"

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
const PROPERTIES = new Map(Object.entries({ email: "EMAIL", phone: "TEL", website: "URL", address: "ADR" }))

/** vCard 3.0 has no way of its own to leave out a year. This is Apple's. */
export const dateLine = (name: string, date: string) =>
  date.startsWith("--")
    ? `${name};X-APPLE-OMIT-YEAR=${UNKNOWN_YEAR}:${UNKNOWN_YEAR}${date.slice(1)}`
    : `${name}:${date}`

export const birthdayLine = (birthday: string) =>
  /^[0-9-]+$/.test(birthday) ? dateLine("BDAY", birthday) : `X-MOB-BIRTHDAY:${birthday}`

export const listLine = (name: string, items: ReadonlyArray<string> = []) =>
  items.length > 0 && `${name}:${items.map(escapeText).join(",")}`

/** Phones show a firm under its ORG. */
export const nameLines = (fields: Card["fields"]) => {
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
export const uri = (value: string) => (/^\w+:[^\s\\\p{Cc}]*$/u.test(value) ? value : escapeText(value))

export const isStandardLabel = (label: string): boolean => TYPES.has(label.toLowerCase())

const valueOf = (detail: Detail) => {
  if (detail.type === "email" || detail.type === "phone") return escapeText(detail.value)
  if (detail.type !== "address") return uri(detail.value)
  const { street_line_1, street_line_2, city, state_province, postal_code, country } = detail
  return structured("", street_line_2, street_line_1, city, state_province, postal_code, country)
}

/** It has a `label` where no TYPE says that. */
export const spellingOf = (detail: Detail) => {
  const { type, label } = detail
  const name = PROPERTIES.get(type)
  const standard = name && TYPES.get(label?.toLowerCase() ?? "")
  return {
    name: name ?? "X-SOCIALPROFILE",
    types: name ? (standard ? [standard] : []) : [type],
    value: valueOf(detail),
    label: standard && label === label?.toLowerCase() ? undefined : label
  }
}

export const labelled = (line: string, group: string, label: string) => [
  `${group}.${line}`,
  textLine(`${group}.X-ABLabel`, label)
]

export const detailLines = (detail: Detail, newGroup: () => string): Array<string | undefined> => {
  const { name, types, value, label } = spellingOf(detail)
  const allTypes = [...types, ...(detail.is_primary ? ["PREF"] : [])].join(",")
  const line = `${name}${allTypes && `;TYPE=${allTypes}`}:${value}`
  return label === undefined ? [line] : labelled(line, newGroup(), label)
}
