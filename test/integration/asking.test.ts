import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { INCLUDES } from "../../src/services/crm/reports/contact-filter.ts"
import { addPerson, call, column, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"
import { seedEveryRecord } from "../fixtures/every-record.ts"
import { watchStatements } from "../fixtures/statements.ts"

const names = (filter) => listed("contact_list", filter, "first_name")
const rows = (filter) => Effect.map(call("contact_list", filter), ({ data }) => data)
const note = (contact_id, body) => manage("note", "create", { contact_id, body })
const meet = (who, occurred_at) =>
  manage("activity", "create", { type: "in_person", title: "Sauna", participant_contact_ids: who, occurred_at })

describe("contact_list", () => {
  it.effect.each(["2031-02-27", "2031-02-28", "2031-03-01", "2032-02-28", "2032-02-29"])(
    "filters by the very age that it shows, on %s",
    withCrm(function* (today) {
      const birthdays = ["2020-02-28", "2020-02-29", "2020-03-01", "2021-01-01", "~2020", "~2021", "--02-28", undefined]
      for (const birthday of birthdays) yield* addPerson("Ilse", { birthday })
      yield* addPerson("Wei", { birthday: "2020-02-01", birthday_calendar: "chinese" })
      yield* addPerson("Odo", { birthday: "1950-01-01", deceased_date: "1961-06" })
      yield* travel(`${today}T12:00:00Z`)
      const everyone = yield* rows({ status: "all", include: ["age"] })
      for (const range of [
        { min_age: 11 },
        { max_age: 10 },
        { min_age: 11, max_age: 11 },
        { min_age: 12 },
        { min_age: 0 }
      ]) {
        const { min_age = 0, max_age = 150 } = range
        const expected = everyone.filter(({ age }) => age >= min_age && age <= max_age)
        expect(yield* rows({ status: "all", ...range })).toEqual(expected)
      }
      yield* refused("invalid_input", "contact_list", { min_age: 5, max_age: 4 })
    })
  )

  it.effect(
    "finds who has or lacks something, and the trash counts for nothing",
    withCrm(function* () {
      yield* addPerson("Ilse", { email: "ilse@marrow.test", city: "Ghent", status: "archived" })
      yield* addPerson("Teo", { phone: "960481", met_through_contact_id: "Ilse" })
      yield* addPerson("Una", { email: "una@marrow.test", birthday: "--05-01" })
      expect(yield* rows({ having: ["email", "birthday"] })).toMatchObject([{ email: "una@marrow.test" }])
      expect(yield* names({ missing: ["email", "address"] })).toEqual(["Teo"])
      expect(yield* names({ contact_ids: ["Ilse"] })).toEqual(["Ilse"])
      expect(yield* rows({ met_through: "Ilse" })).toMatchObject([{ name: "Teo", met_through: { name: "Ilse" } }])
      yield* call("contact_delete", { contact_id: "Ilse" })
      expect(yield* names({ missing: ["met_through"] })).toEqual(["Teo", "Una"])
    })
  )

  it.effect(
    "sorts by the interactions that have happened",
    withCrm(function* () {
      for (const name of ["Ilse", "Teo", "Una"]) yield* addPerson(name)
      yield* meet(["Teo", "Una"], "2031-03-02")
      const earlier = yield* meet(["Una"], "2031-03-01")
      yield* meet(["Ilse"], "2031-05-01")
      const counts = Effect.map(rows({ sort_by: "interactions" }), (all) =>
        all.map((row) => row.name + row.interaction_count)
      )
      expect(yield* counts).toEqual(["Una2", "Teo1", "Ilse0"])
      yield* manage("activity", "delete", { id: earlier.id })
      yield* travel("2031-05-02T12:00:00Z")
      expect(yield* counts).toEqual(["Ilse1", "Teo1", "Una1"])
    })
  )

  it.effect(
    "includes what is asked for, in as many statements for many rows as for one",
    withCrm(function* () {
      yield* seedEveryRecord
      yield* call("contact_update", { contact_id: "Ilse", job_title: "Luthier", met_through_contact_id: "Teo" })
      expect(yield* rows({ contact_ids: ["Ilse"], include: INCLUDES })).toMatchObject([
        {
          email: "ilse@marrow.test",
          address: "Tromsø",
          age: 46,
          food: { allergies: ["sesame"] },
          pets: [{ name: "Mungo", species: "tortoise" }],
          relationships: [{ summary: "Ilse Marrow is the mentor of Teo Brandvold" }],
          met_through: { name: "Teo Brandvold" },
          interaction_count: 1,
          about: "Luthier; Tromsø; band; Restores accordions"
        }
      ])
      for (let n = 0; n < 10; n++) yield* addPerson(`Una ${n}`, { city: "Ghent", note: "Rows. ".repeat(99) })
      const statements = watchStatements()
      yield* rows({ include: INCLUDES, per_page: 12, sort_by: "interactions" })
      const forMany = statements().length
      yield* rows({ include: INCLUDES, per_page: 1, sort_by: "interactions" })
      expect(statements()).toHaveLength(2 * forMany)
      expect((yield* rows({ search: "rows", include: ["about"] }))[0].about).toHaveLength(300)
    })
  )

  it.effect(
    "shows what a row was filtered or sorted by",
    withCrm(function* () {
      yield* seedEveryRecord
      yield* call("contact_update", { contact_id: "Ilse", city: "Ghent" })
      yield* manage("address", "add", { contact_id: "Ilse", city: "Porto" })
      for (const [filter, shown] of [
        [{ tags: ["band"] }, { tags: ["band"] }],
        [{ location: "porto" }, { address: "Porto" }],
        [{ formerly: "tromso" }, { formerly: [{ value: "Tromsø" }] }],
        [{ related_to: "Teo" }, { relationships: [{ relationship_type: "mentor" }] }],
        [{ reminder: "overdue" }, { reminders: [{ title: "Return the ladder" }] }],
        [{ sort_by: "last_interaction" }, { last_interaction_at: expect.stringContaining("2031-01-05") }],
        [{ sort_by: "created_at" }, { created_at: expect.stringContaining("2031-04-15") }]
      ])
        expect((yield* rows(filter))[0]).toMatchObject(shown)
    })
  )
})

describe("contact_get", () => {
  const connection = (contact_id) => Effect.map(call("contact_get", { contact_id }), (profile) => profile.connection)

  it.effect(
    "gives the shortest way from the user, and none through the deleted",
    withCrm(function* () {
      yield* addPerson("Ilse", { relationship: "friend" })
      yield* addPerson("Teo", { met_through_contact_id: "Ilse" })
      yield* addPerson("Una", { relationship: "spouse", related_to: "Teo" })
      expect(yield* connection("Una")).toBe(
        "Ilse is your friend; Ilse introduced you to Teo; Una is the spouse of Teo."
      )
      expect(column((yield* call("contact_get", { contact_id: "Ilse" })).introduced, "name")).toEqual(["Teo"])
      yield* addPerson("Odo", { relationship: "boss" })
      yield* manage("relationship", "add", { contact_id: "Una", relationship_type: "child", related_contact_id: "Odo" })
      expect(yield* connection("Una")).toBe("Odo is your boss; Una is the child of Odo.")
      for (const contact_id of ["Odo", "Ilse"]) yield* call("contact_delete", { contact_id })
      expect([yield* connection("Una"), yield* connection("me")]).toEqual([undefined, undefined])
    })
  )

  it.effect(
    "starts at the nearest introduction when no way reaches the user",
    withCrm(function* () {
      yield* addPerson("Ilse")
      yield* addPerson("Teo", { met_through_contact_id: "Ilse" })
      yield* addPerson("Una", { relationship: "spouse", related_to: "Teo" })
      expect(yield* connection("Una")).toBe("Ilse introduced you to Teo; Una is the spouse of Teo.")
    })
  )
})

describe("search", () => {
  const found = (request) => Effect.map(listed("global_search", request, "contact_name"), (all) => all.sort())

  it.effect(
    "takes any of several phrases, alone or beside a query",
    withCrm(function* () {
      yield* addPerson("Ilse", { job_title: "Solicitor", city: "Ghent" })
      yield* addPerson("Teo", { note: "Gives legal opinions", phone: "+44 1632 960481" })
      yield* addPerson("Una", { note: "Has an opinion on legal pads", tags: ["book club"] })
      const any_of = ["solicitors", "legal opinion", '"*']
      expect(yield* found({ any_of })).toEqual(["Ilse", "Teo"])
      expect(yield* names({ any_of, search: "ghent" })).toEqual(["Ilse"])
      expect(yield* found({ any_of, query: "teo" })).toEqual(["Teo"])
      expect(yield* found({ any_of: ["01632 960481", "book clubs"] })).toEqual(["Teo", "Una"])
      expect(yield* found({ any_of: ["?"] })).toEqual([])
      yield* refused("invalid_input", "global_search", {})
    })
  )

  it.effect(
    "shows a hit's date, in the user's zone, and its status",
    withCrm(
      function* () {
        yield* addPerson("Ilse")
        yield* meet(["Ilse"], "2031-03-01T23:30:00Z")
        yield* manage("task", "create", { title: "Book the sauna", due_date: "2031-05-01" })
        const { data } = yield* call("global_search", { query: "sauna" })
        expect(data.map(({ date, status }) => [date, status]).sort()).toEqual([
          ["2031-03-02", undefined],
          ["2031-05-01", "pending"]
        ])
      },
      { owner: { name: "Wren", timezone: "Asia/Tokyo" } }
    )
  )

  it.effect(
    "lists the five records with most of the words when none has all",
    withCrm(function* () {
      yield* addPerson("Ilse")
      yield* note("Ilse", "Met on the night ferry")
      yield* note("Ilse", "A captain")
      for (let n = 0; n < 5; n++) yield* note("Ilse", "The night shift")
      const { total, closest } = yield* call("global_search", { query: "the night ferry captain" })
      expect([total, closest.length]).toEqual([0, 5])
      expect(column(closest, "snippet").slice(0, 2)).toEqual(["Met on the night ferry", "A captain"])
      for (const query of ["night ferry", "the zeppelin"])
        expect(yield* call("global_search", { query })).not.toHaveProperty("closest")
    })
  )
})
