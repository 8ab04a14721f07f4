import { describe, expect, it } from "@effect/vitest"
import { addPerson, call, column, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

const ILSE = { contact_id: "Ilse" }
const update = (changes) => call("contact_update", { ...ILSE, ...changes })
const profile = call("contact_get", ILSE)

it.effect(
  "a contact is made in one call, with its shortcuts",
  withCrm(function* () {
    const teo = yield* addPerson("Teo Brandvold")
    const shortcuts = {
      email: "ilse@marrow.test",
      phone: 5550101,
      tags: ["Band", "band", "north"],
      note: "Restores accordions"
    }
    const made = yield* addPerson("Ilse Marrow", {
      met_through_contact_id: "Teo",
      met_at_date: "May 2019",
      ...shortcuts
    })
    expect(made).toMatchObject({ name: "Ilse Marrow", status: "active", is_favorite: false, met_at_date: "2019-05" })
    expect(yield* profile).toMatchObject({
      met_through_contact_id: teo.id,
      met_through_contact_name: "Teo Brandvold",
      tags: ["Band", "north"],
      contact_methods: [
        { type: "email", value: shortcuts.email, is_primary: true },
        { type: "phone", value: "5550101" }
      ],
      notes: [{ body: shortcuts.note }]
    })
    yield* refused("invalid_input", "contact_create", { last_name: "Marrow" })
    yield* refused("invalid_input", "contact_update", { ...ILSE, met_through_contact_id: "Ilse" })
  })
)

it.effect(
  "an update erases only what clear names",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow", { nickname: "Illy", company: "Bellows", is_favorite: true, status: "archived" })
    const updated = yield* update({ nickname: "", last_name: null, clear: "company" })
    expect(updated).toMatchObject({ name: "Ilse Marrow", nickname: "Illy", is_favorite: true, status: "archived" })
    expect(updated).not.toHaveProperty("company")
    yield* refused("invalid_input", "contact_update", { ...ILSE, clear: ["first_name"] })
  })
)

it.effect(
  "a profile caps its lists and counts them in full",
  withCrm(function* () {
    yield* addPerson("Ilse")
    yield* manage("note", "create", { ...ILSE, body: "Pinned", is_pinned: true })
    for (let n = 0; n < 14; n++) yield* manage("note", "create", { ...ILSE, body: `Note ${n}` })
    const { notes, totals } = yield* profile
    expect(notes).toHaveLength(10)
    expect(column(notes, "body").slice(0, 2)).toEqual(["Pinned", "Note 13"])
    expect(totals).toMatchObject({ notes: 15, gifts: 0 })
  })
)

describe("age", () => {
  it.effect.each([
    [{ birthday: "16 April 1984" }, { birthday_mode: "full_date", age: 46, age_is_approximate: false }],
    [{ age: 40 }, { birthday: "~1991", birthday_mode: "approximate_age", age: 40, age_is_approximate: true }],
    [
      { age: 40, birthday: "--12-01" },
      { birthday: "1990-12-01", age: 40 }
    ],
    [
      { birthday: "1920-08-01", deceased_date: "2001-07-31" },
      { status: "deceased", age: 80 }
    ],
    [
      { age: 80, deceased_date: "2001" },
      { birthday: "~1921", age: 80 }
    ]
  ])("%j", ([fields, expected]) =>
    withCrm(function* () {
      expect(yield* addPerson("Ilse", fields)).toMatchObject(expected)
    })()
  )

  it.effect(
    "never overwrites a known birthday unless that is cleared",
    withCrm(function* () {
      yield* addPerson("Ilse", { birthday: "1984-04-18" })
      expect((yield* update({ age: 46 })).birthday).toBe("1984-04-18")
      yield* refused("invalid_input", "contact_update", { ...ILSE, age: 30 })
      expect((yield* update({ age: 30, clear: ["birthday"] })).birthday).toBe("~2001")
      expect((yield* update({ age: 33 })).birthday).toBe("~1998")
    })
  )
})

