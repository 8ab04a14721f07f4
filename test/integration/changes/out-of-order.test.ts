import { describe, expect, it } from "@effect/vitest"
import { cannotUndo, merge, undo, update } from "../../fixtures/changes.ts"
import { addPerson, call, column, listed, manage, withCrm } from "../../fixtures/crm.ts"
import { backup, elsewhere, importing, profile } from "../../fixtures/files/transfer.ts"

const theirs = { contact_id: "Ilse" }
const DEBT = { amount: 60, direction: "they_owe_me" }
const WEEKLY = { title: "Water", reminder_date: "today", frequency: "weekly" }

describe("a field does not go back without those that rest on it", () => {
  it.effect.each([
    ["debt", DEBT, ["update", { amount: 100 }], ["repay", { amount: 80 }]],
    ["debt", DEBT, ["repay", { amount: 30 }], ["update", { amount: 30 }]],
    ["debt", DEBT, ["update", { amount: 70 }], ["update", { currency: "EUR" }]],
    ["gift", { name: "Reeds" }, ["update", { currency: "JPY" }], ["update", { estimated_cost: 900 }]],
    ["task", { title: "Write" }, ["update", { status: "in_progress" }], ["complete", {}]],
    ["reminder", WEEKLY, ["complete", {}], ["update", { frequency: "monthly" }]],
    [
      "life_event",
      { event_type: "other", title: "Sober", occurred_at: "2020-09-09" },
      ["update", { is_yearly: true }],
      ["update", { occurred_at: "--09-09" }]
    ]
  ])("%s %j: %j, then %j", ([kind, fields, ...steps]) =>
    withCrm(function* () {
      yield* addPerson("Ilse")
      const { id } = yield* manage(kind, "create", { ...theirs, ...fields })
      const [first, second] = steps.map(([action, args]) => manage(kind, action, { id, ...args }))
      const [earlier, later] = [yield* first, yield* second]
      expect((yield* cannotUndo(earlier.change_id)).message).toContain(later.change_id)
    })()
  )

  it.effect.each([
    [{ status: "deceased" }, { deceased_date: "2031-01" }],
    [{ birthday: "--02-11" }, { birthday_calendar: "chinese" }]
  ])("a contact's %j, then %j", ([first, second]) =>
    withCrm(function* () {
      yield* addPerson("Ilse")
      const [earlier, later] = [yield* update("Ilse", first), yield* update("Ilse", second)]
      expect((yield* cannotUndo(earlier.change_id)).message).toContain(later.change_id)
    })()
  )

  it.effect(
    "but a birthday takes its snoozed reminder back with it",
    withCrm(function* () {
      yield* addPerson("Ilse", { birthday: "--06-01" })
      const { change_id } = yield* update("Ilse", { birthday: "--09-01" })
      yield* manage("reminder", "snooze", { ...theirs, id: "birthday", new_date: "2031-09-03" })
      yield* undo(change_id)
      expect((yield* manage("reminder", "list")).data).toMatchObject([
        { reminder_date: "2031-06-01", status: "active" }
      ])
    })
  )
})

it.effect(
  "the first thing said about someone's food goes back without the second",
  withCrm(function* () {
    yield* addPerson("Ilse")
    const { change_id } = yield* call("food_preferences_upsert", { ...theirs, allergies: ["sesame"] })
    yield* call("food_preferences_upsert", { ...theirs, favorite_foods: ["figs"] })
    yield* undo(change_id)
    expect(yield* call("food_preferences_get", theirs)).toMatchObject({ allergies: [], favorite_foods: ["figs"] })
  })
)

it.effect(
  "an activity is not left with nobody",
  withCrm(function* () {
    for (const name of ["Ilse", "Teo"]) yield* addPerson(name)
    const { id } = yield* manage("activity", "create", { type: "in_person", participant_contact_ids: ["Ilse"] })
    const having = (...participant_contact_ids) => manage("activity", "update", { id, participant_contact_ids })
    const [earlier, later] = [yield* having("Ilse", "Teo"), yield* having("Teo")]
    expect((yield* cannotUndo(earlier.change_id)).message).toContain(later.change_id)
  })
)

