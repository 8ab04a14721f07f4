import * as Predicate from "effect/Predicate"
import { formatMoney } from "../money.ts"
import { nounOf } from "../schema/kind.ts"
import { inBrief } from "../text.ts"
import { ADDRESS_PARTS } from "./address.ts"
import { nameOf } from "./contact.ts"

const MOST_CHARACTERS = 80

const TITLE_FIELDS = ["title", "name", "item", "body", "value", "field_name", "reason", "description"]

const textOf = (value: unknown) => (Predicate.isString(value) ? [value] : [])

export const brief = (text: string): string => inBrief(text, MOST_CHARACTERS)

/** The few words by which a person knows a record of any kind. */
export const recordTitle = (record: Readonly<Record<string, unknown>>): string | undefined => {
  const [first_name] = textOf(record.first_name)
  const [[middle_name], [last_name]] = [textOf(record.middle_name), textOf(record.last_name)]
  if (first_name !== undefined) return brief(nameOf({ first_name, middle_name, last_name }))
  const { amount_minor, currency } = record
  const [title] = [
    TITLE_FIELDS.flatMap((field) => textOf(record[field])),
    Predicate.isNumber(amount_minor) && Predicate.isString(currency) ? formatMoney(amount_minor, currency) : [],
    ADDRESS_PARTS.flatMap((part) => textOf(record[part])).join(", ") || [],
    [record.relationship_type, record.type].flatMap(textOf).map(nounOf)
  ].flat()
  return title && brief(title)
}
