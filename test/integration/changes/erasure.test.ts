import { describe, expect, it } from "@effect/vitest"
import { everythingStored, merge, undo, update } from "../../fixtures/changes.ts"
import { addPerson, call, column, listed, manage, refused, withCrm } from "../../fixtures/crm.ts"
import { backup, elsewhere, importing, profile } from "../../fixtures/files/transfer.ts"

const forget = (what) => manage("change", "forget", what)
const summaries = listed("change_manage", { action: "list" }, "summary")
const eraseContact = function* (contact_id) {
  yield* call("contact_delete", { contact_id })
  yield* call("contact_delete", { contact_id, permanent: true })
}

const theirs = { contact_id: "Ilse" }
const SECRETS = [
  ["note", "create", "body", theirs],
  ["gift", "create", "name", theirs],
  ["task", "create", "title", theirs],
  ["reminder", "create", "title", { ...theirs, reminder_date: "today" }],
  ["debt", "create", "reason", { ...theirs, amount: 5, direction: "i_owe_them" }],
  ["life_event", "create", "title", { ...theirs, event_type: "other" }],
  ["activity", "create", "title", { type: "in_person", participant_contact_ids: ["Ilse"] }],
  ["activity_type", "create", "name", {}],
  ["tag", "create", "name", {}],
  ["contact_method", "add", "value", { ...theirs, type: "signal" }],
  ["address", "add", "city", theirs],
  ["pet", "create", "name", theirs],
  ["custom_field", "add", "field_value", { ...theirs, field_name: "Fear" }],
  ["relationship", "add", "notes", { ...theirs, relationship_type: "friend", related_contact_id: "me" }]
]

it.effect.each(SECRETS)("a %s that is erased for good leaves no version of itself", ([kind, add, field, fields]) =>
  withCrm(function* () {
    yield* addPerson("Ilse")
    const { id } = yield* manage(kind, add, { ...fields, [field]: "xylocarp" })
    yield* call("notification_list")
    yield* manage(kind, "update", { id, [field]: "zymurgy" })
    expect(yield* everythingStored).toMatch(/xylocarp/)
    yield* manage(kind, add === "add" ? "remove" : "delete", { id, permanent: true })
    expect(yield* everythingStored).not.toMatch(/xylocarp|zymurgy/)
  })()
)

it.effect(
  "erasing takes only a real id, and undo does not reach past it",
  withCrm(function* () {
    yield* addPerson("Ilse")
    const { id } = yield* manage("note", "create", { ...theirs, body: "Fears geese" })
    yield* refused("not_found", "note_manage", { action: "delete", id: "geese", permanent: true })
    yield* refused("invalid_input", "note_manage", { action: "delete", ...theirs, permanent: true })
    yield* manage("note", "delete", { id, permanent: true })
    yield* refused("conflict", "change_manage", { action: "undo" })
    expect((yield* call("contact_list")).total).toBe(1)
  })
)

it.effect.each(["id", "contact_id", "all"])("forgetting by %s erases earlier versions and keeps today's", (by) =>
  withCrm(function* () {
    yield* addPerson("Ilse", { company: "Xylocarp" })
    const { change_id } = yield* call("contact_update", { ...theirs, company: "Loom" })
    yield* manage("change", "forget", { [by]: { id: change_id, contact_id: "Ilse", all: true }[by] })
    expect(yield* everythingStored).not.toMatch(/xylocarp/i)
    expect((yield* call("contact_get", theirs)).company).toBe("Loom")
  })()
)

it.effect(
  "forgetting one person leaves another's history",
  withCrm(function* () {
    for (const name of ["Ilse", "Teo"]) yield* addPerson(name)
    yield* manage("change", "forget", theirs)
    expect((yield* manage("change", "undo")).summary).toBe("Added Teo.")
  })
)

