import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { Viewer } from "../../src/tools/framework/viewer.ts"
import { addPerson, call, column, manage, OWNER, withCrm } from "../fixtures/crm.ts"

const extrasOf = Effect.fnUntraced(function* (name, args?) {
  let taken
  yield* Effect.provideService(call(name, args), Viewer, { take: (extras) => (taken = extras) })
  return taken
})

it.effect(
  "a person has family first, the next turn of what is coming, and a year of interactions in the account's months",
  withCrm(
    function* () {
      const { id: contact_id } = yield* addPerson("Ilse", { birthday: "--05-01", relationship: "boss" })
      yield* addPerson("Teo", { relationship: "son", related_to: contact_id })
      yield* manage("reminder", "create", {
        contact_id,
        title: "Ring",
        reminder_date: "2031-04-16",
        frequency: "weekly"
      })
      for (const occurred_at of ["2030-04-30", "2030-05-01", "2031-03-31T20:00:00Z", "2031-04-02", "2031-04-29"])
        yield* manage("activity", "create", { type: "phone_call", occurred_at, participant_contact_ids: [contact_id] })

      const { ties, coming, months, last_interaction_at } = yield* extrasOf("contact_get", { contact_id })
      expect(ties).toMatchObject([
        { name: "Teo", role: "son", is_family: true },
        { name: OWNER.name, role: "subordinate", is_family: false }
      ])
      expect(column(coming, "date")).toEqual(["2031-04-16", "2031-04-29", "2031-05-01"])
      expect([months[0].month, column(months, "count").join("")]).toEqual(["2030-05", "100000000002"])
      expect(last_interaction_at).toMatch(/^2031-04-02T.*\+09:00$/)
    },
    { owner: { ...OWNER, timezone: "Asia/Tokyo" } }
  )
)

it.effect(
  "a map has its people's tags and its links' other readings, and duplicates have both sides",
  withCrm(function* () {
    expect(yield* extrasOf("relationship_map")).toMatchObject({ tags: {}, roles: [] })
    yield* manage("tag", "create", { name: "band", color: "#336699" })
    const { id } = yield* addPerson("Ilse Marrow", {
      relationship: "aunt",
      tags: ["kin", "band"],
      email: "ilse@marrow.test"
    })
    const { tags, roles } = yield* extrasOf("relationship_map")
    expect(tags).toEqual({
      [id]: [
        { name: "kin", rank: 1 },
        { name: "band", color: "#336699", rank: 0 }
      ]
    })
    expect(roles).toEqual([{ type: "uncle_aunt", role: "uncle or aunt", inverse: "nephew or niece" }])

    yield* addPerson("Ilsa Marrow", { email: "ilse@marrow.test", city: "Bergen" })
    expect((yield* extrasOf("contact_find_duplicates")).people).toMatchObject([
      { name: "Ilsa Marrow", address: "Bergen" },
      { name: "Ilse Marrow", email: "ilse@marrow.test" }
    ])
  })
)
