import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, column, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

const ilse = call("contact_get", { contact_id: "Ilse" })
const update = (changes) => Effect.zipRight(call("contact_update", { contact_id: "Ilse", ...changes }), ilse)
const reach = ({ contact_methods }) => contact_methods.map(({ value, is_primary }) => [value, is_primary])

describe("contact_create", () => {
  it.effect(
    "takes a city and a relationship, to the user unless it names someone",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow", { city: "Tromsø", relationship: "friend" })
      const teo = yield* addPerson("Teo Marrow", { relationship: "child", related_to: "Ilse" })
      expect(teo.relationship).toBe("Teo Marrow is the child of Ilse Marrow")
      expect(yield* listed("contact_list", { related_to: "me", location: "tromso" }, "name")).toEqual(["Ilse Marrow"])
    })
  )

  it.effect(
    "adds nobody when the relationship is unknown or missing",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow")
      yield* refused("invalid_input", "contact_create", { first_name: "Teo", relationship: "nemesis" })
      yield* refused("invalid_input", "contact_create", { first_name: "Teo", related_to: "Ilse" })
      expect(yield* listed("contact_list", {}, "name")).toEqual(["Ilse Marrow"])
    })
  )
})

describe("contact_update", () => {
  it.effect(
    "makes a new email the primary, keeps the old one, and never holds one twice",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow", { email: "old@marrow.test" })
      expect(reach(yield* update({ email: "new@marrow.test" }))).toEqual([
        ["old@marrow.test", false],
        ["new@marrow.test", true]
      ])
      expect(reach(yield* update({ email: "OLD@marrow.test" }))).toEqual([
        ["old@marrow.test", true],
        ["new@marrow.test", false]
      ])
    })
  )

  it.effect(
    "keeps nothing of a mistaken number",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow", { phone: "+44 1632 960481" })
      const corrected = yield* update({ phone: "+44 1632 960418", is_correction: true })
      expect([reach(corrected), corrected.formerly]).toEqual([[["+44 1632 960418", true]], undefined])
    })
  )

  it.effect(
    "moves a home and remembers the old one, but only corrects a mistaken city",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow")
      yield* manage("address", "add", { contact_id: "Ilse", label: "Office", city: "Oslo" })
      yield* manage("address", "add", { contact_id: "Ilse", street_line_1: "4 Kelp Lane", city: "Leek" })
      yield* update({ city: "Leeds", is_correction: true })
      expect((yield* update({ city: "Leeds" })).addresses[1]).toMatchObject({ street_line_1: "4 Kelp Lane" })
      const { addresses, formerly } = yield* update({ city: "Ghent" })
      expect(addresses).toMatchObject([{ city: "Oslo" }, { city: "Ghent", is_primary: true }])
      expect(addresses[1]).not.toHaveProperty("street_line_1")
      expect(column(formerly, "value")).toEqual(["4 Kelp Lane, Leeds"])
    })
  )

  it.effect(
    "adds tags and a note, and one undo takes all of it back",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow", { tags: ["band"], city: "Leeds" })
      const after = yield* update({ tags: ["Band", "choir"], note: "Sings alto", city: "Ghent", phone: "960481" })
      expect([after.tags, column(after.notes, "body")]).toEqual([["band", "choir"], ["Sings alto"]])
      yield* manage("change", "undo")
      expect(yield* ilse).toMatchObject({
        tags: ["band"],
        notes: [],
        contact_methods: [],
        addresses: [{ city: "Leeds" }]
      })
    })
  )
})

it.effect(
  "food is added and removed without being read",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow")
    const upsert = (mode, fields) => call("food_preferences_upsert", { contact_id: "Ilse", mode, ...fields })
    yield* upsert("add", { allergies: ["sesame"], favorite_foods: ["crème brûlée", "figs"], notes: "Eats late" })
    expect(yield* upsert("add", { allergies: ["Sesame", "celery"], notes: "No ice" })).toMatchObject({
      allergies: ["sesame", "celery"],
      notes: "Eats late\nNo ice"
    })
    expect(yield* upsert("remove", { favorite_foods: ["Creme brulee", "kale"] })).toMatchObject({
      allergies: ["sesame", "celery"],
      favorite_foods: ["figs"]
    })
    yield* refused("limit_exceeded", "food_preferences_upsert", {
      contact_id: "Ilse",
      mode: "add",
      notes: "x".repeat(25_000)
    })
  })
)

it.effect.each([
  ["reminder", "title", { reminder_date: "Friday" }, { status: "completed" }],
  ["task", "title", {}, { status: "completed" }],
  ["gift", "name", {}, { status: "given" }]
])(
  "a new %s mentions that person's open one that is much like it",
  withCrm(function* ([kind, field, fields, closing]) {
    yield* addPerson("Ilse Marrow")
    yield* addPerson("Teo Brandvold")
    const create = (title, contact_id = "Ilse") => manage(kind, "create", { contact_id, [field]: title, ...fields })
    const first = yield* create("Send Ilse the bird feeder")
    expect(yield* create("Send Ilse flowers")).not.toHaveProperty("possible_duplicates")
    expect(yield* create("Send the bird feeder", "Teo")).not.toHaveProperty("possible_duplicates")
    const second = yield* create("bird feeders")
    expect(column(second.possible_duplicates, "id")).toEqual([first.id])
    yield* manage(kind, "update", { id: first.id, ...closing })
    yield* manage(kind, "delete", { id: second.id })
    expect(yield* create("Bird feeder")).not.toHaveProperty("possible_duplicates")
  })
)