it.effect(
  "forgetting a change says when what it added is still stored",
  withCrm(function* () {
    const { change_id } = yield* addPerson("Ilse", { company: "Kiln" })
    const moved = yield* update("Ilse", { company: "Loom" })
    expect((yield* forget({ id: moved.change_id })).warning).toBeUndefined()
    expect((yield* forget({ id: change_id })).warning).toContain("permanent: true")
  })
)

it.effect(
  "no change is left that only keeps a former detail, or only gives an erased tag",
  withCrm(function* () {
    yield* addPerson("Ilse", { company: "Kiln" })
    yield* update("Ilse", { company: "Loom" })
    yield* forget({ id: (yield* update("Ilse", { company: "Mill" })).change_id })
    const { id } = yield* manage("tag", "tag_contact", { ...theirs, name: "band" })
    yield* manage("tag", "delete", { id, permanent: true })
    expect(yield* summaries).toEqual(["Erased one tag for good.", "Added Ilse."])
  })
)

it.effect(
  "an erased birthday reminder does not come back",
  withCrm(function* () {
    yield* addPerson("Ilse", { birthday: "--04-20" })
    const { id } = yield* manage("reminder", "update", { ...theirs, id: "birthday", description: "xylocarp" })
    yield* manage("reminder", "delete", { id, permanent: true })
    expect((yield* manage("reminder", "list")).total).toBe(0)
    expect(yield* everythingStored).not.toMatch(/xylocarp/)
  })
)

describe("what only the history still has", () => {
  it.effect(
    "a former detail that an undo removed goes with its number",
    withCrm(function* () {
      yield* addPerson("Ilse")
      const { id } = yield* manage("contact_method", "add", { ...theirs, type: "signal", value: "xylocarp" })
      const steps = [
        { tool: "contact_method_manage", arguments: { action: "update", id, value: "zymurgy" } },
        { tool: "contact_update", arguments: { ...theirs, nickname: "Illy" } }
      ]
      yield* undo((yield* call("batch_run", { steps })).change_id)
      yield* manage("contact_method", "remove", { id, permanent: true })
      expect(yield* everythingStored).not.toMatch(/xylocarp|zymurgy/)
    })
  )

  it.effect(
    "or with the field that is forgotten",
    withCrm(function* () {
      yield* addPerson("Ilse", { company: "Xylocarp" })
      yield* undo((yield* update("Ilse", { company: "Loom", nickname: "Illy" })).change_id)
      yield* forget({ id: (yield* update("Ilse", { company: "Mill" })).change_id })
      expect(yield* everythingStored).not.toMatch(/xylocarp/i)
    })
  )

  it.effect(
    "a record that was removed and redone takes today's value",
    withCrm(function* () {
      yield* addPerson("Ilse")
      yield* call("food_preferences_upsert", { ...theirs, allergies: ["xylocarp"] })
      yield* undo((yield* undo()).change_id)
      yield* forget({ id: (yield* call("food_preferences_upsert", { ...theirs, allergies: ["figs"] })).change_id })
      expect(yield* everythingStored).not.toMatch(/xylocarp/)
    })
  )

  it.effect(
    "a misfiled note's earlier versions go with its rightful person's",
    withCrm(function* () {
      for (const name of ["Ilse", "Teo"]) yield* addPerson(name)
      const { id } = yield* manage("note", "create", { contact_id: "Teo", body: "xylocarp" })
      yield* manage("note", "update", { id, body: "Rows" })
      yield* manage("note", "update", { id, ...theirs })
      yield* forget(theirs)
      expect(yield* everythingStored).not.toMatch(/xylocarp/)
    })
  )
})

it.effect(
  "an imported former detail goes with its number, which has another id here",
  withCrm(function* () {
    yield* addPerson("Ilse", { email: "xylocarp@marrow.test" })
    yield* manage("contact_method", "update", { ...theirs, value: "ilse@marrow.test" })
    const document = yield* backup
    yield* elsewhere(function* () {
      yield* addPerson("Ilse", { email: "ilse@marrow.test" })
      yield* importing(document)
      const { formerly, contact_methods } = yield* profile("Ilse")
      expect(column(formerly, "value")).toEqual(["xylocarp@marrow.test"])
      yield* manage("contact_method", "remove", { id: contact_methods[0].id, permanent: true })
      expect(yield* everythingStored).not.toMatch(/xylocarp/)
    })
  })
)