it.effect(
  "a tag's name that was taken since, and a tag that is in use, name the change to blame",
  withCrm(function* () {
    yield* addPerson("Ilse")
    const made = yield* manage("tag", "create", { name: "band" })
    const renamed = yield* manage("tag", "update", { id: made.id, name: "choir" })
    const rival = yield* manage("tag", "create", { name: "Band" })
    expect((yield* cannotUndo(renamed.change_id)).message).toContain(rival.change_id)
    const used = yield* manage("tag", "tag_contact", { ...theirs, name: "band" })
    expect((yield* cannotUndo(rival.change_id)).message).toContain(used.change_id)
  })
)

describe("across a merge", () => {
  it.effect(
    "nobody becomes their own introducer or friend",
    withCrm(function* () {
      for (const name of ["Teo", "Oda"]) yield* addPerson(name)
      yield* addPerson("Ilse", { met_through_contact_id: "Teo" })
      const { id } = yield* manage("relationship", "add", {
        ...theirs,
        relationship_type: "friend",
        related_contact_id: "Teo"
      })
      const earlier = [
        yield* update("Ilse", { clear: ["met_through_contact_id"] }),
        yield* manage("relationship", "update", { id, related_contact_id: "Oda" })
      ]
      const { change_id } = yield* merge("Ilse", "Teo")
      for (const change of earlier) expect((yield* cannotUndo(change.change_id)).message).toContain(change_id)
    })
  )

  it.effect(
    "an allergy that was added since does not leave with the other person",
    withCrm(function* () {
      for (const name of ["Ilse", "Teo"]) yield* addPerson(name)
      yield* call("food_preferences_upsert", { contact_id: "Teo", favorite_foods: ["figs"] })
      const { change_id } = yield* merge("Ilse", "Teo")
      const later = yield* call("food_preferences_upsert", { ...theirs, allergies: ["sesame"] })
      expect((yield* cannotUndo(change_id)).message).toContain(later.change_id)
    })
  )

  it.effect(
    "an old number goes back with the new one",
    withCrm(function* () {
      yield* addPerson("Ilse")
      yield* addPerson("Teo", { phone: "555 0101" })
      const { change_id } = yield* merge("Ilse", "Teo")
      yield* manage("contact_method", "update", { ...theirs, value: "555 0199" })
      yield* undo(change_id)
      expect(column((yield* profile("Teo")).formerly, "value")).toEqual(["555 0101"])
      expect(yield* listed("contact_list", { formerly: "0101" }, "name")).toEqual(["Teo"])
    })
  )
})

describe("an import that was built on", () => {
  it.effect(
    "is a conflict that points to data_import's undo",
    withCrm(function* () {
      const { change_id, import_id } = yield* importing("Name\nOda Venn\n")
      yield* update("Oda", { company: "Loom" })
      expect((yield* cannotUndo(change_id)).message).toContain(`data_import the undo ${import_id}`)
    })
  )

  it.effect(
    "is not refused there, though the blank own card that it replaced cannot come back",
    withCrm(function* () {
      yield* update("me", { company: "Loom" })
      yield* addPerson("Ilse")
      const document = yield* backup
      yield* elsewhere(function* () {
        yield* profile("me")
        const { import_id } = yield* importing(document)
        yield* update("me", { note: "Since" })
        expect(yield* call("data_import", { undo: import_id })).toMatchObject({ moved_to_trash: 1, contacts_kept: 1 })
      })
    })
  )
})

it.effect(
  "a correction back to the former value says that it never ended",
  withCrm(function* () {
    yield* addPerson("Ilse", { company: "Kiln", city: "Tromsø" })
    yield* update("Ilse", { company: "Loom", city: "Bergen" })
    yield* update("Ilse", { company: "kiln", city: "Tromsø", is_correction: true })
    expect((yield* profile("Ilse")).formerly ?? []).toEqual([])
    yield* undo()
    expect(column((yield* profile("Ilse")).formerly, "value")).toEqual(["Tromsø", "Kiln"])
  })
)
