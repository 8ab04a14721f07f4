import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { TOOLS } from "../../src/tools/catalog.ts"
import { attempt, withCrm } from "../fixtures/crm.ts"
import { everyRow, seedEveryRecord } from "../fixtures/every-record.ts"

const takesId = (name, shape) => /(^|_)ids?$|^undo$/.test(name) || /contact/.test(String(shape.words))

/** The least that an operation needs, with the CRM's own records wherever it needs one. */
const plausible = (name, shape, own) => {
  if (shape.type === "object")
    return Object.fromEntries(shape.required.map((key) => [key, plausible(key, shape.properties[key], own)]))
  if (shape.type === "array") return [plausible(name, shape.items, own)]
  if (shape.type !== "string") return shape.type === "number" ? 1 : true
  if (takesId(name, shape)) return name === "id" ? own.record : /related|secondary/.test(name) ? own.other : own.contact
  return shape.choices?.[0] ?? (shape.words ? "2031-05-01" : "friend")
}

/** For each place in the arguments that takes an id, its path and a way to make a call with some id there. */
const idPlaces = (name, shape) => {
  if (shape.type === "array")
    return idPlaces(name, shape.items).map(([path, put]) => [path, (id, own) => [put(id, own)]])
  if (shape.type !== "object") return shape.type === "string" && takesId(name, shape) ? [[[], (id) => id]] : []
  return Object.entries(shape.properties).flatMap(([key, property]) =>
    idPlaces(key, property).map(([path, put]) => [
      [key, ...path],
      (id, own) => ({ ...plausible(name, shape, own), [key]: put(id, own) })
    ])
  )
}

const placesIn = (tool) =>
  [...tool.operations].flatMap(([action, { shape }]) =>
    idPlaces("", shape).map(([path, put]) => ({ action, path, put }))
  )

/** A step's arguments are its tool's, so a batch is tried with steps that are real. */
const ALONE = TOOLS.filter((tool) => tool.name !== "batch_run" && placesIn(tool).length > 0)

it("finds ids in lists and in the items of a batch", () => {
  const paths = TOOLS.flatMap(placesIn).map(({ path }) => path.join("."))
  expect(paths).toEqual(
    expect.arrayContaining(["id", "related_to", "contact_ids", "activities.participant_contact_ids"])
  )
})

it.effect.each(ALONE)("$name reaches nothing of another CRM's", (tool) =>
  withCrm(function* () {
    const theirs = yield* seedEveryRecord
    const before = yield* everyRow
    yield* withCrm(function* () {
      const mine = yield* seedEveryRecord
      const record = (mine[tool.name.replace(/_[a-z]+$/, "")] ?? mine.contact).id
      const own = { record, contact: mine.contact.id, other: mine.other.id }
      for (const { action, path, put } of placesIn(tool)) {
        for (const { id } of Object.values(theirs)) {
          const { json, text } = yield* attempt(tool.name, { ...(action && { action }), ...put(id, own) })
          expect(json.error?.code, `${action} ${path}: ${text}`).toBe("not_found")
          expect(json.error.message).toContain(id)
        }
      }
    })().pipe(Effect.scoped)
    expect(yield* everyRow).toEqual(before)
  })()
)

it.effect(
  "a step of batch_run reaches nothing of another CRM's",
  withCrm(function* () {
    const theirs = yield* seedEveryRecord
    const before = yield* everyRow
    yield* withCrm(function* () {
      for (const step of [
        { tool: "contact_get", arguments: { contact_id: theirs.contact.id } },
        { tool: "note_manage", arguments: { action: "delete", id: theirs.note.id } }
      ]) {
        const { json } = yield* attempt("batch_run", { steps: [step] })
        expect(json.error).toMatchObject({ code: "not_found", step: 1 })
      }
    })().pipe(Effect.scoped)
    expect(yield* everyRow).toEqual(before)
  })
)
