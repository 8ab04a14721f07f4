import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

const remind = (reminder_date, fields = {}) =>
  manage("reminder", "create", { contact_id: "me", title: "Ring", reminder_date, ...fields })
const act = (action, { id }, fields = {}) => manage("reminder", action, { id, ...fields })
const moveTo = (timezone) => manage("settings", "update", { timezone })
const birthdayReminder = (contact_id) => Effect.map(manage("reminder", "list", { contact_id }), ({ data }) => data[0])

/** What is raised on each day of April from the 15th on, when the user looks twice a day. */
const raisedUntil = Effect.fnUntraced(function* (lastDay) {
  const raised = []
  for (let day = 15; day <= lastDay; day++) {
    yield* travel(`2031-04-${day}T10:00:00Z`)
    for (let time = 0; time < 2; time++) {
      raised.push(
        ...(yield* listed("notification_list", { unread_only: true }, "title")).map((title) => `${day} ${title}`)
      )
      yield* call("notification_read_all")
    }
  }
  return raised
})

describe("a reminder", () => {
  it.effect(
    "has a time, which a new date keeps and a snooze changes for one turn",
    withCrm(function* () {
      const weekly = yield* remind("tomorrow at 3pm", { frequency: "weekly" })
      expect(weekly).toMatchObject({ reminder_date: "2031-04-16", time: "15:00" })
      expect(yield* act("update", weekly, { reminder_date: "Friday" })).toMatchObject({ time: "15:00" })
      expect(yield* act("snooze", weekly, { new_date: "Saturday 9am" })).toMatchObject({ time: "09:00" })
      expect(yield* act("complete", weekly)).toMatchObject({ reminder_date: "2031-04-25", time: "15:00" })
      expect(yield* act("update", weekly, { clear: ["time"] })).not.toHaveProperty("time")
      yield* refused("invalid_input", "reminder_manage", { action: "update", id: weekly.id, time: "teatime" })
    })
  )

  it.effect.each(["told", "complete", "dismiss"])("stays open when it is reopened after: %s", (ending) =>
    withCrm(function* () {
      const reminder = yield* remind("2031-04-13")
      yield* call("notification_list")
      yield* ending === "told" ? call("notification_read_all") : act(ending, reminder)
      yield* act("update", reminder, { status: "active" })
      yield* travel("2031-04-20T10:00:00Z")
      expect(yield* listed("upcoming_reminders", {}, "id")).toEqual([reminder.id])
    })()
  )

  it.effect(
    "for a birthday that is ticked off late, or twice, keeps next year's",
    withCrm(function* () {
      yield* addPerson("Ilse", { birthday: "--04-15" })
      const reminder = yield* birthdayReminder("Ilse")
      yield* travel("2031-04-17T10:00:00Z")
      for (let time = 0; time < 2; time++)
        expect(yield* act("complete", reminder)).toMatchObject({ reminder_date: "2032-04-15" })
      yield* travel("2032-04-10T10:00:00Z")
      expect(yield* act("complete", reminder)).toMatchObject({ reminder_date: "2033-04-15" })
    })
  )

  it.effect(
    "is due again after a flight west only if the user had not ticked it off",
    withCrm(function* () {
      yield* moveTo("Pacific/Auckland")
      for (const name of ["Ilse", "Teo"]) yield* addPerson(name, { birthday: "--04-15" })
      const [told, ticked] = [yield* remind("today"), yield* remind("today")]
      yield* act("complete", yield* birthdayReminder("Ilse"))
      yield* act("complete", ticked)
      yield* call("notification_list")
      yield* call("notification_read_all")
      yield* travel("2031-04-15T13:00:00Z")
      expect((yield* call("upcoming_reminders")).total).toBe(0)
      yield* moveTo("Europe/London")
      expect(yield* listed("upcoming_reminders", {}, "id")).toEqual([(yield* birthdayReminder("Teo")).id, told.id])
      yield* moveTo("Pacific/Auckland")
      expect((yield* call("upcoming_reminders")).total).toBe(0)
    })
  )
})

