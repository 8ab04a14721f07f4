import { describe, expect, it } from "@effect/vitest"
import { addPerson, call, column, manage, refused, withCrm } from "../fixtures/crm.ts"

const get = (contact_id) => call("contact_get", { contact_id })

it.effect.each(["søren o’keefe", "SOREN", "OKeefe", "sunny", "Søren Łukasz O'Keefe", "Soren@Keefe.test"])(
  "%s names him",
  (words) =>
    withCrm(function* () {
      const { id } = yield* addPerson("Søren O'Keefe", {
        middle_name: "Łukasz",
        nickname: "Sunny",
        email: "soren@keefe.test"
      })
      yield* addPerson("Teo Brandvold")
      expect((yield* get(words)).id).toBe(id)
    })()
)

it.effect(
  "a whole name beats a part, and the active beat the others",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow")
    yield* addPerson("Ilse")
    yield* addPerson("Teo Brandvold", { status: "archived" })
    yield* addPerson("Teo Achterberg")
    expect((yield* get("ilse")).name).toBe("Ilse")
    expect((yield* get("teo")).name).toBe("Teo Achterberg")
    expect((yield* get("brandvold")).name).toBe("Teo Brandvold")
  })
)

it.effect(
  "equal matches are offered with what tells them apart",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow", { company: "Bellows" })
    yield* addPerson("Ilse Marrow", { email: "ilse@kiln.test" })
    const error = yield* refused("ambiguous_contact", "activity_manage", {
      action: "create",
      type: "email",
      participant_contact_ids: ["me", "Ilse"]
    })
    expect(error.message).toContain("participant_contact_ids[1]")
    expect(column(error.candidates, "detail")).toEqual([
      expect.stringContaining("Bellows"),
      expect.stringContaining("kiln")
    ])
    expect((yield* call("data_statistics")).total_contacts).toBe(2)
  })
)

it.effect(
  "a near miss is offered and never chosen",
  withCrm(function* () {
    yield* addPerson("Teodora Brandvold")
    const { candidates } = yield* refused("not_found", "note_manage", {
      action: "create",
      contact_id: "Teod",
      body: "x"
    })
    expect(column(candidates, "name")).toEqual(["Teodora Brandvold"])
  })
)

it.effect(
  "a name or an email address stops working when it changes",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow", { email: "ilse@marrow.test" })
    yield* call("contact_update", { contact_id: "Ilse", last_name: "Verhoef" })
    yield* manage("contact_method", "remove", { id: (yield* get("Verhoef")).contact_methods[0].id })
    for (const contact_id of ["Marrow", "ilse@marrow.test"]) yield* refused("not_found", "contact_get", { contact_id })
  })
)

describe("me", () => {
  it.effect(
    "is made once, from the account's name, and survives a rename",
    withCrm(function* () {
      const me = yield* get("me")
      expect(me).toMatchObject({ name: "Wren Halloway", is_me: true })
      yield* call("contact_update", { contact_id: "ME", first_name: "Wrenna" })
      expect(yield* get("me")).toMatchObject({ id: me.id, name: "Wrenna Halloway" })
    })
  )

  it.effect(
    "is not made again while it is in the trash",
    withCrm(function* () {
      const { id } = yield* call("contact_delete", { contact_id: "me" })
      expect((yield* refused("not_found", "contact_get", { contact_id: "me" })).message).toContain("contact_restore")
      expect((yield* call("contact_restore", { contact_id: "me" })).id).toBe(id)
    })
  )

  it.effect(
    "is not made by a read-only caller, who can write nothing else either",
    withCrm(
      function* () {
        yield* refused("not_found", "contact_get", { contact_id: "me" })
        yield* refused("forbidden", "task_manage", { action: "create", title: "Stamps" })
        expect((yield* call("contact_list")).total).toBe(0)
      },
      { caller: { isReadOnly: true } }
    )
  )
})
