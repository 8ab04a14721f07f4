import { expect, it } from "@effect/vitest"
import { update } from "../../fixtures/changes.ts"
import { addPerson, call, listed, manage, withCrm } from "../../fixtures/crm.ts"
import { seedEveryRecord } from "../../fixtures/every-record.ts"

const theirs = { contact_id: "Ilse" }
const act = (kind, action, args = {}) => manage(kind, action, { ...theirs, ...args })
const summaries = listed("change_manage", { action: "list" }, "summary")

it.effect(
  "a summary says what the user did, in their words and their zone",
  withCrm(function* () {
    const { note } = yield* seedEveryRecord
    const ladder = { id: "ladder" }
    const SENTENCES = {
      "Changed the settings: timezone from UTC to Asia/Tokyo.": manage("settings", "update", {
        timezone: "Asia/Tokyo"
      }),
      "Reset the calendar link.": manage("settings", "reset_calendar_link"),
      "Added Oda.": addPerson("Oda", { email: "oda@venn.test", city: "Bergen" }),
      'Changed Ilse Marrow: now favorite, nickname set to "Illy".': update("Ilse", {
        is_favorite: true,
        nickname: '"Illy"'
      }),
      "Changed Ilse Marrow: added choir to tags.": update("Ilse", { tags: ["choir"] }),
      'Added the phone "555 0101" for Ilse Marrow.': update("Ilse", { phone: "555 0101" }),
      'Snoozed the reminder "Return the ladder" for Ilse Marrow until 2031-05-01.': act("reminder", "snooze", {
        ...ladder,
        new_date: "2031-05-01"
      }),
      'Completed the reminder "Return the ladder" for Ilse Marrow.': act("reminder", "complete", ladder),
      'Recorded a repayment of 20.00 USD on the debt "Ferry" for Ilse Marrow.': act("debt", "repay", { amount: 20 }),
      'Changed the activity "phone call" with Ilse Marrow: occurred at from 2031-01-05 21:00 to 2031-04-14 15:00, activity type set to Rehearsal.':
        act("activity", "update", { occurred_at: "yesterday at 3pm", activity_type_id: "Rehearsal" }),
      'Moved the note "Restores accordions" from Ilse Marrow to Oda.': manage("note", "update", {
        id: note.id,
        contact_id: "Oda"
      }),
      "Imported a file with 1 new person (Bo), and more about 1 contact already here.": call("data_import", {
        content: "Name,Email,Company\nOda,oda@venn.test,Kiln\nBo,,\n"
      }),
      "Changed Ilse Marrow: status from active to deceased.": update("Ilse", { status: "deceased" })
    }
    for (const write of Object.values(SENTENCES)) yield* write
    const expected = Object.keys(SENTENCES).reverse()
    expect((yield* summaries).slice(0, expected.length)).toEqual(expected)
  })
)

it.effect(
  "a record is told of as it was then",
  withCrm(function* () {
    yield* addPerson("Ilse")
    yield* update("Ilse", { city: "Tromsø" })
    yield* update("Ilse", { city: "Bergen" })
    expect((yield* summaries)[1]).toBe('Added the address "Tromsø" for Ilse.')
  })
)
