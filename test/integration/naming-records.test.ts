import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { Forms } from "../../src/services/forms.ts"
import { addPerson, call, column, manage, refused, withCrm } from "../fixtures/crm.ts"
import { seedEveryRecord } from "../fixtures/every-record.ts"

const remind = (contact_id, title) => manage("reminder", "create", { contact_id, title, reminder_date: "Friday" })

it.effect.each([
  ["note", "the accordion"],
  ["gift", "Ilse's reeds"],
  ["task", "sending score"],
  ["reminder", "LADDER"],
  ["debt", "ferry"],
  ["life_event", "north"],
  ["address", "tromso"],
  ["contact_method", "quince"],
  ["custom_field", "boots"],
  ["relationship", "mentor"]
])("a %s answers to %j, and to its person alone", ([kind, words]) =>
  withCrm(function* () {
    const records = yield* seedEveryRecord
    expect((yield* manage(kind, "get", { id: words })).id).toBe(records[kind].id)
    yield* refused("not_found", `${kind}_manage`, {
      action: "get",
      id: words,
      contact_id: (yield* addPerson("Oda")).id
    })
    if (kind === "reminder" || kind === "contact_method")
      yield* refused("ambiguous_record", `${kind}_manage`, { action: "get", contact_id: "Ilse" })
    else expect((yield* manage(kind, "get", { contact_id: "Ilse" })).id).toBe(records[kind].id)
  })()
)

it.effect.each(["car", "cadr", "12", "the", "Ilse", "0q7twy3card0k5"])("%j names no record", (id) =>
  withCrm(function* () {
    yield* addPerson("Ilse")
    yield* remind("Ilse", "Post the card to number 12 0q7twy3card0k5")
    yield* refused("not_found", "reminder_manage", { action: "delete", id })
  })()
)

it.effect(
  "an open record beats a closed one, a whole title beats a part, and equal fits are offered",
  withCrm(function* () {
    for (const name of ["Ilse", "Teo"]) yield* addPerson(name)
    const [hers, his] = [yield* remind("Ilse", "Water the ferns"), yield* remind("Teo", "Water the ferns")]
    const { candidates } = yield* refused("ambiguous_record", "reminder_manage", { action: "complete", id: "ferns" })
    expect(candidates).toContainEqual({ id: his.id, name: "Water the ferns", detail: "Teo, 2031-04-18, active" })
    yield* manage("reminder", "complete", { id: "ferns", contact_id: "Teo" })
    yield* remind("Ilse", "Water the ferns again")
    expect(yield* manage("reminder", "delete", { id: "water the ferns" })).toEqual({
      success: true,
      id: hers.id,
      title: "Water the ferns"
    })
    expect((yield* manage("reminder", "restore", { id: "ferns" })).id).toBe(hers.id)
  })
)

it.effect(
  "with words, contact_id narrows and moves nothing",
  withCrm(function* () {
    for (const name of ["Ilse", "Teo"]) yield* addPerson(name)
    yield* manage("life_event", "create", {
      contact_id: "Ilse",
      event_type: "got_married",
      title: "Wedding",
      related_contact_ids: ["Teo"]
    })
    const event = yield* manage("life_event", "update", { id: "wedding", contact_id: "Teo", occurred_at: "2030" })
    expect(event).toMatchObject({ contact_name: "Ilse", occurred_at: "2030" })
    expect((yield* manage("life_event", "update", { id: event.id, contact_id: "me" })).contact_name).toBe(
      "Wren Halloway"
    )
  })
)

it.effect(
  "an interaction answers to its type and its people, and a birthday's reminder to the word",
  withCrm(function* () {
    yield* addPerson("Ilse", { birthday: "--06-01" })
    yield* addPerson("Teo", { birthday: "--07-01" })
    yield* manage("activity", "create", {
      type: "in_person",
      activity_type_id: "Coffee",
      participant_contact_ids: ["Ilse"]
    })
    expect((yield* manage("activity", "update", { id: "coffee with Ilse", location: "Quay" })).location).toBe("Quay")
    expect((yield* manage("activity", "get", { contact_id: "Ilse" })).location).toBe("Quay")
    expect((yield* manage("reminder", "get", { id: "Teo's birthday" })).reminder_date).toBe("2031-07-01")
    expect((yield* manage("reminder", "get", { id: "birthday", contact_id: "Ilse" })).reminder_date).toBe("2031-06-01")
  })
)

it.effect(
  "a new email never overwrites someone's only phone",
  withCrm(function* () {
    yield* addPerson("Ilse", { phone: "555 0101" })
    yield* refused("not_found", "contact_method_manage", {
      action: "update",
      contact_id: "Ilse",
      type: "email",
      value: "i@marrow.test"
    })
    expect(column((yield* call("contact_get", { contact_id: "Ilse" })).contact_methods, "value")).toEqual(["555 0101"])
  })
)

it.effect(
  "a client with forms lets the user pick",
  withCrm(function* () {
    yield* addPerson("Ilse")
    const older = yield* remind("Ilse", "Fetch the ferns")
    yield* remind("Ilse", "Water the ferns")
    const ask = (forms) => Effect.succeed(forms.map(({ fields }) => ({ id: fields[0].choices.at(-1).value })))
    const forms = { isSupported: true, hasMultiSelect: false, earlierAnswers: new Map(), ask }
    expect((yield* Effect.provideService(manage("reminder", "complete", { id: "ferns" }), Forms, forms)).id).toBe(
      older.id
    )
  })
)

it.effect(
  "a repeated delete does not take the next best title",
  withCrm(function* () {
    for (const title of ["Call the bank", "Call the bank again"]) yield* manage("task", "create", { title })
    yield* manage("task", "delete", { id: "Call the bank" })
    const { candidates } = yield* refused("not_found", "task_manage", { action: "delete", id: "Call the bank" })
    expect(candidates).toMatchObject([{ name: "Call the bank again" }])
  })
)

it.effect(
  '"birthday" is the reminder of a birthday, beside others that have the word',
  withCrm(function* () {
    yield* addPerson("Ilse", { birthday: "--05-01" })
    yield* remind("Ilse", "Order a birthday cake")
    const changed = yield* manage("reminder", "update", { contact_id: "Ilse", id: "birthday", days_before: [3] })
    expect(changed).toMatchObject({ title: "Ilse's birthday", days_before: [3] })
  })
)
