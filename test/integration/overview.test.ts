import { expect, it } from "@effect/vitest"
import { call, manage, refused, travel, withCrm } from "../fixtures/crm.ts"
import { seedEveryRecord } from "../fixtures/every-record.ts"

it.effect(
  "prime tells what is pending, and marks nothing as read",
  withCrm(function* () {
    yield* seedEveryRecord
    yield* call("contact_update", { contact_id: "Teo", is_favorite: true })
    yield* manage("reminder", "create", { contact_id: "Teo", title: "Ring", reminder_date: "today" })
    const primed = yield* call("prime")
    expect(primed).toMatchObject({
      today: "2031-04-15",
      weekday: "Tuesday",
      timezone: "UTC",
      total_contacts: 2,
      pending: {
        overdue_reminders: [{ title: "Return the ladder" }],
        todays_reminders: [{ title: "Ring" }],
        upcoming_birthdays: [{ contact_name: "Ilse Marrow", days_until: 3, age_turning: 47 }],
        totals: { notifications: 5 }
      },
      favorites: [{ name: "Teo Brandvold" }],
      recently_contacted: [{ name: "Ilse Marrow" }],
      tags: [{ name: "band", contact_count: 1 }]
    })
    expect(yield* call("prime")).toEqual(primed)
  })
)

it.effect(
  "statistics count each record once",
  withCrm(function* () {
    yield* seedEveryRecord
    const ones = ["relationships", "notes", "activities", "life_events", "gifts", "debts", "tasks", "tags"].map(
      (kind) => [`total_${kind}`, 1]
    )
    expect(yield* call("data_statistics")).toMatchObject({
      total_contacts: 2,
      total_reminders: 2,
      ...Object.fromEntries(ones)
    })
  })
)

it.effect.each(["prime", "data_statistics", "notification_read_all"])("%s refuses an argument", (tool) =>
  withCrm(function* () {
    expect((yield* refused("invalid_input", tool, { contact_id: "me" })).message).toContain("contact_id")
  })()
)

it.effect(
  "settings change one at a time, and the time zone decides what today is",
  withCrm(function* () {
    const defaults = yield* manage("settings", "get")
    expect(defaults).toMatchObject({ timezone: "UTC", inactivity_days: 30, default_currency: "USD" })
    expect(yield* manage("settings", "update", { timezone: "pacific/pago_pago" })).toEqual({
      ...defaults,
      timezone: "Pacific/Pago_Pago"
    })
    yield* travel("2032-01-01T10:59:59Z")
    expect(yield* call("prime")).toMatchObject({ today: "2031-12-31", weekday: "Wednesday" })
    for (const bad of [{ timezone: "Berlin" }, { inactivity_days: 0 }, { default_currency: "€" }]) {
      expect((yield* refused("invalid_input", "settings_manage", { action: "update", ...bad })).message).toContain(
        Object.keys(bad)[0]
      )
    }
  })
)

it.effect(
  "the calendar link stays until it is reset",
  withCrm(function* () {
    const { calendar_url } = yield* manage("settings", "get")
    expect(calendar_url).toMatch(/^http:\/\/mob\.test\/calendar\/\w{40,}\.ics$/)
    const reset = yield* manage("settings", "reset_calendar_link")
    expect(reset.calendar_url).not.toBe(calendar_url)
    expect(yield* manage("settings", "get")).toEqual(reset)
  })
)
