import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, manage, refused, withCrm } from "../../fixtures/crm.ts"
import { everyRow } from "../../fixtures/every-record.ts"

/** Bytes are read as text, so that the search index counts too. */
const everythingStored = Effect.map(everyRow, (tables) =>
  Object.values(tables)
    .flat()
    .flatMap((row) =>
      Object.values(row).map((cell) => (cell instanceof Uint8Array ? Buffer.from(cell).toString() : cell))
    )
    .join(" ")
)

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
