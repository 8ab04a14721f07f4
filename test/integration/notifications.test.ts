import { describe, expect, it } from "@effect/vitest"
import { addPerson, call, listed, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

const remind = (reminder_date, frequency?) =>
  manage("reminder", "create", { contact_id: "me", title: "Ring", reminder_date, frequency })
const talk = (name, occurred_at) =>
  manage("activity", "create", { type: "email", participant_contact_ids: [name], occurred_at })
const titles = listed("notification_list", {}, "title")
const readMarks = listed("notification_list", {}, "is_read")
const neglected = (filter = {}) => listed("contacts_needing_attention", filter, "contact_name")

it.effect(
  "a custom notification is made, filtered and read",
  withCrm(function* () {
    const { id } = yield* call("notification_create", { title: "Ask about the tour", contact_id: "me" })
    yield* call("notification_create", { title: "Back up", type: "reminder" })
    for (const filter of [{ contact_id: "me" }, { type: "custom" }, { page: 2, per_page: 1 }])
      expect(yield* listed("notification_list", filter, "id")).toEqual([id])
    expect(yield* call("notification_read", { id })).toMatchObject({
      is_read: true,
      read_at: "2031-04-15T09:30:00+00:00"
    })
    expect(yield* listed("notification_list", { unread_only: true }, "title")).toEqual(["Back up"])
    for (const args of [{}, { id, all: true }]) yield* refused("invalid_input", "notification_read", args)
    yield* refused("invalid_input", "notification_create", { body: "No title" })
    expect(yield* call("notification_read", { all: true })).toEqual({ success: true, marked_read: 1 })
  })
)

describe("a birthday", () => {
  it.effect(
    "is told once a year, from a week before, across the new year",
    withCrm(function* () {
      yield* addPerson("Ilse", { birthday: "--01-03" })
      for (const [day, count] of [
        ["2031-12-26", 0],
        ["2031-12-27", 1],
        ["2032-01-03", 1],
        ["2032-01-04", 1],
        ["2033-01-01", 2]
      ]) {
        yield* travel(`${day}T12:00:00Z`)
        expect(yield* titles, day).toEqual(Array(count).fill("Ilse's birthday is on 3 January"))
      }
    })
  )

  it.effect(
    "follows a new name and a corrected date while it is unread",
    withCrm(function* () {
      yield* addPerson("Ilsa", { birthday: "--04-17" })
      yield* titles
      yield* call("contact_update", { contact_id: "Ilsa", first_name: "Ilse" })
      expect(yield* titles).toEqual(["Ilse's birthday is on 17 April"])
      yield* call("contact_update", { contact_id: "Ilse", birthday: "--04-18" })
      expect(yield* titles).toEqual(["Ilse's birthday is on 18 April"])
    })
  )
})

describe("a reminder", () => {
  it.effect(
    "stays overdue until its notification is read",
    withCrm(function* () {
      const { id } = yield* remind("tomorrow")
      expect(yield* titles).toEqual([])
      yield* travel("2031-05-01T12:00:00Z")
      yield* call("notification_read_all")
      const { pending } = yield* call("prime")
      expect(pending.overdue_reminders).toMatchObject([{ id }])
      yield* call("notification_read", { id: pending.notifications[0].id })
      expect((yield* manage("reminder", "get", { id })).status).toBe("completed")
    })
  )

  it.effect(
    "that is read on its day stays for that day",
    withCrm(function* () {
      yield* remind("today")
      yield* titles
      yield* call("notification_read_all")
      expect((yield* call("upcoming_reminders")).total).toBe(1)
      yield* travel("2031-04-16T00:00:00Z")
      expect((yield* call("upcoming_reminders")).total).toBe(0)
    })
  )

  it.effect(
    "that recurs is told at each turn, and completing it closes them",
    withCrm(function* () {
      const { id } = yield* remind("today", "weekly")
      for (const [day, count] of [
        ["15", 1],
        ["21", 1],
        ["22", 2]
      ]) {
        yield* travel(`2031-04-${day}T12:00:00Z`)
        expect(yield* readMarks).toEqual(Array(count).fill(false))
      }
      yield* manage("reminder", "complete", { id })
      expect(yield* readMarks).toEqual([true, true])
    })
  )

  it.effect(
    "that is corrected or deleted leaves no stale notification",
    withCrm(function* () {
      const { id } = yield* remind("today")
      yield* titles
      for (const changes of [{ title: "Write" }, { reminder_date: "yesterday" }]) {
        yield* manage("reminder", "update", { id, ...changes })
        expect(yield* titles).toEqual(["Write"])
      }
      yield* manage("reminder", "delete", { id })
      expect(yield* titles).toEqual([])
    })
  )
})

describe("a lapse", () => {
  it.effect(
    "is told once, and again only after another interaction",
    withCrm(function* () {
      yield* addPerson("Ilse")
      yield* talk("Ilse", "2031-03-01")
      expect(yield* titles).toEqual(["You haven't talked to Ilse in 45 days"])
      yield* travel("2031-08-01T12:00:00Z")
      expect(yield* readMarks).toEqual([false])
      yield* talk("Ilse", "yesterday")
      expect(yield* readMarks).toEqual([true])
      yield* travel("2031-09-05T12:00:00Z")
      expect(yield* readMarks).toEqual([false, true])
    })
  )

  it.effect(
    "is not told again when an old interaction is logged or deleted",
    withCrm(function* () {
      yield* addPerson("Ilse")
      yield* talk("Ilse", "2031-01-01")
      const { id } = yield* talk("Ilse", "2031-02-01")
      yield* titles
      yield* manage("activity", "delete", { id })
      expect(yield* titles).toHaveLength(1)
      yield* talk("Ilse", "2031-03-01")
      expect(yield* titles).toHaveLength(1)
    })
  )

  it.effect(
    "goes by the cadence, then the setting, unless days overrides both",
    withCrm(function* () {
      yield* addPerson("Weekly", { keep_in_touch_days: 7, tags: ["band"] })
      yield* addPerson("Yearly", { keep_in_touch_days: 365 })
      yield* addPerson("Plain")
      yield* addPerson("Archived", { status: "archived" })
      for (const [name, days] of [
        ["Weekly", 10],
        ["Yearly", 100],
        ["Plain", 20],
        ["Archived", 100],
        ["me", 100]
      ])
        yield* talk(name, `${days} days ago`)
      expect((yield* call("contacts_needing_attention")).data).toMatchObject([
        { contact_name: "Weekly", days_since_interaction: 10 }
      ])
      expect(yield* neglected({ days: 15 })).toEqual(["Yearly", "Plain"])
      yield* manage("settings", "update", { inactivity_days: 14 })
      expect(yield* neglected()).toEqual(["Plain", "Weekly"])
      expect(yield* neglected({ tags: "Band", is_favorite: false })).toEqual(["Weekly"])
      yield* refused("invalid_input", "contacts_needing_attention", { days: 1.5 })
    })
  )

  it.effect(
    "counts from creation for a favourite, and a plan counts once it has happened",
    withCrm(function* () {
      yield* addPerson("Ilse", { is_favorite: true })
      yield* addPerson("Stranger")
      yield* talk("Ilse", "2031-07-01")
      expect(yield* neglected()).toEqual([])
      yield* travel("2031-06-30T12:00:00Z")
      expect(yield* neglected()).toEqual(["Ilse"])
      yield* travel("2031-07-02T12:00:00Z")
      expect(yield* neglected()).toEqual([])
    })
  )
})
