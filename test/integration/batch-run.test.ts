import { expect, it } from "@effect/vitest"
import { addPerson, call, column, listed, manage, refused, withCrm } from "../fixtures/crm.ts"
import { everyRow } from "../fixtures/every-record.ts"

const step = (tool, fields = {}) => ({ tool, arguments: fields })
const note = (contact_id, body) => step("note_manage", { action: "create", contact_id, body })

it.effect(
  "steps see each other's work, prefer the people they added, and are undone as one",
  withCrm(function* () {
    yield* addPerson("Oda")
    const { data, change_id } = yield* call("batch_run", {
      steps: [
        step("contact_create", JSON.stringify({ first_name: "Oda", last_name: "Venn" })),
        note("Oda", "Collects barometers"),
        step("note_manage", { action: "update", id: "barometers", is_pinned: "true", title: null }),
        step("global_search", { query: "barometers" })
      ]
    })
    expect(data[2]).toMatchObject({ contact_name: "Oda Venn", is_pinned: true })
    expect(column(data[3], "contact_name")).toEqual(["Oda Venn"])
    expect((yield* manage("change", "undo")).id).toBe(change_id)
    expect(yield* listed("contact_list", {}, "name")).toEqual(["Oda"])
  })
)

it.effect(
  "a failing step keeps its code and candidates, is numbered, and nothing is kept",
  withCrm(function* () {
    for (const name of ["Teo Brandvold", "Teo Quill"]) yield* addPerson(name)
    const before = yield* everyRow
    const error = yield* refused("ambiguous_contact", "batch_run", {
      steps: [note("me", "Rows"), note("Teo", "Sings")]
    })
    expect([error.step, error.candidates.length]).toEqual([2, 2])
    expect(yield* everyRow).toEqual(before)
  })
)

it.effect.each([
  [step("batch_run", { steps: [step("prime")] }), "cannot be a step"],
  [step("data_export"), "cannot be a step"],
  [step("change_manage", { action: "undo" }), "cannot be a step"],
  [step("note_manage", { action: "delete", id: "x", permanent: "yes" }), "cannot be a step"],
  [step("note_manage", { action: "create", colour: "red" }), "no argument"],
  [step("note_manage", { action: "create" }), "needs contact_id and body"],
  [step("horoscope"), "no tool"]
])("%j is refused as a step", ([second, problem]) =>
  withCrm(function* () {
    const error = yield* refused("invalid_input", "batch_run", { steps: [step("prime"), second] })
    expect(error).toMatchObject({ step: 2, message: expect.stringContaining(problem) })
  })()
)

it.effect(
  "a reader may run reads, and no write",
  withCrm(
    function* () {
      expect((yield* call("batch_run", { steps: [step("contact_list"), step("agenda")] })).total).toBe(2)
      expect((yield* refused("forbidden", "batch_run", { steps: [step("agenda"), note("me", "Rows")] })).step).toBe(2)
    },
    { caller: { isReadOnly: true } }
  )
)

it.effect(
  "the relative of a name that an earlier step added is that newcomer's",
  withCrm(function* () {
    yield* addPerson("Oda")
    yield* addPerson("Hal Roe", { relationship: "husband", related_to: "Oda" })
    const { data } = yield* call("batch_run", {
      steps: [
        step("contact_create", { first_name: "Oda", last_name: "Venn" }),
        step("contact_create", { first_name: "Ned", relationship: "husband", related_to: "Oda" }),
        note("Oda's husband", "Rows")
      ]
    })
    expect(data[2].contact_name).toBe("Ned")
  })
)
