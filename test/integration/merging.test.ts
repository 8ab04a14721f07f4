import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, column, listed, manage, refused, withCrm } from "../fixtures/crm.ts"
import { giveEveryRecord } from "../fixtures/every-record.ts"

const merge = (primary_contact_id, secondary_contact_id) =>
  call("contact_merge", { primary_contact_id, secondary_contact_id })
const addPair = (primary = {}, secondary = {}) => Effect.all([addPerson("Ilse", primary), addPerson("Illy", secondary)])
const relate = (contact_id, relationship_type, related_contact_id, notes?) =>
  manage("relationship", "add", { contact_id, relationship_type, related_contact_id, notes })
const notesOf = (merged) => column(merged.notes, "body").join("\n")

it.effect(
  "moves every kind of record, the trash too, and keeps one of what is the same",
  withCrm(function* () {
    const [ilse, illy] = yield* addPair(
      { birthday: "--04-18" },
      { birthday: "1984-04-18", tags: ["choir"], is_favorite: true }
    )
    yield* addPerson("Teo")
    yield* giveEveryRecord(ilse.id, "Teo")
    const { gift } = yield* giveEveryRecord(illy.id, "Teo")
    yield* manage("gift", "delete", { id: gift.id })
    yield* call("notification_list")

    const merged = yield* merge("Ilse", "Illy")
    expect(merged).toMatchObject({ id: ilse.id, birthday: "1984-04-18", is_favorite: true, tags: ["band", "choir"] })
    expect(merged.totals).toEqual({
      relationships: 1,
      notes: 2,
      activities: 2,
      life_events: 1,
      reminders: 2,
      gifts: 1,
      debts: 2,
      tasks: 1
    })
    expect([merged.contact_methods, merged.addresses, merged.custom_fields].map((list) => list.length)).toEqual([
      1, 1, 1
    ])
    expect(merged.debt_summary).toMatchObject([{ total_they_owe: 120 }])
    expect(yield* manage("gift", "restore", { id: gift.id })).toMatchObject({ contact_id: ilse.id })
    expect((yield* call("contact_get", { contact_id: "Teo" })).relationships).toMatchObject([
      { summary: "Teo is the protege of Ilse" }
    ])
    expect((yield* call("notification_list", { type: "birthday" })).total).toBe(1)
  })
)

it.effect(
  "keeps every value that conflicts in a note, however long",
  withCrm(function* () {
    yield* addPerson("Teo")
    yield* addPerson("Yara")
    const long = "kiln ".repeat(5000)
    yield* addPair(
      { company: "Bellows", birthday: "--04-18", work_notes: "Tunes", met_through_contact_id: "Teo" },
      {
        company: "Kiln & Co",
        birthday: "--09-01",
        work_notes: long,
        met_through_contact_id: "Yara",
        pronouns: "she/her"
      }
    )
    yield* call("food_preferences_upsert", { contact_id: "Ilse", allergies: ["Sesame"], notes: "Eats early" })
    yield* call("food_preferences_upsert", { contact_id: "Illy", allergies: ["sesame", "kiwi"], notes: "No chilli" })
    const merged = yield* merge("Ilse", "Illy")
    expect(merged).toMatchObject({
      company: "Bellows",
      pronouns: "she/her",
      food_preferences: { allergies: ["Sesame", "kiwi"] }
    })
    expect(column(merged.reminders, "reminder_date")).toEqual(["2031-04-18"])
    const notes = yield* Effect.forEach(merged.notes.toReversed(), ({ id }) => manage("note", "get", { id }))
    const kept = column(notes, "body").join("")
    for (const value of ["Illy", "Kiln & Co", "--09-01", "No chilli", "met through: Yara"])
      expect(kept).toContain(value)
    expect(kept.includes(long)).toBe(true)
  })
)

it.effect.each([
  ["~1984", "1983-11-02", "1983-11-02", ""],
  ["~1975", "1983-11-02", "1983-11-02", "- birthday: ~1975"],
  ["~1984", "--11-02", "--11-02", "- birthday: ~1984"],
  ["1983-11-02", "~1984", "1983-11-02", ""],
  ["~1984", "~1980", "~1984", "- birthday: ~1980"]
])("the birthdays %s and %s give %s", ([kept, gone, birthday, noted]) =>
  withCrm(function* () {
    const primary = yield* addPerson("Ilse", { birthday: kept, met_at_date: "2019" })
    const secondary = yield* addPerson("Ilse", { birthday: gone, met_at_date: "2019-05-03" })
    const merged = yield* merge(primary.id, secondary.id)
    expect([merged.birthday, merged.met_at_date, notesOf(merged)]).toEqual([birthday, "2019-05-03", noted])
  })()
)

const YEARLY = { reminder_date: "2031-06-12", frequency: "yearly" }

