import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import type { ContactId } from "../../domain/fields.ts"
import { Activities } from "./activities.ts"
import { ContactDetails } from "./contact-details.ts"
import { Contacts } from "./contacts.ts"
import { Debts } from "./debts.ts"
import { Food } from "./food.ts"
import { Gifts } from "./gifts.ts"
import { LifeEvents } from "./life-events.ts"
import { Notes } from "./notes.ts"
import { Relationships } from "./relationships.ts"
import { Reminders } from "./reminders.ts"
import { Tasks } from "./tasks.ts"

const MOST_OF_A_KIND = 10
const MOST_RELATIONSHIPS = 30

/** Everything about one person. */
export class Profiles extends Effect.Service<Profiles>()("Profiles", {
  dependencies: [
    Contacts.Default,
    ContactDetails.Default,
    Food.Default,
    Relationships.Default,
    Notes.Default,
    Activities.Default,
    LifeEvents.Default,
    Reminders.Default,
    Gifts.Default,
    Debts.Default,
    Tasks.Default
  ],
  effect: Effect.gen(function* () {
    const contacts = yield* Contacts
    const details = yield* ContactDetails
    const food = yield* Food
    const relationships = yield* Relationships
    const notes = yield* Notes
    const activities = yield* Activities
    const lifeEvents = yield* LifeEvents
    const reminders = yield* Reminders
    const gifts = yield* Gifts
    const debts = yield* Debts
    const tasks = yield* Tasks

    return {
      get: Effect.fnUntraced(function* (contact_id: ContactId) {
        const contact = yield* contacts.get(contact_id)
        const theirs = { contact_id, per_page: MOST_OF_A_KIND }
        const pages = {
          relationships: yield* relationships.list({ contact_id, per_page: MOST_RELATIONSHIPS }),
          notes: yield* notes.list(theirs),
          activities: yield* activities.list(theirs),
          life_events: yield* lifeEvents.list(theirs),
          reminders: yield* reminders.list(theirs),
          gifts: yield* gifts.list(theirs),
          debts: yield* debts.list(theirs),
          tasks: yield* tasks.list(theirs)
        }
        return {
          ...contact,
          contact_methods: yield* details.methods.of(contact_id),
          addresses: yield* details.addresses.of(contact_id),
          food_preferences: yield* food.find(contact_id),
          custom_fields: yield* details.customFields.of(contact_id),
          relationships: pages.relationships.data,
          notes: pages.notes.data,
          activities: pages.activities.data,
          life_events: pages.life_events.data,
          reminders: pages.reminders.data,
          gifts: pages.gifts.data,
          debts: pages.debts.data,
          debt_summary: pages.debts.total === 0 ? [] : yield* debts.balances(contact_id),
          tasks: pages.tasks.data,
          totals: Record.map(pages, ({ total }) => total)
        }
      })
    }
  })
}) {}

export type Profile = Effect.Effect.Success<ReturnType<Profiles["get"]>>
