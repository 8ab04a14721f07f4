/** What can be asked of the list of contacts, and what its rows then show. */
import * as Arr from "effect/Array"
import type { AgeRange } from "../../../domain/dates/ages.ts"
import type { Contact } from "../../../domain/records/contact.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import type { Fact } from "./contact-facts.ts"

export const CONTACT_ORDERS = ["name", "last_interaction", "created_at", "upcoming_birthday", "interactions"] as const

export const INCLUDES = [
  "email",
  "phone",
  "address",
  "age",
  "food",
  "pets",
  "relationships",
  "met_through",
  "interactions",
  "about"
] as const

/** Something that a row shows beyond its summary. */
export type Extra = (typeof INCLUDES)[number] | "tags" | "formerly" | "reminders" | "created_at"

export interface ContactFilter extends ListOptions, AgeRange {
  readonly search?: string
  readonly any_of?: ReadonlyArray<string>
  readonly contact_ids?: ReadonlyArray<ContactId>
  readonly tags?: ReadonlyArray<string>
  readonly company?: string
  readonly location?: string
  readonly formerly?: string
  readonly related_to?: ContactId
  readonly relationship?: string
  readonly met_through?: ContactId
  readonly having?: ReadonlyArray<Fact>
  readonly missing?: ReadonlyArray<Fact>
  readonly status?: Contact["status"] | "all"
  readonly is_favorite?: boolean
  readonly birthday_within_days?: number
  readonly not_contacted_days?: number
  readonly reminder?: "upcoming" | "overdue"
  readonly include?: ReadonlyArray<(typeof INCLUDES)[number]>
  readonly sort_by?: (typeof CONTACT_ORDERS)[number]
  readonly sort_order?: "asc" | "desc"
}

const SHOWN_FOR_FILTER = [
  ["tags", "tags"],
  ["location", "address"],
  ["formerly", "formerly"],
  ["related_to", "relationships"],
  ["met_through", "met_through"],
  ["min_age", "age"],
  ["max_age", "age"],
  ["not_contacted_days", "interactions"],
  ["reminder", "reminders"]
] as const

const SHOWN_FOR_ORDER: Partial<Record<(typeof CONTACT_ORDERS)[number], Extra>> = {
  last_interaction: "interactions",
  interactions: "interactions",
  created_at: "created_at"
}

/** What was asked for, and whatever the list is filtered or sorted by that a summary lacks. */
export const extrasFor = (filter: ContactFilter): Array<Extra> =>
  Arr.dedupe([
    ...(filter.include ?? []),
    ...(filter.having ?? []).filter((fact) => fact !== "birthday"),
    ...SHOWN_FOR_FILTER.flatMap(([name, extra]) => (filter[name] === undefined ? [] : [extra])),
    ...Arr.fromNullable(SHOWN_FOR_ORDER[filter.sort_by ?? "name"])
  ])
