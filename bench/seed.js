// Fills an account's file through Mob's own storage code, which is far quicker than half a million tool calls.
import * as Effect from "effect/Effect"
import { DAY_MILLIS } from "../src/domain/dates/calendar.ts"
import { Activity } from "../src/domain/records/activity.ts"
import { ContactMethod } from "../src/domain/records/contact-method.ts"
import { Contact } from "../src/domain/records/contact.ts"
import { Note } from "../src/domain/records/note.ts"
import { crmLayer } from "../src/layers/crm.ts"
import { tableOf } from "../src/services/crm/store/table.ts"
import { Transactions } from "../src/services/crm/store/transactions.ts"
import { below, personAt, sentenceAt } from "./people.js"

const BATCH = 2000
const FIVE = [0, 1, 2, 3, 4]

const insert = Effect.fnUntraced(function* (kind, values) {
  const table = yield* tableOf(kind)
  const records = yield* Effect.forEach(values, table.draft)
  yield* table.insertAll(records)
  return records
})

const seedBatch = Effect.fnUntraced(function* (indexes) {
  const people = indexes.map(personAt)
  const contacts = yield* insert(Contact, people)
  const forEach = (make) => contacts.flatMap(({ id }, place) => make(id, indexes[place], people[place]))
  const fiveEach = (make) => forEach((id, index) => FIVE.map((nth) => make(id, index * 5 + nth)))
  yield* insert(
    ContactMethod,
    forEach((contact_id, _, person) => ["email", "phone"].map((type) => ({ contact_id, type, value: person[type] })))
  )
  yield* insert(
    Note,
    fiveEach((contact_id, index) => ({ contact_id, body: sentenceAt(index, 20) }))
  )
  yield* insert(
    Activity,
    fiveEach((id, index) => ({
      type: "in_person",
      title: sentenceAt(-index, 4),
      participant_contact_ids: [id],
      occurred_at: new Date(Date.now() - (1 + below(730, index, 8)) * DAY_MILLIS).toISOString()
    }))
  )
  return contacts.map(({ id }) => id)
})

/** Gives each of `size` contacts an email, a phone, five notes and five activities. Resolves to their ids. */
export const seed = (path, size) =>
  Effect.gen(function* () {
    const { write } = yield* Transactions
    const ids = []
    for (let start = 0; start < size; start += BATCH) {
      ids.push(
        ...(yield* write(
          seedBatch(Array.from({ length: Math.min(BATCH, size - start) }, (_, offset) => start + offset))
        ))
      )
    }
    return ids
  }).pipe(Effect.provide(crmLayer({ path }, { name: "Bench", timezone: "UTC" })), Effect.runPromise)
