import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import ICAL from "ical.js"
import { addPerson, call, listed, manage, withCrm } from "../../fixtures/crm.ts"
import { exported, importing } from "../../fixtures/files/transfer.ts"

const CHINESE = { birthday: "1950-02-30", birthday_calendar: "chinese" }

const seed = Effect.gen(function* () {
  yield* manage("settings", "update", { timezone: "Europe/Berlin", birthday_days_before: [2] })
  yield* addPerson("Mei Lau", CHINESE)
  const theirs = (kind, fields) => manage(kind, "create", { contact_id: "Mei", ...fields })
  yield* theirs("life_event", { event_type: "wed", title: "Wedding", occurred_at: "--09-09", is_yearly: true })
  yield* theirs("reminder", { title: "Ring", reminder_date: "2031-10-19 15:00", frequency: "weekly", days_before: [1] })
})

it.effect(
  "the calendar has times in the account's zone, alarms, anniversaries and Chinese birthdays",
  withCrm(function* () {
    yield* seed
    const events = new ICAL.Component(ICAL.parse(yield* exported("ics"))).getAllSubcomponents("vevent")
    const titled = (start) => events.filter((event) => event.getFirstPropertyValue("summary").startsWith(start))
    const alarmsOf = (event) =>
      event.getAllSubcomponents("valarm").map((alarm) => String(alarm.getFirstPropertyValue("trigger")))
    const turns = new ICAL.Event(titled("Ring")[0]).iterator()
    expect([turns.next(), turns.next()].map((turn) => turn.toJSDate().toISOString())).toEqual([
      "2031-10-19T13:00:00.000Z",
      "2031-10-26T14:00:00.000Z"
    ])
    expect([titled("Ring")[0], titled("Mei")[0]].map(alarmsOf)).toEqual([["PT0S", "-P1D"], ["-P2D"]])
    expect(titled("Wedding")[0].toString()).toMatch(/DTSTART;VALUE=DATE:20000909[^]*RRULE:FREQ=YEARLY/)
    const birthdays = yield* call("agenda", { from: "2031", to: "2035", per_page: 100, contact_id: "Mei" })
    expect(titled("Mei").map((event) => String(event.getFirstPropertyValue("dtstart")))).toContain(
      birthdays.data.find(({ type }) => type === "birthday").date
    )
  })
)

it.effect(
  "a birthday whose reminder has a time stays all day, with an alarm at that time",
  withCrm(function* () {
    yield* addPerson("Ada Quill", { birthday: "--06-01" })
    const [{ id }] = (yield* manage("reminder", "list", { contact_id: "Ada" })).data
    yield* manage("reminder", "update", { id, time: "09:30" })
    expect(yield* exported("ics")).toMatch(/DTSTART;VALUE=DATE:20000601[^]*TRIGGER:PT9H30M/)
  })
)

it.effect.each(["json", "vcard", "csv"])("a Chinese birthday comes back from %s", (format) =>
  Effect.gen(function* () {
    const text = yield* withCrm(function* () {
      yield* seed
      return yield* exported(format)
    })()
    expect(text).not.toContain("BDAY")
    yield* withCrm(function* () {
      expect(yield* importing(text)).toMatchObject({ warnings: [] })
      expect(yield* call("contact_get", { contact_id: "Mei" })).toMatchObject(CHINESE)
      if (format !== "json") return
      expect(yield* manage("settings", "get")).toMatchObject({ birthday_days_before: [2] })
      expect(yield* listed("agenda", { from: "2031-09", to: "2031-10-19" }, "time")).toEqual([undefined, "15:00"])
    })()
  })
)

it.effect(
  "an imported birthday that its calendar lacks is left out, with a warning",
  withCrm(function* () {
    yield* addPerson("Mei Lau", CHINESE)
    const text = (yield* exported("json")).replace('"chinese"', '"gregorian"')
    yield* withCrm(function* () {
      expect((yield* importing(text)).warnings).toEqual([expect.stringContaining("1950-02-30")])
      expect(yield* call("contact_get", { contact_id: "Mei" })).not.toHaveProperty("birthday")
    })()
  })
)

