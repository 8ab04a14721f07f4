import { describe, expect, it } from "@effect/vitest"
import { seedDemo } from "../../src/services/demo/seed.ts"
import { addPerson, call, column, listed, manage, travel, withCrm } from "../fixtures/crm.ts"

describe("the demo circle", () => {
  it.effect(
    "has a good answer to each of the homepage's sentences",
    withCrm(function* () {
      yield* seedDemo
      expect((yield* addPerson("Sarah Chen", { company: "Google" })).possible_duplicates).toBeUndefined()
      expect(yield* call("contact_get", { contact_id: "Tom" })).toMatchObject({ birthday: "1993-04-20", age: 37 })
      const coffee = { type: "in_person", participant_contact_ids: ["Mike"], occurred_at: "yesterday" }
      expect(column((yield* manage("activity", "create", coffee)).participants, "name")).toEqual(["Mike Brandt"])
      const reminder = { contact_id: "Lisa", title: "Call Lisa", reminder_date: "next Tuesday" }
      expect((yield* manage("reminder", "create", reminder)).contact_name).toBe("Lisa Moreau")
      expect(yield* listed("contacts_needing_attention", {}, "contact_name")).toEqual([
        "Yuki Hayashi",
        "Grace Adeyemi",
        "Diego Núñez"
      ])
      expect(yield* listed("global_search", { query: "walnuts" }, "contact_name")).toEqual(["Tom Okafor"])
      expect(yield* listed("contact_find_duplicates", {}, "contact_name_2")).toEqual(["Gracie Adeyemi"])
    })
  )

  for (const day of ["2032-02-24", "2032-02-29", "2031-12-29"]) {
    it.effect(
      `has a birthday within the week on ${day}`,
      withCrm(function* () {
        yield* travel(`${day}T00:00:01Z`)
        yield* seedDemo
        expect(yield* listed("upcoming_birthdays", { days_ahead: 7 }, "contact_name")).toEqual(["Tom Okafor"])
      })
    )
  }
})
