/** What Mob understands of a synced card. Each value is cut to what its field holds. */
import * as Record from "effect/Record"
import { isBornAfter } from "../../../domain/dates/birthday.ts"
import type { NameParts } from "../../../domain/identity/name-order.ts"
import { ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { cut, isLongerThan, LABEL_LIMIT, TEXT_LIMIT } from "../../../domain/text.ts"
import { emptyCard, nicknamesIn } from "../../card.ts"
import { readFileDate } from "../../dates.ts"
import { splitName } from "../../person-name.ts"
import { labelOf, textsByGroup } from "../card-from.ts"
import { readerFor } from "../properties.ts"
import type { Detail } from "../spelling.ts"
import { labelFromTypes, unescapeText } from "../values.ts"
import { inOneDialect, withPlaceFirst } from "./dialects.ts"
import { type Line, type Lines, named } from "./text.ts"

export const DETAIL_NAMES = ["TEL", "EMAIL", "URL", "IMPP", "X-SOCIALPROFILE", "SOCIALPROFILE", "ADR"]

export const NAME_FIELDS = ["name_prefix", "first_name", "middle_name", "last_name", "name_suffix"] as const
export const SENT_FIELDS = [...NAME_FIELDS, "nickname", "company", "job_title", "birthday"] as const

export type SentFields = { readonly [Field in (typeof SENT_FIELDS)[number]]?: string }

export type DetailLine = Detail & {
  readonly line: Line
  /** Of several of one type that claim to be, only the first is primary. */
  readonly claimsPrimary: boolean
}

const NAMELESS = "Unnamed"

/** Of one card. Any more stay as text, so that no card holds up the server for long. */
export const MOST_DETAILS = 1000
const MOST_CATEGORIES = 200
const MOST_NICKNAME_LINES = 10

/** Enough of a value to fill a field of this limit, however it is escaped. */
const startOf = (line: Line, limit: number) => ({ ...line, value: cut(line.value ?? "", 8 * limit) })

/** A space at the cut would not be read back, and the record would seem to differ from its line. */
export const fitted = (text: string | undefined, limit = LABEL_LIMIT): string | undefined =>
  (text && isLongerThan(text, limit) ? cut(text, limit).trimEnd() : text) || undefined

/** What the importer makes of these lines alone. */
const cardOf = (lines: Lines, labels: ReadonlyMap<string, string> = new Map()) => {
  const card = emptyCard()
  for (const written of lines) {
    const line = inOneDialect(startOf(written, TEXT_LIMIT))
    const { name, parameters, value = "" } = line
    readerFor(name)(card, { name, parameters, value, text: unescapeText(value), label: labelOf(line, labels) })
  }
  return card
}

export const textOn = (line: Line | undefined): string | undefined =>
  (line && unescapeText(startOf(line, TEXT_LIMIT).value)) || undefined

export const firstText = (lines: Lines, name: string) => textOn(lines.find((line) => line.name === name))

export const uidIn = (lines: Lines) => fitted(firstText(lines, "UID"), TEXT_LIMIT)

export const detailsIn = (lines: Lines): Array<DetailLine> => {
  const labels = textsByGroup(lines, "X-ABLABEL")
  const primaries = new Set<string>()
  return named(lines, ...DETAIL_NAMES)
    .slice(0, MOST_DETAILS)
    .flatMap((line) => {
      const { methods, addresses } = cardOf([line], labels)
      const [method] = methods
      const said = method ?? addresses[0]
      if (said === undefined) return []
      const content: Detail = method
        ? { type: method.type, value: fitted(method.value, TEXT_LIMIT) ?? "" }
        : { type: "address", ...Record.fromIterableWith(ADDRESS_PARTS, (part) => [part, fitted(addresses[0]?.[part])]) }
      const claimsPrimary = said.is_primary === true
      const is_primary = claimsPrimary && !primaries.has(content.type)
      if (is_primary) primaries.add(content.type)
      return { ...content, label: fitted(said.label), is_primary, claimsPrimary, line }
    })
}

/** By ADR, the LABEL that repeats it as it is printed. DAVx5 writes one after each, and Android shows that instead. */
export const printedAddressesIn = (lines: Lines): Map<Line, Line> => {
  const latest = new Map<string | undefined, Line>()
  const printed = new Map<Line, Line>()
  for (const line of named(lines, "ADR", "LABEL")) {
    const types = labelFromTypes(withPlaceFirst(line))
    const address = latest.get(types)
    if (line.name === "ADR") latest.set(types, line)
    else if (address && !printed.has(address)) printed.set(address, line)
  }
  return printed
}

/** Only a date that begins with its year or without one counts, since no other is read the same on every day. */
export const birthdayOn = (line: Line | undefined, diedBy?: string): string | undefined => {
  const text = (line && cardOf([line]).fields.birthday) ?? ""
  const date = /^(\d{4}|-)-?\d\d-?\d\d/.test(text) ? readFileDate(text, "2000-01-01") : undefined
  return date !== undefined && diedBy !== undefined && isBornAfter(date, diedBy) ? undefined : date
}

export const birthdayIn = (lines: Lines, diedBy?: string) => birthdayOn(named(lines, "BDAY")[0], diedBy)
export const nicknameIn = (lines: Lines) => {
  const starts = named(lines, "NICKNAME")
    .slice(0, MOST_NICKNAME_LINES)
    .map((line) => startOf(line, LABEL_LIMIT))
  return fitted(cardOf(starts).fields.nickname)
}
export const companyIn = (lines: Lines) => fitted(cardOf(named(lines, "ORG").slice(0, 1)).fields.company)
export const jobTitleIn = (lines: Lines) => fitted(firstText(lines, "TITLE"))

export const noteIn = (lines: Lines) => fitted(cardOf(named(lines, "NOTE")).notes.join("\n\n"), TEXT_LIMIT)

export const categoriesIn = (lines: Lines): Array<string> =>
  cardOf(named(lines, "CATEGORIES"))
    .tags.slice(0, MOST_CATEGORIES)
    .flatMap((name) => fitted(name) ?? [])

const structuredNameIn = (lines: Lines): NameParts => {
  const { fields, customFields } = cardOf(named(lines, "N").slice(0, 1))
  const affix = (wanted: string) => customFields.find(({ name }) => name === wanted)?.value
  return { ...fields, name_prefix: affix("Name prefix"), name_suffix: affix("Name suffix") }
}

const hasName = ({ first_name, middle_name, last_name }: NameParts) => Boolean(first_name ?? middle_name ?? last_name)

export const hasStructuredName = (lines: Lines) => hasName(structuredNameIn(lines))

/** The name of a card whose N has none. A firm's, a number or an email address stays whole. */
const standInNameIn = (lines: Lines): NameParts => {
  const values = detailsIn(lines).flatMap(({ value }) => value ?? [])
  const others = [companyIn(lines), ...nicknamesIn(nicknameIn(lines)), ...values].filter(Boolean)
  const fullName = fitted(firstText(lines, "FN"))
  if (fullName === undefined) return { first_name: others[0] ?? NAMELESS }
  return others.includes(fullName) ? { first_name: fullName } : splitName(fullName)
}

/** It always has a first name, as a contact must. */
export const nameIn = (lines: Lines): NameParts & { readonly first_name: string } => {
  const structured = structuredNameIn(lines)
  const parts = hasName(structured) ? structured : standInNameIn(lines)
  const moved = parts.first_name ? undefined : parts.last_name ? "last_name" : "middle_name"
  return {
    ...Record.fromIterableWith(NAME_FIELDS, (field) => [field, field === moved ? undefined : fitted(parts[field])]),
    first_name: fitted(parts[moved ?? "first_name"]) ?? NAMELESS
  }
}

/** `diedBy` is the last day on which the person can have been born. */
export const fieldsIn = (lines: Lines, diedBy?: string) => ({
  ...nameIn(lines),
  nickname: nicknameIn(lines),
  company: companyIn(lines),
  job_title: jobTitleIn(lines),
  birthday: birthdayIn(lines, diedBy)
})
