import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { CrmDatabase } from "../../database.ts"
import type { Person } from "../people/lookup.ts"
import { Activities } from "../records/activities.ts"
import { ContactDetails } from "../records/contact-details.ts"
import { Contacts } from "../records/contacts.ts"
import { Debts } from "../records/debts.ts"
import { Food } from "../records/food.ts"
import { FormerDetails } from "../records/former-details.ts"
import { Gifts } from "../records/gifts.ts"
import { LifeEvents } from "../records/life-events.ts"
import { Notes } from "../records/notes.ts"
import { Relationships } from "../records/relationships.ts"
import { Reminders } from "../records/reminders.ts"
import { Tasks } from "../records/tasks.ts"
import { connectionFinder } from "./connection.ts"

const NONE = { data: [], total: 0 }
const MOST_OF_A_KIND = 10
const MOST_PEOPLE = 30

const TABLES = [
  "contact_methods",
  "addresses",
  "food_preferences",
  "custom_fields",
  "pets",
  "photos",
  "former_details",
  "relationships",
  "notes",
  "activity_participants",
  "life_events",
  "life_event_contacts",
  "reminders",
  "gifts",
  "debts",
  "tasks"
] as const
type Part = (typeof TABLES)[number] | "introduced"

const HAS_ANY = [
  ...TABLES.map((table) => `EXISTS (SELECT 1 FROM ${table} WHERE contact_id = c.id) AS ${table}`),
  "EXISTS (SELECT 1 FROM contacts WHERE met_through_contact_id = c.id) AS introduced"
].join(", ")

/** Everything about one person. */
export class Profiles extends Effect.Service<Profiles>()("Profiles", {
  effect: Effect.gen(function* () {
    const { sql, all, first } = yield* CrmDatabase
    const contacts = yield* Contacts
    const details = yield* ContactDetails
    const formerDetails = yield* FormerDetails
    const food = yield* Food
    const relationships = yield* Relationships
    const notes = yield* Notes
    const activities = yield* Activities
    const lifeEvents = yield* LifeEvents
    const reminders = yield* Reminders
    const gifts = yield* Gifts
    const debts = yield* Debts
    const tasks = yield* Tasks
    const connectionTo = yield* connectionFinder

    const introducedBy = (id: ContactId) =>
      Effect.map(
        all(sql<Person & { total: number }>`
          SELECT id, name, count(*) OVER () AS total FROM contacts
          WHERE met_through_contact_id = ${id} AND deleted_at IS NULL ORDER BY sort_name, id LIMIT ${MOST_PEOPLE}`),
        (rows) => ({ data: rows.map(({ total, ...person }) => person), total: rows[0]?.total ?? 0 })
      )

    return {
      get: Effect.fnUntraced(function* (contact_id: ContactId) {
        const contact = yield* contacts.get(contact_id)
        const theirs = { contact_id, per_page: MOST_OF_A_KIND }
        // Most people have few kinds of record, and one statement to learn which spares one for each of the rest.
        const has = yield* first(
          sql<Record<Part, number>>`SELECT ${sql.literal(HAS_ANY)} FROM contacts c WHERE c.id = ${contact_id}`
        )
        const pages = {
          relationships: has?.relationships ? yield* relationships.list({ contact_id, per_page: MOST_PEOPLE }) : NONE,
          introduced: has?.introduced ? yield* introducedBy(contact_id) : NONE,
          notes: has?.notes ? yield* notes.list(theirs) : NONE,
          activities: has?.activity_participants ? yield* activities.list(theirs) : NONE,
          life_events: has?.life_events || has?.life_event_contacts ? yield* lifeEvents.list(theirs) : NONE,
          reminders: has?.reminders ? yield* reminders.list(theirs) : NONE,
          gifts: has?.gifts ? yield* gifts.list(theirs) : NONE,
          debts: has?.debts ? yield* debts.list(theirs) : NONE,
          tasks: has?.tasks ? yield* tasks.list(theirs) : NONE
        }
        return {
          ...contact,
          has_photo: Boolean(has?.photos),
          contact_methods: has?.contact_methods ? yield* details.methods.of(contact_id) : [],
          addresses: has?.addresses ? yield* details.addresses.of(contact_id) : [],
          food_preferences: has?.food_preferences ? yield* food.find(contact_id) : undefined,
          custom_fields: has?.custom_fields ? yield* details.customFields.of(contact_id) : [],
          pets: has?.pets ? yield* details.pets.of(contact_id) : [],
          formerly: has?.former_details ? yield* formerDetails.of(contact_id) : undefined,
          relationships: pages.relationships.data,
          introduced: pages.introduced.data,
          connection:
            has?.relationships || contact.met_through_contact_id ? yield* connectionTo(contact_id) : undefined,
          notes: pages.notes.data,
          activities: pages.activities.data,
          life_events: pages.life_events.data,
          reminders: pages.reminders.data,
          gifts: pages.gifts.data,
          debts: pages.debts.data,
          debt_summary: pages.debts.total === 0 ? [] : yield* debts.balances(contact_id),
          tasks: pages.tasks.data,
          totals: { ...Record.map(pages, ({ total }) => total), introduced: pages.introduced.total || undefined }
        }
      })
    }
  })
}) {}