describe("death", () => {
  it.effect.each([
    { deceased_date: "2040-01-01" },
    { deceased_date: "1980", birthday: "1984-04-18" },
    { deceased_date: "2020", status: "active" }
  ])("%j is refused", (fields) =>
    withCrm(function* () {
      const { message } = yield* refused("invalid_input", "contact_create", { first_name: "Ilse", ...fields })
      expect(message).toContain("deceased_date")
    })()
  )

  it.effect(
    "silences everything, and a correction brings it back",
    withCrm(function* () {
      yield* addPerson("Ilse", { birthday: "1950-04-17" })
      yield* manage("reminder", "create", { ...ILSE, title: "Ring", reminder_date: "today", frequency: "weekly" })
      yield* manage("activity", "create", {
        type: "email",
        participant_contact_ids: ["Ilse"],
        occurred_at: "2030-01-01"
      })
      const totals = function* () {
        const found = []
        for (const tool of [
          "upcoming_birthdays",
          "upcoming_reminders",
          "contacts_needing_attention",
          "notification_list"
        ])
          found.push((yield* call(tool)).total)
        return found
      }
      expect(yield* totals()).toEqual([1, 2, 1, 3])
      yield* update({ deceased_date: "yesterday" })
      expect(yield* totals()).toEqual([0, 0, 0, 0])
      expect(yield* update({ status: "active" })).not.toHaveProperty("deceased_date")
      expect(yield* totals()).toEqual([1, 2, 1, 3])
    })
  )

  it.effect(
    "stops the age, and leaves room for a reminder of the anniversary",
    withCrm(function* () {
      yield* addPerson("Ilse", { birthday: "1950-04-17", deceased_date: "2030-04-20" })
      yield* manage("reminder", "create", { ...ILSE, title: "Flowers", reminder_date: "20 April", frequency: "yearly" })
      expect(yield* listed("upcoming_reminders", {}, "title")).toEqual(["Flowers"])
      yield* travel("2040-01-01T00:00:00Z")
      expect((yield* profile).age).toBe(80)
    })
  )

  it.effect(
    "is not undone by archiving",
    withCrm(function* () {
      yield* addPerson("Ilse", { deceased_date: "2030-04-20" })
      yield* refused("invalid_input", "contact_update", { ...ILSE, status: "archived" })
      expect((yield* update({ status: "archived", clear: ["deceased_date"] })).status).toBe("archived")
    })
  )
})

describe("the card", () => {
  it.effect(
    "has one primary method of each type",
    withCrm(function* () {
      yield* addPerson("Ilse", { email: "old@marrow.test", phone: "555 0101" })
      const primaries = function* () {
        return column(
          (yield* profile).contact_methods.filter((method) => method.is_primary),
          "value"
        )
      }
      const { id } = yield* manage("contact_method", "add", {
        ...ILSE,
        type: "email",
        value: "new@marrow.test",
        is_primary: true
      })
      expect(yield* primaries()).toEqual(["555 0101", "new@marrow.test"])
      yield* manage("contact_method", "remove", { id })
      yield* manage("contact_method", "update", { id: (yield* profile).contact_methods[0].id, is_primary: true })
      yield* manage("contact_method", "restore", { id })
      expect(yield* primaries()).toEqual(["old@marrow.test", "555 0101"])
    })
  )

  it.effect(
    "has one primary address, and no empty one",
    withCrm(function* () {
      yield* addPerson("Ilse")
      for (const city of ["Tromsø", "Ghent"]) yield* manage("address", "add", { ...ILSE, city, is_primary: true })
      expect(column((yield* profile).addresses, "is_primary")).toEqual([false, true])
      yield* refused("invalid_input", "address_manage", { action: "add", ...ILSE })
    })
  )

  it.effect(
    "never loses an allergy to another food list",
    withCrm(function* () {
      yield* addPerson("Ilse")
      expect(yield* call("food_preferences_get", ILSE)).toMatchObject({ contact_name: "Ilse", allergies: [] })
      yield* call("food_preferences_upsert", {
        ...ILSE,
        allergies: "sesame",
        favorite_foods: ["figs"],
        disliked_foods: ["dill"]
      })
      yield* call("food_preferences_upsert", {
        ...ILSE,
        allergies: [],
        favorite_foods: ["plums"],
        clear: ["disliked_foods"]
      })
      const expected = { allergies: ["sesame"], favorite_foods: ["plums"], disliked_foods: [] }
      expect(yield* call("food_preferences_get", ILSE)).toMatchObject(expected)
      expect((yield* profile).food_preferences).toMatchObject(expected)
    })
  )
})
