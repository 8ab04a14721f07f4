import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, column, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

const remind = (reminder_date, fields = {}) =>
  manage("reminder", "create", { contact_id: "me", title: "Ring", reminder_date, ...fields })
const act = (action, { id }, fields = {}) => manage("reminder", action, { id, ...fields })
const completions = (reminder, times) =>
  Effect.map(Effect.replicateEffect(act("complete", reminder), times), (rows) => column(rows, "reminder_date"))
const moveTo = (timezone) => manage("settings", "update", { timezone })

it.effect.each([
  ["2031-12-31", { frequency: "monthly" }, ["2032-01-31", "2032-02-29", "2032-03-31", "2032-04-30"]],
  ["2032-02-29", { frequency: "yearly" }, ["2033-02-28", "2034-02-28", "2035-02-28", "2036-02-29"]],
  ["2030-01-01", { frequency: "weekly" }, ["2031-04-22", "2031-04-29"]],
  ["2031-08-31", { frequency: "monthly", interval: 3 }, ["2031-11-30", "2032-02-29", "2032-05-31"]]
])("from %s, %j keeps its anchor", ([start, fields, dates]) =>
  withCrm(function* () {
    expect(yield* completions(yield* remind(start, fields), dates.length)).toEqual(dates)
  })()
)

it.effect(
  "a snooze ends on its date and leaves the anchor, which a new date moves",
  withCrm(function* () {
    const reminder = yield* remind("2031-05-31", { frequency: "monthly" })
    yield* refused("invalid_input", "reminder_manage", { action: "snooze", id: reminder.id, new_date: "yesterday" })
    expect(yield* act("snooze", reminder, { new_date: "3 June" })).toMatchObject({
      status: "snoozed",
      reminder_date: "2031-06-03"
    })
    yield* travel("2031-06-03T00:00:00Z")
    expect((yield* act("get", reminder)).status).toBe("active")
    expect(yield* completions(reminder, 2)).toEqual(["2031-06-30", "2031-07-31"])
    yield* act("update", reminder, { reminder_date: "2031-07-10" })
    expect(yield* completions(reminder, 1)).toEqual(["2031-08-10"])
  })
)

it.effect(
  "completing and dismissing end a reminder, and an update opens it again",
  withCrm(function* () {
    const [once, weekly] = [yield* remind("tomorrow"), yield* remind("tomorrow", { frequency: "weekly" })]
    expect(yield* act("complete", once)).toMatchObject({ status: "completed", reminder_date: "2031-04-16" })
    yield* act("dismiss", weekly)
    expect((yield* call("upcoming_reminders")).total).toBe(0)
    expect(column(yield* manage("reminder", "list", { status: "dismissed" }), "id")).toEqual([weekly.id])
    yield* act("update", once, { reminder_date: "Friday" })
    yield* act("update", weekly, { status: "active" })
    expect(yield* listed("upcoming_reminders", {}, "days_until")).toEqual([1, 3])
    expect(yield* act("update", weekly, { status: "completed" })).toMatchObject({
      status: "active",
      reminder_date: "2031-04-23"
    })
  })
)

it.effect(
  "an interval without a frequency is refused, not dropped",
  withCrm(function* () {
    yield* refused("invalid_input", "reminder_manage", {
      action: "create",
      contact_id: "me",
      title: "Ring",
      reminder_date: "today",
      interval: 2
    })
  })
)

it.effect(
  "a recurrence ends with the calendar",
  withCrm(function* () {
    const reminder = yield* remind("2999-12-31", { frequency: "yearly", interval: 100 })
    yield* completions(reminder, 71)
    expect(yield* act("get", reminder)).toMatchObject({ status: "completed", reminder_date: "9999-12-31" })
  })
)

it.effect(
  "upcoming reminders include both ends of their window",
  withCrm(function* () {
    for (const date of ["in 15 days", "in 14 days", "today", "yesterday"]) yield* remind(date)
    expect(yield* listed("upcoming_reminders", {}, "days_until")).toEqual([-1, 0, 14])
    expect(yield* listed("upcoming_reminders", { days_ahead: 0 }, "is_overdue")).toEqual([true, false])
    expect(yield* listed("upcoming_reminders", { days_ahead: 36_500, include_overdue: false }, "days_until")).toEqual([
      0, 14, 15
    ])
    yield* refused("invalid_input", "upcoming_reminders", { days_ahead: 1e12 })
  })
)

describe("birthdays", () => {
  const automatic = Effect.map(manage("reminder", "list"), ({ data }) => data)

  it.effect(
    "have one reminder, which follows the contact and moves on by itself",
    withCrm(function* () {
      yield* addPerson("Ilse", { birthday: "2000-02-29" })
      yield* call("contact_update", { contact_id: "Ilse", last_name: "Marrow" })
      expect(yield* automatic).toMatchObject([
        { title: "Ilse Marrow's birthday", reminder_date: "2032-02-29", is_auto_generated: true }
      ])
      yield* travel("2034-03-01T12:00:00Z")
      const [reminder] = yield* automatic
      expect(reminder).toMatchObject({ reminder_date: "2035-02-28", status: "active" })
      yield* refused("conflict", "reminder_manage", { action: "update", id: reminder.id, reminder_date: "today" })
      yield* call("contact_update", { contact_id: "Ilse", birthday: "--03-01" })
      expect(yield* automatic).toMatchObject([{ id: reminder.id, reminder_date: "2034-03-01" }])
      yield* call("contact_update", { contact_id: "Ilse", birthday: "~2000" })
      expect(yield* automatic).toEqual([])
    })
  )

  it.effect(
    "are listed soonest first across the new year, a page at a time",
    withCrm(function* () {
      for (const birthday of ["2000-01-02", "--12-31", "1990-12-20", "--12-19", "~1990"])
        yield* addPerson("Ilse", { birthday })
      yield* travel("2031-12-20T23:59:59Z")
      expect(yield* call("upcoming_birthdays", { per_page: 1 })).toMatchObject({
        total: 3,
        data: [{ days_until: 0, age_turning: 41 }]
      })
      expect((yield* call("upcoming_birthdays", { per_page: 2, page: 2 })).data).toMatchObject([
        { date: "2032-01-02", age_turning: 32 }
      ])
      expect(yield* listed("upcoming_birthdays", { days_ahead: 9999 }, "days_until")).toEqual([0, 11, 13, 365])
      yield* refused("invalid_input", "upcoming_birthdays", { days_ahead: "soon" })
    })
  )

  it.effect(
    "are still today after a flight over the date line",
    withCrm(function* () {
      yield* travel("2031-04-15T12:00:00Z")
      yield* moveTo("Pacific/Kiritimati")
      yield* addPerson("Ilse", { birthday: "--04-15" })
      expect(column(yield* automatic, "reminder_date")).toEqual(["2032-04-15"])
      yield* moveTo("Pacific/Pago_Pago")
      expect(column(yield* automatic, "reminder_date")).toEqual(["2031-04-15"])
      expect(yield* listed("upcoming_birthdays", {}, "days_until")).toEqual([0])
    })
  )
})

it.effect(
  "ticking off a birthday seven weeks late leaves next year's",
  withCrm(function* () {
    yield* addPerson("Odile", { birthday: "--04-15" })
    yield* travel("2031-06-03T10:00:00Z")
    expect(yield* manage("reminder", "complete", { id: "birthday" })).toMatchObject({ reminder_date: "2032-04-15" })
  })
)
