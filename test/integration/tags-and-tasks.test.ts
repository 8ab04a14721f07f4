import { describe, expect, it } from "@effect/vitest"
import { addPerson, call, column, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

describe("tags", () => {
  it.effect(
    "ignore case, and are listed most used first",
    withCrm(function* () {
      yield* addPerson("Ilse", { tags: ["archery", "Band"] })
      yield* addPerson("Teo")
      for (const name of ["BAND", "band"]) {
        expect((yield* manage("tag", "tag_contact", { contact_id: "Teo", name, color: "#36f" })).tags).toEqual(["Band"])
      }
      expect((yield* manage("tag", "list")).data).toMatchObject([
        { name: "Band", color: "#36f", contact_count: 2 },
        { name: "archery", contact_count: 1 }
      ])
      expect((yield* manage("tag", "untag_contact", { contact_id: "Ilse", name: "band" })).tags).toEqual(["archery"])
    })
  )

  it.effect(
    "take their contacts through a rename and the trash",
    withCrm(function* () {
      yield* addPerson("Ilse", { tags: ["band"] })
      yield* manage("tag", "update", { id: "band", name: "quartet" })
      const { id } = yield* manage("tag", "delete", { name: "Quartet" })
      expect((yield* call("contact_get", { contact_id: "Ilse" })).tags).toEqual([])
      yield* manage("tag", "restore", { id })
      expect(yield* listed("contact_list", { tags: ["quartet"] }, "name")).toEqual(["Ilse"])
    })
  )

  it.effect(
    "refuse a taken name, and a call that names two or none",
    withCrm(function* () {
      const { id } = yield* manage("tag", "create", { name: "band" })
      yield* manage("tag", "create", { name: "choir" })
      yield* refused("conflict", "tag_manage", { action: "update", id, name: "Choir" })
      yield* refused("invalid_input", "tag_manage", { action: "delete", id, name: "choir" })
      yield* refused("invalid_input", "tag_manage", { action: "tag_contact", contact_id: "me" })
      yield* refused("invalid_input", "tag_manage", { action: "update", id, color: "teal" })
      yield* refused("not_found", "tag_manage", { action: "untag_contact", contact_id: "me", name: "golf" })
      yield* manage("tag", "delete", { id })
      yield* manage("tag", "create", { name: "Band" })
      yield* refused("conflict", "tag_manage", { action: "restore", id })
    })
  )
})

describe("tasks", () => {
  it.effect(
    "have a time of completion exactly when they are completed",
    withCrm(function* () {
      const { id } = yield* manage("task", "create", { title: "Stamps" })
      const steps = [
        ["update", { status: "In progress" }, "in_progress", undefined],
        ["complete", {}, "completed", "2031-05-02"],
        ["complete", {}, "completed", "2031-05-02"],
        ["update", { status: "pending" }, "pending", undefined],
        ["update", { completed_at: "2031-04-01" }, "completed", "2031-04-01"],
        ["update", { clear: ["completed_at"] }, "pending", undefined]
      ]
      for (const [day, [action, args, ...expected]] of steps.entries()) {
        yield* travel(`2031-05-0${day + 1}T12:00:00Z`)
        const { status, completed_at } = yield* manage("task", action, { id, ...args })
        expect([status, completed_at?.slice(0, 10)]).toEqual(expected)
      }
    })
  )

  it.effect(
    "are listed most pressing first",
    withCrm(function* () {
      const tasks = [
        { title: "done", status: "completed", due_date: "today" },
        { title: "someday", priority: "low" },
        { title: "urgent", priority: "high", contact_id: "me" },
        { title: "dated", due_date: "Friday" }
      ]
      for (const task of tasks) yield* manage("task", "create", task)
      expect(column(yield* manage("task", "list"), "title")).toEqual(["dated", "urgent", "someday", "done"])
      for (const filter of [{ contact_id: "me" }, { priority: "high", status: "pending" }]) {
        expect(column(yield* manage("task", "list", filter), "title")).toEqual(["urgent"])
      }
    })
  )
})
