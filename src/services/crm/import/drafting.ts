/** Makes a valid record of an entry. A bad value or a reference that leads nowhere costs a warning. */
import * as Either from "effect/Either"
import * as ParseResult from "effect/ParseResult"
import * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import { quote } from "../../../domain/errors.ts"
import { ActivityType } from "../../../domain/records/activity.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { Tag } from "../../../domain/records/tag.ts"
import type { Kind, Stored } from "../../../domain/schema/kind.ts"
import type { Values } from "../../../formats/fit.ts"
import type { Plan } from "./plan.ts"

const spell = (value: unknown) => quote(typeof value === "string" ? value : JSON.stringify(value))

/** "the note "Keeps bees"". */
const describe = (noun: string, values: Values) => {
  const clue = ["first_name", "title", "name", "body", "value", "field_name", "reason", "relationship_type"]
    .map((field) => values[field])
    .find(Boolean)
  return clue === undefined ? `one ${noun}` : `the ${noun} ${spell(clue)}`
}

/** What stands in for a required value that is missing or bad, where the record is still worth having. */
const STAND_INS: Partial<Record<string, (values: Values, plan: Plan) => Values>> = {
  contact_method: () => ({ type: "other" }),
  custom_field: () => ({ field_name: "Other" }),
  note: ({ title }) => ({ body: title }),
  activity: ({ created_at }) => ({ type: "other", occurred_at: created_at, participant_contact_ids: [] }),
  life_event: ({ event_type }) => ({ event_type: "other", title: event_type }),
  reminder: ({ reminder_date }) => ({ anchor_date: reminder_date }),
  gift: (_, { book }) => ({ direction: "giving", currency: book.options.currency })
}

export const drafterOf = <A, I, Id extends string>(plan: Plan, kind: Kind<A, I, Id>) => {
  const { remarks, options } = plan.book
  const noun = kind.name.replaceAll("_", " ")
  const isWhole = Schema.is(kind.stored)
  const decode = Schema.decodeUnknownEither(kind.stored, { errors: "all" })
  const targets = [
    ...kind.contactFields.map((field) => [field, Contact] as const),
    ...(kind.link ? [[kind.link.field, kind.link.otherColumn === "tag_id" ? Tag : Contact] as const] : []),
    ...("activity_type_id" in kind.shape.properties ? [["activity_type_id", ActivityType] as const] : [])
  ]

  const defaults = Object.entries(kind.shape.properties).filter(([, shape]) => shape.default !== undefined)

  const withIds = (id: string, given: Values) => {
    const created_at = typeof given.created_at === "string" ? given.created_at : options.now.instant
    const values: Record<string, unknown> = Object.assign({ id, created_at, updated_at: created_at }, given)
    for (const [field, shape] of defaults) values[field] ??= shape.default
    for (const [field, target] of targets) {
      const refs = given[field]
      const idOf = (ref: unknown) => {
        const found = plan.idOf(target, ref)
        if (found === undefined) remarks.warn(`In ${describe(noun, given)}, ${field} ${spell(ref)} leads nowhere.`)
        return found
      }
      if (refs === undefined) continue
      values[field] =
        field === kind.link?.field ? [...new Set([refs].flat().flatMap((ref) => idOf(ref) ?? []))] : idOf(refs)
    }
    return values
  }

  const badFields = (error: ParseResult.ParseError) =>
    new Set(ParseResult.ArrayFormatter.formatErrorSync(error).map(({ path }) => String(path[0])))

  return (id: string, given: Values): Stored<A, Id> | undefined => {
    const values = withIds(id, given)
    // Checking takes half the time of decoding, and nearly every record passes.
    if (isWhole(values)) return values
    const whole = decode(values)
    if (Either.isRight(whole)) return whole.right
    const bad = badFields(whole.left)
    for (const field of bad) {
      if (values[field] !== undefined)
        remarks.warn(`In ${describe(noun, given)}, ${field} ${spell(values[field])} is not valid, and was left out.`)
    }
    const stamps = { created_at: options.now.instant, updated_at: options.now.instant }
    const good = { ...stamps, ...Record.filter(values, (_, field) => !bad.has(field)) }
    const mended = decode({ ...STAND_INS[kind.name]?.(good, plan), ...good })
    if (Either.isRight(mended)) return mended.right
    remarks.warn(`Left out ${describe(noun, given)}, which has no usable ${[...badFields(mended.left)].join(" or ")}.`)
  }
}