describe("a date moved by some days", () => {
  const remind = (title, fields) => manage("reminder", "create", { contact_id: "me", title, ...fields })

  it.effect(
    "counts from the record's own date, and keeps the time",
    withCrm(function* () {
      yield* remind("Book the ferry", { reminder_date: "2031-05-31", time: "15:00" })
      yield* manage("task", "create", { title: "Print photos", due_date: "2031-06-02" })
      expect(yield* manage("reminder", "move", { id: "ferry", days: 1 })).toMatchObject({
        reminder_date: "2031-06-01",
        time: "15:00",
        status: "active"
      })
      expect((yield* manage("task", "move", { id: "photos", days: -7 })).due_date).toBe("2031-05-26")
    })
  )

  it.effect(
    "puts off one turn of a recurring reminder",
    withCrm(function* () {
      yield* remind("Water plants", { reminder_date: "2031-04-20", frequency: "weekly" })
      expect((yield* manage("reminder", "move", { id: "plants", days: 2 })).reminder_date).toBe("2031-04-22")
      yield* refused("invalid_input", "reminder_manage", { action: "move", id: "plants", days: -3 })
      yield* travel("2031-04-22T12:00:00Z")
      expect((yield* manage("reminder", "complete", { id: "plants" })).reminder_date).toBe("2031-04-27")
    })
  )

  it.effect(
    "is refused where it gives a past date, or has none to count from",
    withCrm(function* () {
      yield* remind("Book the ferry", { reminder_date: "tomorrow" })
      yield* manage("task", "create", { title: "Print photos" })
      yield* refused("invalid_input", "reminder_manage", { action: "move", id: "ferry", days: -2 })
      yield* refused("invalid_input", "task_manage", { action: "move", id: "photos", days: 1 })
    })
  )
})

it.effect(
  "tells a new tie in the word that was said, and makes a spouse's ex an ex-spouse",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow")
    const teo = yield* addPerson("Teo Marrow", { relationship: "husband", related_to: "Ilse" })
    expect(teo.relationship).toBe("Teo Marrow is the husband of Ilse Marrow")
    const couple = { contact_id: "Teo", related_contact_id: "Ilse" }
    const after = yield* manage("relationship", "update", { ...couple, relationship_type: "ex-partner" })
    expect(after.relationship_type).toBe("ex_husband_wife")
  })
)

it.effect(
  "takes a loan from just a month",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow")
    const loan = { contact_id: "Ilse", direction: "they_owe_me", item: "Suitcase" }
    expect((yield* manage("debt", "create", { ...loan, incurred_at: "September" })).incurred_at).toBe("2030-09")
    expect((yield* manage("debt", "create", { ...loan, incurred_at: "last month" })).incurred_at).toBe("2031-03-15")
    const dates = yield* listed("contact_timeline", { contact_id: "Ilse", entry_type: "debt" }, "occurred_at")
    expect(dates).toEqual(["2031-03-15", "2030-09"])
  })
)

it.effect(
  "tells namesakes apart by whose they are, and lists who has a diet or a pet",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow")
    yield* addPerson("Teo Marrow", { relationship: "husband", related_to: "Ilse" })
    yield* addPerson("Teo Brandt", { relationship: "colleague" })
    const { candidates } = yield* refused("ambiguous_contact", "contact_get", { contact_id: "Teo" })
    expect(column(candidates, "detail").sort()).toEqual([
      "colleague of Wren Halloway, added 2031-04-15",
      "husband of Ilse Marrow, added 2031-04-15"
    ])
    yield* call("food_preferences_upsert", { contact_id: "Ilse", allergies: ["sesame"] })
    yield* call("food_preferences_upsert", { contact_id: "Teo Brandt", allergies: ["egg"] })
    yield* call("food_preferences_upsert", { contact_id: "Teo Brandt", allergies: ["egg"], mode: "remove" })
    yield* manage("pet", "create", { contact_id: "Teo Marrow", name: "Pip" })
    expect(yield* listed("contact_list", { having: ["food"] }, "food")).toEqual([{ allergies: ["sesame"] }])
    expect(yield* listed("contact_list", { having: ["pets"] }, "name")).toEqual(["Teo Marrow"])
  })
)

it.effect(
  "leaves timestamps out of a brief profile and of a batch's writes, but for a note's date",
  withCrm(function* () {
    const steps = [{ tool: "contact_create", arguments: { first_name: "Ilse", note: "Plays oboe", city: "Tromsø" } }]
    const [made] = (yield* call("batch_run", { steps })).data
    expect(made).toMatchObject({ name: "Ilse", city: "Tromsø" })
    expect(made).not.toHaveProperty("created_at")
    const { notes, addresses } = yield* call("contact_get", { contact_id: "Ilse", brief: true })
    const id = expect.any(String)
    expect(addresses).toEqual([{ id, city: "Tromsø", is_primary: true }])
    expect(notes).toEqual([{ id, body: "Plays oboe", is_pinned: false, created_at: expect.stringMatching(/^2031/) }])
  })
)

it.effect(
  "adds people to an interaction without naming those who are in it",
  withCrm(function* () {
    for (const name of ["Ilse Marrow", "Teo Marrow"]) yield* addPerson(name)
    yield* manage("activity", "create", { type: "in_person", title: "Picnic", participant_contact_ids: ["Ilse"] })
    const { participants } = yield* manage("activity", "update", { id: "picnic", add_contact_ids: ["Teo", "Ilse"] })
    expect(column(participants, "name")).toEqual(["Ilse Marrow", "Teo Marrow"])
  })
)
