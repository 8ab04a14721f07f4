import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

const seed = Effect.gen(function* () {
  yield* addPerson("Yara Zabel", { is_favorite: true, company: "Kiln & Co", tags: ["Band"], birthday: "--01-05" })
  yield* addPerson("Oskar Åberg", { company: "Café Kilnworth", birthday: "1990-04-15" })
  yield* addPerson("Ilse marrow", { tags: ["choir"], birthday: "--05-10" })
  yield* addPerson("Anke Marrow")
  yield* addPerson("Teo Brandvold", { status: "archived" })
  yield* addPerson("Edda Quist", { status: "deceased" })
  yield* call("contact_delete", { contact_id: (yield* addPerson("Gus Nyman")).id })
  yield* manage("address", "add", { contact_id: "Ilse", city: "Tromsø", country: "Norway" })
  yield* manage("relationship", "add", {
    contact_id: "Anke",
    relationship_type: "daughter",
    related_contact_id: "Ilse"
  })
  yield* manage("relationship", "add", { contact_id: "Yara", relationship_type: "boss", related_contact_id: "Ilse" })
  yield* manage("reminder", "create", { contact_id: "Anke", title: "Ring", reminder_date: "yesterday" })
  for (const [name, occurred_at] of [
    ["Ilse", "yesterday"],
    ["Yara", "2030-01-01"],
    ["Anke", "2040-01-01"]
  ]) {
    yield* manage("activity", "create", { type: "email", participant_contact_ids: [name], occurred_at })
  }
})

const EXPECTED = [
  [{}, "Yara Oskar Anke Ilse"],
  [{ page: 2, per_page: 3 }, "Ilse"],
  [{ sort_by: "name" }, "Oskar Anke Ilse Yara"],
  [{ sort_by: "name", sort_order: "desc" }, "Yara Ilse Anke Oskar"],
  [{ sort_by: "created_at", sort_order: "asc" }, "Yara Oskar Ilse Anke"],
  [{ sort_by: "last_interaction" }, "Ilse Yara Anke Oskar"],
  [{ sort_by: "upcoming_birthday" }, "Oskar Ilse Yara Anke"],
  [{ status: "all", sort_by: "name" }, "Oskar Teo Anke Ilse Edda Yara"],
  [{ status: "deceased" }, "Edda"],
  [{ include_deleted: true }, "Yara Oskar Anke Ilse Gus"],
  [{ is_favorite: true }, "Yara"],
  [{ tags: ["BAND", "Choir"] }, "Yara Ilse"],
  [{ tags: ["unknown"] }, ""],
  [{ company: "kiln" }, "Yara"],
  [{ company: "cafe" }, "Oskar"],
  [{ company: "%" }, ""],
  [{ location: "tromso" }, "Ilse"],
  [{ location: "NORWAY", tags: "band" }, ""],
  [{ related_to: "Ilse" }, "Yara Anke"],
  [{ related_to: "Ilse", relationship: "children" }, "Anke"],
  [{ related_to: "Anke", relationship: "child" }, ""],
  [{ related_to: "Ilse", relationship: "Work" }, "Yara"],
  [{ birthday_within_days: 0 }, "Oskar"],
  [{ birthday_within_days: 25 }, "Oskar Ilse"],
  [{ not_contacted_days: 30 }, "Yara Oskar Anke"],
  [{ reminder: "overdue" }, "Anke"],
  [{ reminder: "upcoming" }, "Oskar"]
]

it.effect(
  "every filter and sort",
  withCrm(function* () {
    yield* seed
    for (const [filter, names] of EXPECTED) {
      expect.soft((yield* listed("contact_list", filter, "first_name")).join(" "), JSON.stringify(filter)).toBe(names)
    }
    yield* travel("2040-01-02T00:00:00Z")
    expect((yield* listed("contact_list", { sort_by: "last_interaction" }, "first_name"))[0]).toBe("Anke")
  })
)

it.effect(
  "a filter that cannot be meant is refused",
  withCrm(function* () {
    for (const filter of [
      { relationship: "child" },
      { related_to: "me", relationship: "nemesis" },
      { page: 0 },
      { birthday_within_days: -1 }
    ]) {
      expect((yield* refused("invalid_input", "contact_list", filter)).message).toContain(Object.keys(filter).at(-1))
    }
  })
)

it.effect(
  "a row has the whole name, with or without a search",
  withCrm(function* () {
    yield* call("contact_create", { first_name: "明", middle_name: "小", last_name: "王" })
    yield* addPerson("Walt Hale", { name_suffix: "Jr." })
    expect((yield* call("contact_list")).data).toMatchObject([{ name_suffix: "Jr." }, { name: "王小明" }])
    expect(yield* listed("contact_list", { search: "Hale" }, "name_suffix")).toEqual(["Jr."])
    expect((yield* listed("change_manage", { action: "list" }, "summary"))[1]).toBe("Added 王小明.")
  })
)
