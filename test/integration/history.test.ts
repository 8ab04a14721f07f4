import { describe, expect, it } from "@effect/vitest"
import { addPerson, call, column, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"
import { seedEveryRecord } from "../fixtures/every-record.ts"

const log = (fields) => manage("activity", "create", { type: "in_person", participant_contact_ids: ["me"], ...fields })

describe("activities", () => {
  it.effect(
    "happen now by default, with each person once",
    withCrm(function* () {
      const { id } = yield* addPerson("Ilse")
      yield* addPerson("Teo")
      expect(
        yield* log({ participant_contact_ids: ["Teo", "Ilse", id], activity_type_id: "game NIGHT" })
      ).toMatchObject({
        occurred_at: "2031-04-15T09:30:00+00:00",
        activity_type_name: "Game night",
        participants: [{ name: "Teo" }, { id, name: "Ilse" }]
      })
      expect((yield* call("activity_list", { contact_id: "Teo", type: "in_person" })).total).toBe(1)
      expect((yield* call("activity_list", { type: "email" })).total).toBe(0)
      yield* refused("invalid_input", "activity_manage", {
        action: "create",
        type: "email",
        participant_contact_ids: []
      })
    })
  )

  it.effect(
    "fall on the account's days, on a night when the clocks go back",
    withCrm(
      function* () {
        const instants = [
          "2031-04-05T10:59:59Z",
          "2031-04-05T11:00:00Z",
          "2031-04-06T11:59:59Z",
          "2031-04-06T12:00:00Z"
        ]
        for (const occurred_at of instants) yield* log({ occurred_at })
        expect(yield* listed("activity_list", { since: "6 April", until: "2031-04-06" }, "occurred_at")).toEqual([
          "2031-04-06T23:59:59+12:00",
          "2031-04-06T00:00:00+13:00"
        ])
        yield* refused("invalid_input", "activity_list", { since: "a while" })
      },
      { owner: { name: "Wren", timezone: "Pacific/Auckland" } }
    )
  )

  it.effect(
    "keep the name of a type that has been deleted",
    withCrm(function* () {
      const { id } = yield* log({ activity_type_id: "Coffee" })
      yield* refused("conflict", "activity_type_manage", { action: "create", name: "COFFEE" })
      yield* manage("activity_type", "delete", { id: "coffee" })
      expect((yield* manage("activity", "update", { id, title: "Chat" })).activity_type_name).toBe("Coffee")
      const { message } = yield* refused("not_found", "activity_manage", {
        action: "update",
        id,
        activity_type_id: "Coffee"
      })
      expect(message).toContain("Brunch")
    })
  )
})

it.effect(
  "life events are newest first, and their type is found however it is spelled",
  withCrm(function* () {
    for (const [event_type, occurred_at] of [
      ["New job", "2019"],
      ["moved", undefined],
      ["new_job", "2019-05"],
      ["moved", "2020-02-29"]
    ]) {
      yield* manage("life_event", "create", { contact_id: "me", title: "Change", event_type, occurred_at })
    }
    expect(column(yield* manage("life_event", "list"), "occurred_at")).toEqual([
      "2020-02-29",
      "2019-05",
      "2019",
      undefined
    ])
    expect((yield* manage("life_event", "list", { event_type: "NEW JOB" })).total).toBe(2)
  })
)

it.effect(
  "notes are filtered by contact, tag and pin",
  withCrm(function* () {
    yield* addPerson("Ilse", { tags: ["band"], note: "Accordions" })
    yield* manage("note", "create", { contact_id: "me", body: "Mine", is_pinned: true })
    for (const filter of [{ contact_id: "Ilse" }, { tags: ["BAND"] }, { is_pinned: false }]) {
      expect(yield* listed("note_list", filter, "body")).toEqual(["Accordions"])
    }
  })
)

it.effect(
  "the timeline has every source, newest first",
  withCrm(function* () {
    const { note } = yield* seedEveryRecord
    yield* travel("2031-04-16T08:00:00Z")
    const entries = function* (args = {}) {
      const { data } = yield* call("contact_timeline", { contact_id: "Ilse", ...args })
      return data.map(({ type, title }) => `${type}: ${title}`)
    }
    expect(yield* entries()).toEqual([
      "debt: Owes you 60.00 USD: Ferry",
      "gift: Reeds (idea)",
      "note: Restores accordions",
      "relationship: Ilse Marrow is the mentor of Teo Brandvold",
      "contact_created: Contact created",
      "reminder: Return the ladder",
      "activity: phone call",
      "life_event: North"
    ])
    expect(yield* entries({ page: 2, per_page: 7 })).toEqual(["life_event: North"])
    expect(yield* entries({ entry_type: "note" })).toHaveLength(1)
    yield* manage("note", "delete", { id: note.id })
    expect(yield* entries({ entry_type: "note" })).toEqual([])
    yield* refused("invalid_input", "contact_timeline", { contact_id: "Ilse", entry_type: "task" })
  })
)
