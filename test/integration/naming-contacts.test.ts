import { describe, expect, it } from "@effect/vitest"
import { addPerson, call, column, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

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

it.effect.each([
  [{ first_name: "Orla", last_name: "Finch", nickname: "Ollie, Finchy; Red" }, ["Ollie", "finchy", "Red Finch"]],
  [
    { name_prefix: "Prof. Dr.", first_name: "Emmet", last_name: "Voss", name_suffix: "Jr., Ph.D." },
    ["Emmet Voss Jr.", "Emmet Voss, Junior", "Dr. Voss", "Professor Voss", "Prof. Dr. Emmet Voss PhD", "Voss Jr"]
  ],
  [{ first_name: "美咲", last_name: "高橋" }, ["高橋美咲", "高橋　美咲", "美咲 高橋", "美咲高橋", "高橋"]],
  [{ first_name: "김서연" }, ["김 서연", "서연 김"]],
  [{ first_name: "林 雨桐" }, ["林雨桐", "雨桐林"]]
])("%o answers to %o", ([fields, names]) =>
  withCrm(function* () {
    yield* addPerson("Emmet Voss", { name_suffix: "Sr." })
    const { id } = yield* call("contact_create", fields)
    for (const words of names) expect((yield* get(words)).id, words).toBe(id)
  })()
)

it.effect(
  "the names of someone merged away lead to the survivor, and never to a stranger",
  withCrm(function* () {
    const { id } = yield* addPerson("Theodore Brandvold")
    yield* addPerson("Teo Brandvold", { nickname: "Bear" })
    yield* addPerson("Teo Achterberg")
    yield* call("contact_merge", { primary_contact_id: id, secondary_contact_id: "Teo Brandvold" })
    expect((yield* get("Teo Brandvold")).id).toBe(id)
    yield* refused("ambiguous_contact", "contact_get", { contact_id: "Teo" })

    const last = yield* addPerson("T. B.", { nickname: "Tee" })
    yield* call("contact_merge", { primary_contact_id: last.id, secondary_contact_id: id })
    for (const words of ["Teo Brandvold", "Theodore", "Bear"]) expect((yield* get(words)).id, words).toBe(last.id)
  })
)

describe("a better fit in the trash", () => {
  it.effect.each([
    ["Ilse", {}],
    ["Ilse Verhoef", { status: "archived" }]
  ])("keeps the name of %s from passing to the next best", ([name, fields]) =>
    withCrm(function* () {
      yield* addPerson(name)
      yield* addPerson("Ilse Marrow", fields)
      yield* call("contact_delete", { contact_id: "Ilse" })
      const error = yield* refused("not_found", "contact_delete", { contact_id: "Ilse" })
      expect(column(error.candidates, "name")).toEqual(["Ilse Marrow"])
      yield* refused("not_found", "note_manage", { action: "create", contact_id: "Ilse", body: "x" })
    })()
  )

  it.effect(
    "stands in the way of neither an equal fit nor someone added since",
    withCrm(function* () {
      for (const name of ["Teo Brandvold", "Teo Achterberg", "Ilse"]) yield* addPerson(name)
      for (const contact_id of ["Brandvold", "Ilse"]) yield* call("contact_delete", { contact_id })
      yield* travel("2031-04-16T09:30:00Z")
      yield* addPerson("Ilse Marrow")
      expect([(yield* get("Teo")).name, (yield* get("Ilse")).name]).toEqual(["Teo Achterberg", "Ilse Marrow"])
    })
  )
})

describe("me", () => {
  it.effect.each(["Mẹ", "Mé", "mê", "Me\u0323"])("is not %s, even when the own card has no name", (name) =>
    withCrm(
      function* () {
        const me = yield* get("me")
        yield* refused("not_found", "contact_get", { contact_id: name })
        const { id } = yield* addPerson(name)
        expect([(yield* get(name)).id, (yield* get("Me.")).id]).toEqual([id, me.id])
      },
      { owner: { name: "", timezone: "UTC" } }
    )()
  )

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
