/** Conditions on what is known about the contact `r`. */
import * as Effect from "effect/Effect"
import { type AgeRange, birthdaysAged, isAged } from "../../../domain/dates/ages.ts"
import { InvalidInput } from "../../../domain/errors.ts"
import { ageOf, Contact } from "../../../domain/records/contact.ts"
import { FOOD_LISTS } from "../../../domain/records/food-preferences.ts"
import { CrmDatabase } from "../../database.ts"
import { contactsAreLive } from "../store/rows.ts"
import { tableOf } from "../store/table.ts"

export const FACTS = ["email", "phone", "address", "birthday", "met_through", "food", "pets"] as const
export type Fact = (typeof FACTS)[number]

const hasRecord = (table: string, condition = "TRUE") =>
  `EXISTS (SELECT 1 FROM ${table} d WHERE d.contact_id = r.id AND d.deleted_at IS NULL AND ${condition})`

const HAS_FOOD = `(d.notes IS NOT NULL OR ${FOOD_LISTS.map((list) => `d.${list} <> '[]'`).join(" OR ")})`

export const IS_KNOWN: Readonly<Record<Fact, string>> = {
  email: hasRecord("contact_methods", "d.type = 'email'"),
  phone: hasRecord("contact_methods", "d.type = 'phone'"),
  address: hasRecord("addresses"),
  food: hasRecord("food_preferences", HAS_FOOD),
  pets: hasRecord("pets"),
  birthday: "(r.birthday IS NOT NULL)",
  met_through: `(r.met_through_contact_id IS NOT NULL AND ${contactsAreLive("r.met_through_contact_id")})`
}

/** Their age does not follow from today's date and the text of their birthday. */
const AGES_OTHERWISE = "(r.status = 'deceased' OR coalesce(r.birthday_calendar, '') = 'chinese')"
const AGE_COLUMNS =
  "id, first_name, birthday, birthday_calendar, status, deceased_date, is_favorite, is_me, created_at, updated_at"

export const ageCondition = Effect.gen(function* () {
  const { sql } = yield* CrmDatabase
  const contacts = yield* tableOf(Contact)

  return Effect.fnUntraced(function* (range: AgeRange, today: string) {
    const { min_age, max_age } = range
    if (min_age === undefined && max_age === undefined) return undefined
    if ((min_age ?? 0) > (max_age ?? Infinity))
      return yield* new InvalidInput({ message: "min_age is above max_age. Swap them." })
    const born = birthdaysAged(range, today).map(
      ([after, until]) => sql`(r.birthday > ${after} AND r.birthday <= ${until})`
    )
    const others = yield* contacts.select({ columns: AGE_COLUMNS, where: [IS_KNOWN.birthday, AGES_OTHERWISE] })
    const ids = others.filter((contact) => isAged(ageOf(contact, today), range)).map(({ id }) => id)
    return sql.or([sql.and([sql.or(born), `NOT ${AGES_OTHERWISE}`]), sql.in("id", ids)])
  })
})
