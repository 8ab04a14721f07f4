import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { TOOLS } from "../../../src/tools/catalog.ts"
import { Caller } from "../../../src/tools/framework/caller.ts"
import { cannotUndo, merge, undo, update } from "../../fixtures/changes.ts"
import { addPerson, attempt, call, column, listed, manage, refused, travel, withCrm } from "../../fixtures/crm.ts"
import { everyRow, giveEveryRecord, seedEveryRecord } from "../../fixtures/every-record.ts"
import { profile } from "../../fixtures/files/transfer.ts"

const asAnotherApp = Effect.updateService(Caller, (caller) => ({ ...caller, app: { id: "other", name: "Other" } }))

it.effect(
  "the history tells each change in a sentence, with its old and new values",
  withCrm(function* () {
    const { id } = yield* addPerson("Ilse Marrow", { company: "Kiln" })
    const { change_id } = yield* update("Ilse", { company: "Loom" })
    const { data } = yield* manage("change", "list")
    expect(column(data, "summary")).toEqual(["Changed Ilse Marrow: company from Kiln to Loom.", "Added Ilse Marrow."])
    expect(data[0]).toMatchObject({ id: change_id, source: "Tests", is_undone: false })
    expect(data[0].edits).toContainEqual({ entity_type: "contact", id, field: "company", from: "Kiln", to: "Loom" })
  })
)

it.effect(
  "a write that changes nothing, and what Mob does by itself, are no changes",
  withCrm(function* () {
    yield* addPerson("Ilse", { company: "Kiln", birthday: "--04-16" })
    expect((yield* update("Ilse", { company: "Kiln" })).change_id).toBeUndefined()
    yield* travel("2031-04-16T09:00:00Z")
    expect((yield* call("notification_list")).total).toBeGreaterThan(0)
    expect((yield* call("notification_read_all")).change_id).toBeUndefined()
    expect((yield* manage("change", "list")).total).toBe(1)
  })
)

it.effect(
  "a later edit of the same field is a conflict that names it, until it is undone itself",
  withCrm(function* () {
    yield* addPerson("Ilse", { job_title: "Potter" })
    const first = yield* update("Ilse", { job_title: "Weaver" })
    const second = yield* update("Ilse", { job_title: "Dyer" })
    yield* update("Ilse", { nickname: "Illy" })
    expect((yield* cannotUndo(first.change_id)).message).toContain(second.change_id)
    yield* undo(second.change_id)
    yield* undo(first.change_id)
    expect(yield* profile("Ilse")).toMatchObject({ job_title: "Potter", nickname: "Illy" })
    expect((yield* cannotUndo(first.change_id)).message).toContain("undone already")
  })
)

it.effect(
  "one tag is taken back without those that were added since",
  withCrm(function* () {
    yield* addPerson("Ilse")
    const tag = (name) => manage("tag", "tag_contact", { contact_id: "Ilse", name })
    const { change_id } = yield* tag("band")
    yield* tag("choir")
    yield* undo(change_id)
    expect((yield* profile("Ilse")).tags).toEqual(["choir"])
  })
)

it.effect(
  "undo with no id takes back only this app's changes",
  withCrm(function* () {
    yield* addPerson("Ilse")
    yield* asAnotherApp(addPerson("Teo"))
    yield* undo()
    expect(yield* listed("contact_list", {}, "name")).toEqual(["Teo"])
    yield* refused("not_found", "change_manage", { action: "undo" })
  })
)

it.effect(
  "an undone merge gives both people back, and what was added since stays with the survivor",
  withCrm(function* () {
    const { contact, other } = yield* seedEveryRecord
    const twin = yield* addPerson("Ilsa Marrow", { company: "Loom" })
    yield* giveEveryRecord(twin.id, other.id)
    const before = yield* profile(twin.id)
    const { change_id } = yield* call("contact_merge", {
      primary_contact_id: contact.id,
      secondary_contact_id: twin.id
    })
    yield* manage("note", "create", { contact_id: contact.id, body: "Since the merge" })
    yield* undo(change_id)
    expect(yield* profile(twin.id)).toEqual(before)
    expect(column((yield* profile(contact.id)).notes, "body")).toEqual(["Since the merge", "Restores accordions"])
  })
)