it.effect.each([
  [{ birthday: "--04-08" }, { birthday: "--04-08" }, /1950-04-08 \(Chinese calendar\)/],
  [{ age: 80 }, { birthday: "1950-04-08", birthday_calendar: "chinese" }],
  [{}, { birthday: "1950-04-08", birthday_calendar: "chinese" }]
])("merging a Chinese birthday into %j gives %j", ([fields, expected, kept]) =>
  withCrm(function* () {
    yield* addPerson("Mei", fields)
    yield* addPerson("Meilin", { birthday: "1950-04-08", birthday_calendar: "chinese" })
    const merged = yield* call("contact_merge", { primary_contact_id: "Mei", secondary_contact_id: "Meilin" })
    expect({ birthday: merged.birthday, birthday_calendar: merged.birthday_calendar }).toEqual(expected)
    if (kept) expect(JSON.stringify(merged.notes)).toMatch(kept)
  })()
)

it.effect(
  "a merge keeps the earlier notices of either birthday",
  withCrm(function* () {
    yield* addPerson("Mei")
    yield* addPerson("Meilin", { birthday: "--04-08" })
    const [id] = yield* listed("reminder_manage", { action: "list" }, "id")
    yield* manage("reminder", "update", { id, days_before: [14] })
    yield* call("contact_merge", { primary_contact_id: "Mei", secondary_contact_id: "Meilin" })
    expect(yield* listed("reminder_manage", { action: "list" }, "days_before")).toEqual([[14]])
  })
)

it.effect(
  "a merge keeps two times of one reminder apart, and what only one of two equal records says",
  withCrm(function* () {
    const pills = { title: "Pills", reminder_date: "2031-05-01" }
    const wedding = { event_type: "wed", title: "Wedding", occurred_at: "2001-05-01" }
    for (const [contact_id, extra] of [
      ["Mei", {}],
      ["Meilin", { time: "20:00", days_before: [1] }]
    ]) {
      yield* addPerson(contact_id)
      yield* manage("reminder", "create", { contact_id, ...pills, time: "08:00", ...extra })
      yield* manage("reminder", "create", { contact_id, ...pills, title: "Ring", ...extra })
      yield* manage("life_event", "create", { contact_id, ...wedding, is_yearly: extra.time && true })
    }
    yield* call("contact_merge", { primary_contact_id: "Mei", secondary_contact_id: "Meilin" })
    const { data } = yield* call("agenda", { from: "2031-05-01", to: "2031-05-01" })
    expect(data.map(({ title, time }) => [title, time].join(" ").trim()).sort()).toEqual([
      "Pills 08:00",
      "Pills 20:00",
      "Ring 20:00",
      "Wedding"
    ])
    expect(yield* listed("global_search", { query: "wedding" }, "title")).toEqual(["Wedding"])
  })
)

it.effect(
  "importing a card's Chinese birthday never changes the calendar of the one that Mob has",
  withCrm(function* () {
    yield* addPerson("Mei Lau", { birthday: "1950-04-08", birthday_calendar: "chinese" })
    const text = yield* exported("vcard")
    yield* call("contact_update", { contact_id: "Mei", birthday: "1950-05-24", birthday_calendar: "gregorian" })
    expect((yield* importing(text)).warnings).toEqual([expect.stringContaining("1950-04-08 (Chinese calendar)")])
    expect(yield* call("contact_get", { contact_id: "Mei" })).toMatchObject({
      birthday: "1950-05-24",
      birthday_calendar: "gregorian"
    })
  })
)

it.effect(
  "a snoozed turn has its own time in the calendar, and the later ones keep theirs",
  withCrm(function* () {
    yield* seed
    const [id] = yield* listed("global_search", { query: "ring" }, "id")
    yield* manage("reminder", "snooze", { id, new_date: "2031-10-19 18:30" })
    expect((yield* exported("ics")).match(/DTSTART;TZID.*/g)).toEqual([
      "DTSTART;TZID=Europe/Berlin:20311019T183000",
      "DTSTART;TZID=Europe/Berlin:20311026T150000"
    ])
  })
)