describe("after merges", () => {
  const threeCopies = function* (kind, add, fields) {
    const ids = []
    for (const contact_id of ["Ilse", "Teo", "Oda"]) {
      yield* addPerson(contact_id)
      ids.push((yield* manage(kind, add, { contact_id, ...fields })).id)
    }
    return { id: ids[0], merges: [yield* merge("Teo", "Oda"), yield* merge("Ilse", "Teo")] }
  }

  it.effect.each([
    ["note", "create", "delete", "body", {}],
    ["relationship", "add", "remove", "notes", { relationship_type: "parent", related_contact_id: "me" }]
  ])("erasing a %s reaches the copies that were folded into it", ([kind, add, remove, field, fields]) =>
    withCrm(function* () {
      const { id } = yield* threeCopies(kind, add, { ...fields, [field]: "xylocarp" })
      yield* manage(kind, "update", { id, [field]: "zymurgy" })
      yield* manage(kind, remove, { id, permanent: true })
      expect(yield* everythingStored).not.toMatch(/xylocarp|zymurgy/)
    })()
  )

  it.effect(
    "and so does forgetting, after which the merges can still be undone",
    withCrm(function* () {
      const { id, merges } = yield* threeCopies("note", "create", { body: "Rows. Hides a xylocarp." })
      yield* forget({ id: (yield* manage("note", "update", { id, body: "Rows." })).change_id })
      expect(yield* everythingStored).not.toMatch(/xylocarp/)
      for (const { change_id } of merges.toReversed()) yield* undo(change_id)
      expect(yield* listed("note_list", {}, "body")).toEqual(["Rows.", "Rows.", "Rows."])
    })
  )

  it.effect(
    "someone who was parted again and then erased leaves nothing with the other",
    withCrm(function* () {
      yield* addPerson("Ilse")
      const { id } = yield* addPerson("Xylocarp", { company: "Zymurgy" })
      yield* undo((yield* merge("Ilse", id)).change_id)
      yield* eraseContact(id)
      expect(yield* everythingStored).not.toMatch(/xylocarp|zymurgy/i)
    })
  )

  it.effect.each(["Ilse", "Teo"])("forgetting how %s began forgets the merge whole", (name) =>
    withCrm(function* () {
      const people = { Ilse: yield* addPerson("Ilse"), Teo: yield* addPerson("Teo", { company: "Loom" }) }
      const { change_id } = yield* merge("Ilse", "Teo")
      yield* forget({ id: people[name].change_id })
      yield* refused("not_found", "change_manage", { action: "undo", id: change_id })
    })()
  )

  it.effect.each(["forgotten", "erased"])("a third person who is %s misfiles nothing when it is undone", (fate) =>
    withCrm(function* () {
      for (const name of ["Ilse", "Teo"]) yield* addPerson(name)
      const { id } = yield* addPerson("Oda")
      yield* manage("activity", "create", { type: "in_person", participant_contact_ids: ["Teo", "Oda"] })
      const note = yield* manage("note", "create", { contact_id: "Teo", body: "Rows" })
      const { change_id } = yield* merge("Ilse", "Teo")
      yield* fate === "erased" ? eraseContact(id) : forget({ contact_id: id })
      yield* forget({ id: note.change_id })
      yield* undo(change_id)
      expect((yield* profile("Teo")).totals).toMatchObject({ activities: 1, notes: 1 })
      expect((yield* call("activity_list", theirs)).total).toBe(0)
      expect(yield* everythingStored).toSatisfy((stored) => stored.includes(id) === (fate === "forgotten"))
    })()
  )
})
