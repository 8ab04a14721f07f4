import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { Address, ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { type Contact, presentContact } from "../../../domain/records/contact.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { FOOD_LISTS, FoodPreferences } from "../../../domain/records/food-preferences.ts"
import { FormerDetail } from "../../../domain/records/former-detail.ts"
import { Note } from "../../../domain/records/note.ts"
import { Pet } from "../../../domain/records/pet.ts"
import { describeRelationship, Relationship } from "../../../domain/records/relationship.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { inBrief } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { peopleLookup } from "../people/lookup.ts"
import { Tags } from "../records/tags.ts"
import { fewOfEach } from "../store/few-of-each.ts"
import { contactIsLive } from "../store/rows.ts"
import { hasPhraseIn, NEWEST_FIRST } from "../store/store.ts"
import type { Conditions } from "../store/table.ts"
import { type ContactFilter, type Extra, extrasFor } from "./contact-filter.ts"

const MOST_OF_A_KIND = 20
const MOST_REASONS = 3
const ABOUT_CHARACTERS = 300
const PRIMARY_FIRST = "r.is_primary DESC, r.id"
/** SQLite's `substr` stops at a NUL, and the space keeps such a body from being empty. */
const NOTE_STARTS = `id, contact_id, is_pinned, title, substr(body, 1, ${ABOUT_CHARACTERS}) || ' ' AS body, created_at, updated_at`

interface Listed {
  readonly contacts: ReadonlyArray<Contact>
  readonly filter: ContactFilter
  readonly today: string
  /** What the filter asks of a reminder. */
  readonly reminders: Conditions
}

/** Reads for a whole page at once, and gives a way to get one row's fields. */
type Reader = (ids: ReadonlyArray<ContactId>, listed: Listed) => Effect.Effect<(contact: Contact) => object>

const joined = (separator: string, parts: ReadonlyArray<string | undefined | null>) =>
  parts.filter(Boolean).join(separator)

/** The fields that the rows of a list show beyond their summaries. The statements do not grow with the page. */
export const extrasReader = Effect.gen(function* () {
  const { sql, all } = yield* CrmDatabase
  const hasPhrase = hasPhraseIn(sql)
  const tags = yield* Tags
  const lookUp = yield* peopleLookup
  const addresses = yield* fewOfEach(Address)
  const food = yield* fewOfEach(FoodPreferences)
  const formerDetails = yield* fewOfEach(FormerDetail)
  const methods = yield* fewOfEach(ContactMethod)
  const notes = yield* fewOfEach(Note)
  const pets = yield* fewOfEach(Pet)
  const relationships = yield* fewOfEach(Relationship)
  const reminders = yield* fewOfEach(Reminder)

  const columnsOf = <Row>(columns: string, ids: ReadonlyArray<ContactId>) =>
    Effect.map(
      all(sql<Row & { id: ContactId }>`SELECT id, ${sql.literal(columns)} FROM contacts WHERE id IN ${sql.in(ids)}`),
      (rows) => new Map(rows.map(({ id, ...row }) => [id, row]))
    )

  const method = (type: "email" | "phone"): Reader =>
    Effect.fnUntraced(function* (ids) {
      const of = yield* methods(ids, { where: [sql`r.type = ${type}`], orderBy: PRIMARY_FIRST, most: 1 })
      return ({ id }) => ({ [type]: of(id)[0]?.value })
    })

  const readers: Record<Extra, Reader> = {
    email: method("email"),
    phone: method("phone"),
    age: (_, { today }) =>
      Effect.succeed((contact) => Struct.pick(presentContact(contact, today), "age", "age_is_approximate")),
    created_at: () => Effect.succeed(Struct.pick("created_at")),
    tags: (ids) => Effect.map(tags.namesOnEach(ids), (of) => (contact) => ({ tags: of(contact.id) })),

    address: Effect.fnUntraced(function* (ids, { filter: { location } }) {
      const where = [location && hasPhrase("r.place_key", location)]
      const of = yield* addresses(ids, { where, orderBy: PRIMARY_FIRST, most: 1 })
      return ({ id }) => ({
        address:
          joined(
            ", ",
            of(id).flatMap((found) => ADDRESS_PARTS.map((part) => found[part]))
          ) || undefined
      })
    }),

    food: Effect.fnUntraced(function* (ids) {
      const of = yield* food(ids, { most: 1 })
      const fields = [...FOOD_LISTS, "notes"] as const
      return ({ id }) => {
        const said = of(id).flatMap((found) => fields.map((field) => [field, found[field]] as const))
        const kept = said.filter(([, value]) => value !== undefined && value.length > 0)
        return { food: kept.length === 0 ? undefined : Object.fromEntries(kept) }
      }
    }),

    pets: Effect.fnUntraced(function* (ids) {
      const of = yield* pets(ids, { most: MOST_OF_A_KIND })
      return ({ id }) => ({ pets: of(id).map(Struct.pick("name", "species", "breed")) })
    }),

    relationships: Effect.fnUntraced(function* (ids, { filter: { related_to, include } }) {
      const isNarrowed = related_to !== undefined && !include?.includes("relationships")
      const where = [contactIsLive("r.related_contact_id"), isNarrowed && sql`r.related_contact_id = ${related_to}`]
      const of = yield* relationships(ids, { where, most: MOST_OF_A_KIND })
      const people = yield* lookUp(ids.flatMap(of).map((row) => row.related_contact_id))
      return ({ id }) => ({
        relationships: of(id).map(({ contact_name = "", relationship_type, label, related_contact_id }) => {
          const related_contact_name = people([related_contact_id])[0]?.name ?? ""
          const summary = describeRelationship(contact_name, relationship_type, related_contact_name)
          return { relationship_type, label, related_contact_id, related_contact_name, summary }
        })
      })
    }),

    met_through: Effect.fnUntraced(function* (_, { contacts }) {
      const introducerOf = (contact: Contact) => Arr.fromNullable(contact.met_through_contact_id)
      const people = yield* lookUp(contacts.flatMap(introducerOf))
      return (contact) => ({ met_through: people(introducerOf(contact))[0] })
    }),

    interactions: (ids) =>
      Effect.map(
        columnsOf("interaction_count, last_interaction_at", ids),
        (rows) => (contact) => rows.get(contact.id) ?? {}
      ),

    about: Effect.fnUntraced(function* (ids) {
      const work = yield* columnsOf<{ industry: string | null; work_notes: string | null }>(
        `industry, substr(work_notes, 1, ${ABOUT_CHARACTERS}) AS work_notes`,
        ids
      )
      const placesOf = yield* addresses(ids, { orderBy: PRIMARY_FIRST, most: 1 })
      const tagsOf = yield* tags.namesOnEach(ids)
      const notesOf = yield* notes(ids, { columns: NOTE_STARTS, orderBy: `r.is_pinned DESC, ${NEWEST_FIRST}`, most: 5 })
      return ({ id, job_title, company }) => {
        const about = joined("; ", [
          joined(", ", [joined(" at ", [job_title, company]), work.get(id)?.industry]),
          ...placesOf(id).map(({ city, state_province, country }) => joined(", ", [city, state_province, country])),
          tagsOf(id).join(", "),
          ...notesOf(id).map(({ title, body }) => joined(": ", [title, body.trim()])),
          work.get(id)?.work_notes
        ])
        return { about: inBrief(about, ABOUT_CHARACTERS - 1) || undefined }
      }
    }),

    formerly: Effect.fnUntraced(function* (ids, { filter: { formerly = "" } }) {
      const where = [hasPhrase("r.value_key", formerly)]
      const of = yield* formerDetails(ids, { where, orderBy: "r.id DESC", most: MOST_REASONS })
      return ({ id }) => ({ formerly: of(id).map(Struct.pick("field", "value", "until")) })
    }),

    reminders: Effect.fnUntraced(function* (ids, listed) {
      const of = yield* reminders(ids, {
        where: listed.reminders,
        orderBy: "r.reminder_date, r.id",
        most: MOST_REASONS
      })
      return ({ id }) => ({ reminders: of(id).map(Struct.pick("id", "title", "reminder_date")) })
    })
  }

  return Effect.fnUntraced(function* (listed: Listed) {
    const ids = listed.contacts.map(({ id }) => id)
    const wanted = ids.length === 0 ? [] : extrasFor(listed.filter)
    const parts = yield* Effect.forEach(wanted, (extra) => readers[extra](ids, listed))
    return (contact: Contact): object => Object.fromEntries(parts.flatMap((part) => Object.entries(part(contact))))
  })
})