describe("earlier notices", () => {
  it.effect(
    "of a reminder come once each, complete nothing, and skip those that were past at the start",
    withCrm(function* () {
      yield* remind("2031-04-20", { days_before: [7, 3, 1] })
      expect(yield* raisedUntil(21)).toEqual(["17 Ring (on 20 April)", "19 Ring (on 20 April)", "20 Ring"])
    })
  )

  it.effect(
    "of a recurring reminder come for every turn",
    withCrm(function* () {
      yield* remind("2031-04-17", { frequency: "weekly", days_before: [1] })
      expect(yield* raisedUntil(24)).toEqual(["16 Ring (on 17 April)", "17 Ring", "23 Ring (on 24 April)", "24 Ring"])
    })
  )

  it.effect(
    "that are unread stay through other edits, and go when the reminder does",
    withCrm(function* () {
      const reminder = yield* remind("2031-04-17", { days_before: [2] })
      const before = yield* listed("notification_list", {}, "id")
      yield* act("update", reminder, { time: "9am" })
      expect(yield* listed("notification_list", { unread_only: true }, "id")).toEqual(before)
      yield* act("delete", reminder)
      expect([before.length, (yield* call("notification_list")).total]).toEqual([1, 0])
    })
  )

  it.effect(
    "of a birthday are its own, or else the setting's",
    withCrm(function* () {
      yield* manage("settings", "update", { birthday_days_before: [1] })
      for (const name of ["Ilse", "Teo"]) yield* addPerson(name, { birthday: "--04-25" })
      yield* act("update", yield* birthdayReminder("Ilse"), { days_before: [8] })
      expect((yield* raisedUntil(26)).map((line) => line.slice(0, 6))).toEqual(["17 Ils", "24 Teo", "25 Ils", "25 Teo"])
      expect(yield* manage("settings", "update", { clear: ["birthday_days_before"] })).not.toHaveProperty(
        "birthday_days_before"
      )
    })
  )

  it.effect(
    "do not repeat what was told before they were set",
    withCrm(function* () {
      yield* addPerson("Ilse", { birthday: "--04-20" })
      yield* call("notification_list")
      yield* manage("settings", "update", { birthday_days_before: [7] })
      expect((yield* call("notification_list")).total).toBe(1)
    })
  )
})

it.effect(
  "an interaction given only a day keeps it in every zone, and one given a time keeps its instant",
  withCrm(function* () {
    yield* moveTo("Pacific/Auckland")
    yield* addPerson("Ilse")
    const meet = (occurred_at) =>
      manage("activity", "create", { type: "other", participant_contact_ids: ["Ilse"], occurred_at })
    const [timed, dated] = [yield* meet("2031-03-01 09:00"), yield* meet("2031-03-01")]
    yield* moveTo("Europe/London")
    const on = (day) => listed("activity_list", { since: day, until: day }, "id")
    expect([yield* on("2031-02-28"), yield* on("2031-03-01")]).toEqual([[timed.id], [dated.id]])
    const shown = ["2031-03-01T12:00:00+00:00", "2031-02-28T20:00:00+00:00"]
    expect(yield* listed("activity_list", {}, "occurred_at")).toEqual(shown)
    expect(yield* listed("contact_timeline", { contact_id: "Ilse", entry_type: "activity" }, "occurred_at")).toEqual(
      shown
    )
    expect(yield* listed("contacts_needing_attention", {}, "last_interaction_at")).toEqual([shown[0]])
    expect(yield* manage("activity", "update", { id: dated.id, occurred_at: "2031-03-05 08:00" })).toMatchObject({
      occurred_at: "2031-03-05T08:00:00+00:00"
    })
  })
)

describe("a Chinese birthday", () => {
  const chinese = (name, birthday) => addPerson(name, { birthday, birthday_calendar: "chinese" })

  it.effect(
    "falls on its own calendar's day in every list, reminder and notification",
    withCrm(function* () {
      yield* travel("2027-02-01T12:00:00Z")
      expect(yield* chinese("Mei", "1950-01-01")).toMatchObject({ age: 76 })
      yield* chinese("Lan", "--12-30")
      for (const [name, birthday] of [
        ["Ilse", "--02-03"],
        ["Teo", "--02-07"],
        ["Bram", "--01-01"]
      ])
        yield* addPerson(name, { birthday })
      expect((yield* call("upcoming_birthdays")).data).toMatchObject([
        { contact_name: "Ilse" },
        { contact_name: "Lan", date: "2027-02-05" },
        { contact_name: "Mei", date: "2027-02-06", age_turning: 77 },
        { contact_name: "Teo" }
      ])
      expect(yield* listed("contact_list", { sort_by: "upcoming_birthday" }, "name")).toEqual([
        "Ilse",
        "Lan",
        "Mei",
        "Teo",
        "Bram"
      ])
      expect(yield* listed("contact_list", { birthday_within_days: 4 }, "name")).toEqual(["Ilse", "Lan"])
      yield* call("notification_list")
      yield* call("contact_update", { contact_id: "Mei", company: "Kiln" })
      expect(yield* listed("notification_list", { contact_id: "Mei" }, "title")).toEqual([
        "Mei's birthday is on 6 February"
      ])
      yield* travel("2027-02-07T12:00:00Z")
      expect(yield* call("contact_get", { contact_id: "Mei" })).toMatchObject({
        age: 77,
        reminders: [{ reminder_date: "2028-01-26" }]
      })
      yield* call("contact_update", { contact_id: "Mei", birthday_calendar: "gregorian" })
      expect(yield* birthdayReminder("Mei")).toMatchObject({ reminder_date: "2028-01-01" })
    })
  )

  it.effect(
    "may be on the 30th of any month, and on no 31st",
    withCrm(function* () {
      yield* chinese("Mei", "--02-30")
      yield* refused("invalid_input", "contact_update", { contact_id: "Mei", birthday_calendar: "gregorian" })
      yield* refused("invalid_input", "contact_update", { contact_id: "Mei", birthday: "--01-31" })
      expect(yield* call("contact_update", { contact_id: "Mei", clear: ["birthday"] })).not.toHaveProperty(
        "birthday_calendar"
      )
    })
  )
})
