/** A tool's result as Markdown, for prompts and resources. The user's text cannot add markup of its own. */
import * as Predicate from "effect/Predicate"
import type { Json } from "../framework/present.ts"
import { titleOf } from "../titles.ts"

const LEADS = ["title", "summary", "value", "field_name", "name", "activity_type_name", "contact_name"]
const PROSE = ["body", "description"]
const BOOKKEEPING = /(^|_)ids?$|^(created_at|updated_at|truncated|page|per_page|birthday_mode|is_auto_generated)$/

/** On one line, and unable to begin a link, an image, a code span or HTML. */
export const inline = (text: string): string => text.replace(/\s+/g, " ").replace(/[\\<[`]/g, "\\$&")

const isShown = ([name, value]: [string, unknown]) =>
  value !== false && !(Array.isArray(value) && value.length === 0) && !BOOKKEEPING.test(name)

const words = (value: unknown): string => {
  if (Array.isArray(value)) return value.map(words).join(", ")
  if (Predicate.isRecord(value)) return words(value.name)
  return value === true ? "yes" : inline(String(value))
}

const row = (given: Json): string => {
  // A note has no other date.
  const record: Json = "body" in given && "created_at" in given ? { ...given, written: given.created_at } : given
  const lead = LEADS.find((name) => name in record)
  const prose = PROSE.flatMap((name) => (Predicate.isString(record[name]) ? record[name].split(/[\r\n]+/) : []))
  const details = Object.entries(record)
    .filter((entry) => isShown(entry) && ![lead, ...PROSE].includes(entry[0]))
    .map(([name, value]) => `${titleOf(name).toLowerCase()}: ${words(value)}`)
    .join("; ")
  const headline = lead === undefined ? details : `**${words(record[lead])}**${details && ` (${details})`}`
  return [`- ${headline}`, ...prose.map((line) => `  > ${inline(line)}`)].join("\n")
}

const isSection = (value: unknown) =>
  Predicate.isRecord(value) || (Array.isArray(value) && Predicate.isRecord(value[0]))

const blocks = (record: Json, depth: number): Array<string> => {
  const entries = Object.entries(record).filter(isShown)
  const facts = entries.filter(([, value]) => !isSection(value))
  const sections = entries.flatMap(([name, value]) => {
    if (!isSection(value)) return []
    const rows = Array.isArray(value) ? value.filter(Predicate.isRecord) : []
    const inner = Predicate.isRecord(value) ? blocks(value, depth + 1) : [rows.map(row).join("\n")]
    return inner.length === 0 ? [] : [`${"#".repeat(depth)} ${titleOf(name)}`, ...inner]
  })
  const list = facts.map(([name, value]) => `- **${titleOf(name)}:** ${words(value)}`).join("\n")
  return list === "" ? sections : [list, ...sections]
}

export const markdown = (title: string, record: Json): string =>
  [`# ${inline(title)}`, ...blocks(record, 2)].join("\n\n")
