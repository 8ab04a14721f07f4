import { expect, it } from "@effect/vitest"
import { Effect, TestClock } from "effect"
import ICAL from "ical.js"
import { readFileSync, rmSync, statSync } from "node:fs"
import { dirname } from "node:path"
import { Exporter } from "../../../src/services/crm/export/exporter.ts"
import { Downloads } from "../../../src/services/downloads.ts"
import { textOf } from "../../../src/services/spool.ts"
import { addPerson, call, manage, withCrm } from "../../fixtures/crm.ts"
import { seedEveryRecord } from "../../fixtures/every-record.ts"
import { vcard } from "../../fixtures/files/books.ts"
import { exported, importing } from "../../fixtures/files/transfer.ts"

const crowd = importing(Array.from({ length: 501 }, (_, n) => vcard(`FN:Guest ${n}`)).join(""))

it.effect(
  "a small export is the result itself",
  withCrm(function* () {
    yield* addPerson("Nia Okoro")
    expect(yield* call("data_export")).toEqual(JSON.parse(yield* exported("json")))
    expect(yield* call("data_export", { format: "csv" })).toEqual({
      format: "csv",
      content: expect.stringContaining("Nia,,Okoro")
    })
  })
)

it.effect(
  "a large one is a link that lasts 15 minutes",
  withCrm(function* () {
    yield* crowd
    const downloads = yield* Downloads
    const link = Effect.map(call("data_export"), ({ download_url }) =>
      download_url.replace("http://mob.test/download/", "")
    )
    const first = yield* link
    yield* TestClock.adjust("14 minutes")
    const second = yield* link
    expect(JSON.parse(yield* textOf((yield* downloads.find(first)).file)).contacts).toHaveLength(501)
    yield* TestClock.adjust("1 minute")
    expect([yield* downloads.find(first), (yield* downloads.find(second)).file.name]).toEqual([
      undefined,
      "mob-2031-04-15.json"
    ])
  })
)

it.effect(
  "without a server, a large one is a private file",
  withCrm(
    function* () {
      yield* crowd
      const { path } = yield* call("data_export", { format: "vcard" })
      const [mode, cards] = [statSync(path).mode & 0o777, ICAL.parse(readFileSync(path, "utf8"))]
      rmSync(dirname(path), { recursive: true })
      expect([mode, cards.length]).toEqual([0o600, 501])
    },
    { caller: { baseUrl: undefined } }
  )
)

it.effect(
  "an export that is still unread holds up no write, and does not see it",
  withCrm(function* () {
    const file = yield* (yield* Exporter).exportFile("vcard")
    yield* addPerson("Nia Okoro")
    expect(yield* textOf(file)).toBe("")
  })
)

it.effect(
  "the calendar has birthdays, reminders and dated tasks, of the living and undeleted",
  withCrm(function* () {
    const { contact, reminder, task } = yield* seedEveryRecord
    yield* manage("task", "update", { id: task.id, due_date: "2031-05-01" })
    yield* addPerson("Pavel", { birthday: "1949-01-01", status: "deceased" })
    const events = Effect.map(exported("ics"), (text) =>
      new ICAL.Component(ICAL.parse(text))
        .getAllSubcomponents("vevent")
        .map((event) => ["uid", "summary", "dtstart"].map((name) => String(event.getFirstPropertyValue(name))))
    )
    expect(yield* events).toEqual([
      [`birthday-${contact.id}@mob`, "Ilse Marrow's birthday", "1984-04-18"],
      [`reminder-${reminder.id}@mob`, "Return the ladder (Ilse Marrow)", "2031-04-14"],
      [`task-${task.id}@mob`, "Send the score (Ilse Marrow)", "2031-05-01"]
    ])
    yield* call("contact_delete", { contact_id: contact.id })
    expect(yield* events).toEqual([])
    expect((yield* exported("vcard")) + (yield* exported("csv"))).not.toContain("Ilse")
  })
)
