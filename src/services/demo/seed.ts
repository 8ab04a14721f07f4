import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { addDays } from "../../domain/dates/calendar.ts"
import { daysBefore } from "../../domain/dates/zones.ts"
import type { ContactId } from "../../domain/schema/fields.ts"
import { ContactNames } from "../crm/people/contact-names.ts"
import { ContactShortcuts } from "../crm/people/shortcuts.ts"
import { Activities } from "../crm/records/activities.ts"
import { ContactDetails } from "../crm/records/contact-details.ts"
import { Debts } from "../crm/records/debts.ts"
import { Food } from "../crm/records/food.ts"
import { Gifts } from "../crm/records/gifts.ts"
import { LifeEvents } from "../crm/records/life-events.ts"
import { Relationships } from "../crm/records/relationships.ts"
import { Reminders } from "../crm/records/reminders.ts"
import { Settings } from "../crm/records/settings.ts"
import { Tasks } from "../crm/records/tasks.ts"
import { Journal } from "../crm/store/journal.ts"
import { Transactions } from "../crm/store/transactions.ts"
import { MEETINGS, TIES } from "./history.ts"
import { type DemoName, demoPeople, SECOND_CARD } from "./people.ts"

const addDetails = Effect.fnUntraced(function* (ids: Record<DemoName, ContactId>, inDays: (days: number) => string) {
  const { addresses, pets } = yield* ContactDetails
  yield* addresses.create({ contact_id: ids.Tom, city: "Portland", country: "United States", is_primary: true })
  yield* addresses.create({ contact_id: ids.Yuki, city: "Kyoto", country: "Japan", is_primary: true })
  yield* pets.create({ contact_id: ids.Otto, name: "Biscuit", species: "dog", breed: "beagle" })
  yield* pets.create({ contact_id: ids.Tom, name: "Dolby", species: "cat" })

  const food = yield* Food
  yield* food.upsert(ids.Tom, { favorite_foods: ["ramen", "lemon tart"], allergies: ["walnuts"] })
  yield* food.upsert(ids.Priya, { dietary_restrictions: ["vegetarian"] })

  const events = yield* LifeEvents
  yield* events.create({
    contact_id: ids.Yuki,
    event_type: "moved",
    title: "Moved to Kyoto",
    occurred_at: inDays(-190)
  })
  yield* events.create({
    contact_id: ids.Noor,
    event_type: "new_job",
    title: "Joined Fernway",
    occurred_at: inDays(-75)
  })

  const reminders = yield* Reminders
  const remind = (name: DemoName, title: string, days: number, frequency: "one_time" | "weekly" = "one_time") =>
    reminders.create({ contact_id: ids[name], title, reminder_date: inDays(days), frequency })
  yield* remind("Diego", "Ask how the meeting with the bank went", -2)
  yield* remind("Helen", "Call Mum", 5, "weekly")
  yield* remind("Priya", "Wish her luck for the half marathon", 11)

  const gifts = yield* Gifts
  yield* gifts.create({
    contact_id: ids.Tom,
    name: "A new stylus for the turntable",
    occasion: "Birthday",
    estimated_cost: 60,
    status: "idea"
  })
  yield* gifts.create({
    contact_id: ids.Helen,
    name: "Watercolour brushes",
    occasion: "Birthday",
    estimated_cost: 35,
    status: "purchased"
  })
  yield* gifts.create({ contact_id: ids.Yuki, name: "A tin of hojicha", date: inDays(-150), status: "received" })

  const debts = yield* Debts
  yield* debts.create({
    contact_id: ids.Mike,
    amount: 18,
    direction: "they_owe_me",
    reason: "Climbing day pass",
    incurred_at: inDays(-52)
  })
  yield* debts.create({
    contact_id: ids.Lisa,
    amount: 45,
    direction: "i_owe_them",
    reason: "Half of Dad's present",
    incurred_at: inDays(-65)
  })

  const tasks = yield* Tasks
  yield* tasks.create({
    contact_id: ids.Tom,
    title: "Book a table for Tom's birthday",
    due_date: inDays(2),
    priority: "high",
    status: "pending"
  })
})

const addCircle = Effect.gen(function* () {
  const now = yield* (yield* Settings).now
  const contacts = yield* ContactShortcuts
  const ids = yield* Effect.all(
    Record.map(demoPeople(now.today), (fields, first_name) =>
      Effect.map(contacts.create({ first_name, is_favorite: false, ...fields }), ({ id }) => id)
    )
  )
  yield* contacts.update(ids.Noor, { met_through_contact_id: ids.Grace })
  yield* contacts.create(SECOND_CARD)

  const me = yield* (yield* ContactNames).resolve({ words: "me", argument: "me", among: "live", mayWrite: true })
  const relationships = yield* Relationships
  for (const [name, relationship_type, other] of TIES) {
    const related_contact_id = other === "me" ? me : ids[other]
    yield* relationships.create({ contact_id: ids[name], relationship_type, related_contact_id })
  }

  const activities = yield* Activities
  for (const { daysAgo, people, ...fields } of MEETINGS) {
    const participant_contact_ids = people.map((name) => ids[name])
    yield* activities.create({ ...fields, participant_contact_ids, occurred_at: daysBefore(now, daysAgo) })
  }

  yield* addDetails(ids, (days) => addDays(now.today, days))
})

/** Fills a new CRM with an invented circle, dated from today. */
export const seedDemo = Effect.flatMap(Effect.all([Transactions, Journal]), ([{ write }, { by }]) =>
  write(by("mob", addCircle))
)