it.effect(
  "an undone import keeps a field that was edited since, and anyone who holds an older contact",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow", { email: "ilse@marrow.test" })
    const older = yield* addPerson("Teodor Brandvold", { note: "Old friend" })
    const content = "Name,Email,Company,Job Title\nIlse Marrow,ilse@marrow.test,Kiln,Potter\nT Brand,,,\nOda Venn,,,\n"
    const { import_id } = yield* call("data_import", { content })
    yield* update("Ilse", { company: "Loom" })
    yield* call("contact_merge", { primary_contact_id: "T Brand", secondary_contact_id: older.id })
    yield* call("data_import", { undo: import_id })
    expect(yield* listed("contact_list", {}, "name")).toEqual(["T Brand", "Ilse Marrow"])
    const { company, job_title } = yield* profile("Ilse")
    expect([company, job_title]).toEqual(["Loom", undefined])
  })
)

it.effect(
  "the history holds no second copy of what was created",
  withCrm(function* () {
    yield* call("data_import", { content: "Name,Notes\nOda Venn,Collects barometers\n" })
    const { changes, change_edits } = yield* everyRow
    expect(change_edits.length).toBeGreaterThan(0)
    expect(JSON.stringify([changes, change_edits])).not.toMatch(/Oda|barometers/)
  })
)

it.effect(
  "a change is kept for 90 days",
  withCrm(function* () {
    const { change_id } = yield* addPerson("Ilse")
    yield* travel("2031-07-13T09:00:00Z")
    expect((yield* manage("change", "list")).total).toBe(1)
    yield* travel("2031-07-16T09:00:00Z")
    expect((yield* manage("change", "list")).total).toBe(0)
    yield* refused("not_found", "change_manage", { action: "undo", id: change_id })
    expect((yield* everyRow).change_edits).toEqual([])
  })
)

it.effect(
  "a number with another area code is a new number",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow", { phone: "+1 202 555 0101" })
    yield* manage("contact_method", "update", { contact_id: "Ilse", value: "+1 415 555 0101" })
    expect(column((yield* profile("Ilse")).formerly, "value")).toEqual(["+1 202 555 0101"])
  })
)

it.effect(
  "what an update replaces is a former detail, unless it was a mistake",
  withCrm(function* () {
    yield* addPerson("Ilse Marow", { company: "Kiln", phone: "555 0101" })
    yield* update("Ilse", { last_name: "Marrow", is_correction: true })
    yield* update("Ilse", { clear: ["company"] })
    yield* manage("contact_method", "update", { contact_id: "Ilse", value: "555 0102" })
    expect(column((yield* profile("Ilse")).formerly, "value")).toEqual(["555 0101", "Kiln"])
    expect(yield* listed("contact_list", { formerly: "kiln" }, "name")).toEqual(["Ilse Marrow"])
    expect((yield* call("global_search", { query: "kiln" })).total).toBe(0)
  })
)

it.effect(
  "an undo is no way round a hidden tool, and neither is a redo",
  withCrm(function* () {
    const { debt, note, other } = yield* seedEveryRecord
    const core = TOOLS.filter(({ tags }) => tags.includes("core"))
    const inCore = ({ change_id }) => attempt("change_manage", { action: "undo", id: change_id }, core)
    const reset = yield* manage("settings", "reset_calendar_link")
    const imported = yield* call("data_import", { content: "Name\nOda Venn\n" })
    const unmerged = yield* undo((yield* merge("Ilse", other.id)).change_id)
    const deleted = yield* call("contact_delete", { contact_id: other.id })
    for (const change of [debt, reset, imported, unmerged, deleted])
      expect((yield* inCore(change)).json.error).toMatchObject({ code: "forbidden" })
    expect((yield* inCore(note)).isError).toBe(false)
  })
)

it.effect(
  "of two apps that undo one change at once, one succeeds",
  withCrm(function* () {
    const { change_id } = yield* addPerson("Ilse")
    const undoing = attempt("change_manage", { action: "undo", id: change_id })
    const results = yield* Effect.all([undoing, asAnotherApp(undoing)], { concurrency: 2 })
    expect(results.map(({ json }) => json.error?.code ?? "undone").sort()).toEqual(["conflict", "undone"])
  })
)
