import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, column, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

const remind = (title, reminder_date, fields = {}) =>
  manage("reminder", "create", { contact_id: "me", title, reminder_date, ...fields })
const event = (title, occurred_at, fields = {}) =>
  manage("life_event", "create", { contact_id: "Ilse", event_type: "other", title, occurred_at, ...fields })
const plan = (occurred_at, fields = {}) =>
  manage("activity", "create", { type: "in_person", participant_contact_ids: ["Teo"], occurred_at, ...fields })
const lines = ({ data }) => data.map(({ date, time, title }) => [date.slice(5), time, title].filter(Boolean).join(" "))

const seed = Effect.gen(function* () {
  yield* addPerson("Ilse", { birthday: "1984-04-18" })
  yield* addPerson("Teo")
  yield* remind("Stamps", "yesterday")
  yield* remind("Bins", "2031-04-01", { frequency: "weekly", time: "7am" })
  yield* remind("Dentist", "Friday at 3pm")
  yield* remind("Tyres", "Friday at 9am")
  yield* manage("task", "create", { title: "Hall", due_date: "Sunday" })
  yield* manage("task", "create", { title: "Done", due_date: "Sunday", status: "completed" })
  yield* event("Wedding", "2011-04-21", { is_yearly: true, related_contact_ids: ["Teo"] })
  yield* event("Operation", "23 April")
  yield* plan("tomorrow at 7pm", { activity_type_id: "Dinner" })
  yield* plan("today")
})

const WHOLE = [
  "04-01 07:00 Bins",
  "04-14 Stamps",
  "04-15 07:00 Bins",
  "04-16 19:00 Dinner",
  "04-18 Ilse's birthday",
  "04-18 09:00 Tyres",
  "04-18 15:00 Dentist",
  "04-20 Hall",
  "04-21 Wedding",
  "04-22 07:00 Bins",
  "04-23 Operation"
]

it.effect(
  "lists every kind by date and time, the same at any page size",
  withCrm(function* () {
    yield* seed
    for (const per_page of [1, 3, 20]) {
      const pages = yield* Effect.forEach(Array.from({ length: Math.ceil(WHOLE.length / per_page) }), (_, index) =>
        call("agenda", { days_ahead: 8, per_page, page: index + 1 })
      )
      expect(pages.flatMap(lines)).toEqual(WHOLE)
      expect(new Set(column(pages, "total"))).toEqual(new Set([WHOLE.length]))
    }
  })
)

it.effect(
  "takes a span in words, or one person, and leaves out the trash",
  withCrm(function* () {
    yield* seed
    expect(lines(yield* call("agenda", { from: "next week", to: "next week" }))).toEqual(WHOLE.slice(-3))
    expect((yield* call("agenda", { contact_id: "Teo" })).data).toMatchObject([
      { type: "activity", contact_name: "Teo", days_until: 1 },
      { type: "anniversary", years: 20 }
    ])
    yield* call("contact_delete", { contact_id: "Ilse" })
    expect(yield* listed("agenda", { contact_id: "Teo" }, "type")).toEqual(["activity"])
    yield* refused("invalid_input", "agenda", { from: "2031-05-01", to: "2031-04-01" })
    yield* refused("invalid_input", "agenda", { days_ahead: 36_500 })
  })
)

it.effect(
  "an anniversary starts a year after its event, and needs no year",
  withCrm(function* () {
    yield* addPerson("Ilse", { birthday: "2030-06-01" })
    yield* event("Wedding", "12 June next year", { is_yearly: true })
    expect(yield* event("Name day", "29 February", { is_yearly: true })).toMatchObject({ occurred_at: "--02-29" })
    const { data } = yield* call("agenda", { from: "2032", to: "2033" })
    expect(data.filter(({ type }) => type !== "birthday").map(({ date, type, years }) => [date, type, years])).toEqual([
      ["2032-02-29", "anniversary", undefined],
      ["2032-06-12", "life_event", undefined],
      ["2033-02-28", "anniversary", undefined],
      ["2033-06-12", "anniversary", 1]
    ])
    const earlier = yield* call("agenda", { from: "2029", to: "2030" })
    expect(earlier.data.filter(({ type }) => type === "birthday")).toMatchObject([{ date: "2030-06-01" }])
    yield* refused("invalid_input", "life_event_manage", { action: "update", id: data[0].id, occurred_at: "2019" })
  })
)

it.effect(
  "an event with no year is the last such day, unless the next is near",
  withCrm(function* () {
    yield* travel("2031-12-21T12:00:00Z")
    yield* addPerson("Ilse")
    const said = ["January 14th", "in February", "9 September", "--06-01"]
    const dates = yield* Effect.forEach(said, (words) => event("Event", words))
    expect(column(dates, "occurred_at")).toEqual(["2032-01-14", "2032-02", "2031-09-09", "2031-06-01"])
    expect(yield* listed("agenda", { days_ahead: 60 }, "date")).toEqual(["2032-01-14", "2032-02"])
  })
)

it.effect(
  "an event shows for everyone whom it names",
  withCrm(function* () {
    for (const name of ["Ilse", "Teo"]) yield* addPerson(name)
    const { id } = yield* event("Wedding", "--09-09", { is_yearly: true, related_contact_ids: ["Teo"] })
    expect(column(yield* manage("life_event", "list", { contact_id: "Teo" }), "id")).toEqual([id])
    expect(column((yield* call("contact_get", { contact_id: "Teo" })).life_events, "id")).toEqual([id])
    const timeline = listed("contact_timeline", { contact_id: "Teo", entry_type: "life_event" }, "occurred_at")
    expect(yield* timeline).toEqual(["--09-09"])
    yield* call("contact_delete", { contact_id: "Ilse" })
    expect(yield* timeline).toEqual([])
  })
)
