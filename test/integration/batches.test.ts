import { expect, it } from "@effect/vitest"
import { addPerson, call, column, listed, refused, withCrm } from "../fixtures/crm.ts"
import { everyRow } from "../fixtures/every-record.ts"

const NAMES = Array.from({ length: 50 }, (_, index) => `Guest${50 - index}`)
const callWith = (name) => ({ type: "phone_call", participant_contact_ids: [name] })

it.effect(
  "a batch of fifty returns every row in the order given",
  withCrm(function* () {
    const contacts = NAMES.map((first_name) => ({ first_name, work_notes: "x".repeat(3000) }))
    const made = yield* call("batch_create_contacts", { contacts })
    expect([made.total, column(made, "name")]).toEqual([50, NAMES])
    const tagged = yield* call("batch_tag_contacts", { tag_name: "wedding", contact_ids: NAMES })
    expect(tagged.data).toMatchObject(
      made.data.map(({ id, name }) => ({ id, name, contact_name: name, tags: ["wedding"] }))
    )
    expect((yield* call("contact_list", { tags: ["wedding"] })).total).toBe(50)
    const participants = yield* listed(
      "batch_create_activities",
      { activities: JSON.stringify(NAMES.map(callWith)) },
      "participants"
    )
    expect(column(participants.flat(), "name")).toEqual(NAMES)
  })
)

it.effect.each([
  [
    "batch_create_contacts",
    {
      contacts: [
        { first_name: "Teo", tags: ["new"] },
        { first_name: "Edda", deceased_date: "2999" }
      ]
    },
    "invalid_input",
    "contacts[1]"
  ],
  [
    "batch_create_contacts",
    { contacts: [{ first_name: "Teo" }, { last_name: "Quist" }] },
    "invalid_input",
    "contacts[1].first_name"
  ],
  [
    "batch_create_activities",
    { activities: [callWith("Ilse"), { ...callWith("Ilse"), activity_type_id: "Jousting" }] },
    "not_found",
    "activities[1]"
  ],
  ["batch_tag_contacts", { tag_name: "new", contact_ids: ["Ilse", "me", "Nobody"] }, "not_found", "contact_ids[2]"],
  ["batch_tag_contacts", { tag_name: "new", contact_ids: [...NAMES, "Ilse"] }, "limit_exceeded", "50"]
])("%s with a bad item changes nothing (%#)", ([tool, args, code, words]) =>
  withCrm(function* () {
    yield* addPerson("Ilse")
    const before = yield* everyRow
    expect((yield* refused(code, tool, args)).message).toContain(words)
    expect(yield* everyRow).toEqual(before)
  })()
)

it.effect(
  "a name in a list of new contacts means someone from earlier in that list",
  withCrm(function* () {
    yield* addPerson("Kit Moss")
    const leo = { first_name: "Leo", relationship: "son", related_to: "Kit", met_through_contact_id: "Kit Venn" }
    const { data } = yield* call("batch_create_contacts", { contacts: [{ first_name: "Kit", last_name: "Venn" }, leo] })
    expect(data[1]).toMatchObject({ relationship: "Leo is the son of Kit Venn", met_through_contact_name: "Kit Venn" })
    const before = yield* everyRow
    const error = yield* refused("not_found", "batch_create_contacts", {
      contacts: [{ first_name: "Una" }, { ...leo, related_to: "Kit Mosss" }]
    })
    expect(error.message).toMatch(/^contacts\[1\]\.related_to /)
    expect(column(error.candidates, "name")).toEqual(["Kit Moss"])
    expect(yield* everyRow).toEqual(before)
  })
)