it.effect.each([
  [
    "contact_method",
    { type: "phone", value: "020 7946 0123", label: "home" },
    { type: "phone", value: "+44 20 7946 0123", label: "fax" },
    [{ value: "+44 20 7946 0123", label: "home, fax" }]
  ],
  [
    "contact_method",
    { type: "other", value: "kiln", label: "Codeberg" },
    { type: "other", value: "kiln", label: "Matrix" },
    [{ label: "Codeberg" }, { label: "Matrix" }]
  ],
  [
    "address",
    { street_line_1: "4 Quay St.", city: "Hull" },
    { street_line_1: "4 Quay Street, HULL", label: "Home" },
    [{ city: "Hull", label: "Home" }]
  ],
  ["address", { label: "Boat" }, { label: "Cabin" }, [{ label: "Boat" }, { label: "Cabin" }]],
  [
    "custom_field",
    { field_name: "Size", field_value: "M", field_group: "Gloves" },
    { field_name: "Size", field_value: "M", field_group: "Hats" },
    [{ field_group: "Gloves" }, { field_group: "Hats" }]
  ],
  ["note", { body: "Keeps hens" }, { body: "Keeps  hens", title: "Farm", is_pinned: true }, [{ is_pinned: true }, {}]],
  [
    "reminder",
    { ...YEARLY, title: "Ilse's anniversary" },
    { ...YEARLY, title: "Illy's anniversary", description: "Tulips" },
    [{ title: "Ilse's anniversary", description: "Tulips" }]
  ],
  [
    "reminder",
    { ...YEARLY, title: "Ring", status: "dismissed" },
    { ...YEARLY, title: "Ring" },
    [{ status: "active" }, { status: "dismissed" }]
  ],
  [
    "reminder",
    { ...YEARLY, title: "Ring", description: "Loan" },
    { ...YEARLY, title: "Ring", description: "Dog" },
    [{}, {}]
  ],
  ["gift", { name: "Atlas" }, { name: "atlas", estimated_cost: 30 }, [{ estimated_cost: 30 }]],
  ["gift", { name: "Tulips", status: "given" }, { name: "Tulips", status: "given" }, [{}, {}]]
])("the %s %j with %j", ([kind, kept, gone, expected]) =>
  withCrm(function* () {
    const [ilse, illy] = yield* addPair()
    const action = ["contact_method", "address", "custom_field"].includes(kind) ? "add" : "create"
    yield* manage(kind, action, { contact_id: ilse.id, ...kept })
    yield* manage(kind, action, { contact_id: illy.id, ...gone })
    expect((yield* merge(ilse.id, illy.id))[kind === "address" ? "addresses" : `${kind}s`]).toMatchObject(expected)
  })()
)

it.effect(
  "leaves the survivor's primaries the only ones",
  withCrm(function* () {
    yield* addPair({ email: "ilse@marrow.test" }, { email: "illy@kiln.test", phone: "555 0101" })
    for (const [contact_id, city] of [
      ["Ilse", "Tromsø"],
      ["Illy", "Ghent"]
    ])
      yield* manage("address", "add", { contact_id, city, is_primary: true })
    const { contact_methods, addresses } = yield* merge("Ilse", "Illy")
    const primary = (list) => list.filter(({ is_primary }) => is_primary)
    expect(column(primary(contact_methods), "value")).toEqual(["ilse@marrow.test", "555 0101"])
    expect(column(primary(addresses), "city")).toEqual(["Tromsø"])
    expect((yield* call("contact_get", { contact_id: "illy@kiln.test" })).name).toBe("Ilse")
  })
)

it.effect(
  "relates nobody to themselves, and loses no word about a relationship",
  withCrm(function* () {
    yield* addPair()
    yield* addPerson("Teo")
    yield* call("contact_update", { contact_id: "Ilse", met_through_contact_id: "Illy" })
    yield* manage("life_event", "create", {
      contact_id: "Ilse",
      event_type: "moved",
      title: "North",
      related_contact_ids: ["Illy", "Teo"]
    })
    yield* relate("Illy", "sister", "Ilse", "Twins?")
    yield* relate("Ilse", "friend", "Teo")
    yield* relate("Teo", "friend", "Illy", "Since school")
    yield* relate("Ilse", "custom", "Teo", "Neighbours")
    yield* relate("Illy", "custom", "Teo", "Share a boat")
    const merged = yield* merge("Ilse", "Illy")
    expect(merged).not.toHaveProperty("met_through_contact_id")
    expect(column(merged.life_events[0].related_contacts, "name")).toEqual(["Teo"])
    expect(notesOf(merged)).toContain("sibling of Ilse: Twins?")
    for (const contact_id of ["Ilse", "Teo"]) {
      expect(column(yield* manage("relationship", "list", { contact_id }), "notes")).toEqual([
        "Since school",
        "Neighbours",
        "Share a boat"
      ])
    }
  })
)

it.effect.each([
  ["deceased", "active", []],
  ["active", "deceased", ["Ring"]]
])("when the survivor is %s and the other %s, reminders follow the survivor", ([kept, gone, raised]) =>
  withCrm(function* () {
    yield* addPair({ status: kept })
    yield* manage("reminder", "create", { contact_id: "Illy", title: "Ring", reminder_date: "today" })
    yield* call("contact_update", { contact_id: "Illy", status: gone })
    expect(notesOf(yield* merge("Ilse", "Illy"))).toContain(`status: ${gone}`)
    expect(yield* listed("upcoming_reminders", {}, "title")).toEqual(raised)
  })()
)

it.effect(
  "does not tell of one birthday again",
  withCrm(function* () {
    yield* addPair({}, { birthday: "--04-18" })
    yield* call("notification_list")
    yield* call("notification_read_all")
    yield* merge("Ilse", "Illy")
    expect(yield* listed("notification_list", {}, "is_read")).toEqual([true])
  })
)

it.effect(
  "leads every old id to the last survivor, and me too",
  withCrm(function* () {
    const [ilse, illy] = yield* addPair()
    const me = yield* merge("me", (yield* merge("Ilse", "Illy")).id)
    const last = yield* merge((yield* addPerson("Wrenna")).id, "me")
    for (const contact_id of [illy.id, ilse.id, me.id, "me"])
      expect((yield* call("contact_get", { contact_id })).id).toBe(last.id)
    expect(yield* listed("contact_list", { status: "all", include_deleted: true }, "id")).toEqual([last.id])
    yield* refused("invalid_input", "contact_merge", { primary_contact_id: illy.id, secondary_contact_id: ilse.id })
  })
)
