import { expect, it } from "@effect/vitest"
import { call, column, withCrm } from "../../fixtures/crm.ts"
import { monicaExport } from "../../fixtures/files/monica.ts"
import { backup, exported, importing, profile } from "../../fixtures/files/transfer.ts"

it.effect(
  "Monica's export comes with its history",
  withCrm(function* () {
    const report = yield* importing(monicaExport)
    expect(report).toMatchObject({ format: "monica", created: 3, skipped: [{ position: 4 }] })
    expect(report.warnings.join("\n")).toMatch(
      /not in the file: 1[^]*only one: 1[^]*rounded to 10 CHF[^]*"nobody" leads nowhere/
    )

    const odile = yield* profile("Odile")
    expect(odile).toMatchObject({
      birthday: "--06-09",
      gender: "Woman",
      is_favorite: true,
      keep_in_touch_days: 21,
      met_at_date: "2020-09-05",
      met_through_contact_name: "Pavel",
      tags: ["weaving"],
      food_preferences: { notes: "No celery" },
      contact_methods: [
        { type: "email", is_primary: true },
        { type: "email", is_primary: false },
        { type: "other", label: "Discord" }
      ],
      addresses: [{ label: "Studio", city: "Nantes" }],
      custom_fields: [{ field_value: "47.2, -1.5" }],
      pets: [{ name: "Fil", species: "cat" }],
      notes: [{ body: "Dyes with woad", is_pinned: true }, { title: "Description" }],
      gifts: [{ direction: "receiving", estimated_cost: 1250.5, currency: "CHF", description: "For Pavel" }],
      debts: [
        { amount: 800, currency: "JPY" },
        { status: "settled", amount: 10, direction: "i_owe_them" }
      ],
      tasks: [{ status: "completed" }],
      life_events: [{ event_type: "new_job", title: "New job", occurred_at: "2028-01-01" }],
      activities: [
        { title: "Last talked" },
        { type: "phone_call", title: "They called", description: "About the fair\n\nEmotions: joy" },
        { type: "text_message", description: "Me: Tea?" },
        { activity_type_name: "Went to market", participants: [{ name: "Odile Ferrand" }, { name: "Pavel" }] }
      ]
    })
    expect(column(odile.relationships, "summary")).toEqual([
      "Odile Ferrand is the nephew or niece of Pavel",
      "Odile Ferrand is in love with Wren"
    ])
    expect(odile.reminders.map(({ title, reminder_date, status }) => [title, reminder_date, status])).toEqual([
      ["Order yarn", "2031-04-30", "active"],
      ["Odile Ferrand's birthday", "2031-06-09", "active"],
      ["First met", "2031-09-05", "active"],
      ["Lend the van", "2029-03-01", "completed"]
    ])
    expect(yield* profile("Pavel")).toMatchObject({
      birthday: "~1949",
      deceased_date: "2030-11-02",
      reminders: [{ is_silenced: true }]
    })
    expect(yield* profile("me")).toMatchObject({ name: "Wren", notes: [{ title: "Thaw" }] })
    expect(yield* exported("json")).not.toContain("HUSHHUSH")
  })
)

const EARLIER = {
  version: "1.0",
  contacts: [
    {
      id: "a",
      user_id: "u",
      first_name: "Sunniva",
      is_me: 1,
      is_favorite: 0,
      birthday_mode: "approximate_age",
      birthday_year_approximate: 1980
    },
    {
      id: "b",
      first_name: "Emeka",
      last_name: null,
      is_favorite: 1,
      birthday_mode: "month_day",
      birthday_month: 7,
      birthday_day: 2,
      created_at: "2030-01-02 03:04:05"
    }
  ],
  relationships: [
    { id: "r1", contact_id: "a", related_contact_id: "b", relationship_type: "parent" },
    { id: "r2", contact_id: "b", related_contact_id: "a", relationship_type: "child" },
    { id: "r3", contact_id: "b", related_contact_id: "a", relationship_type: "Pen pal" }
  ],
  activities: [
    {
      id: "x",
      type: "email",
      occurred_at: "last spring",
      created_at: "2030-05-05T05:05:05Z",
      participants: ["b", "deleted"]
    }
  ],
  reminders: [
    {
      id: "m",
      contact_id: "b",
      title: "Birthday",
      reminder_date: "2030-07-02",
      frequency: "yearly",
      is_auto_generated: 1
    }
  ],
  gifts: [{ id: "g", contact_id: "b", name: "Kite", estimated_cost: 19.99, currency: "eur" }],
  debts: ["d1", "d2"].map((id) => ({ id, contact_id: "b", amount: 5, currency: "$", direction: "they_owe_me" }))
}

it.effect(
  "the earlier server's export imports, once",
  withCrm(function* () {
    expect(yield* importing(EARLIER)).toMatchObject({ format: "mob-1.0", created: 2 })
    const emeka = yield* profile("Emeka")
    expect(emeka).toMatchObject({
      birthday: "--07-02",
      is_favorite: true,
      created_at: "2030-01-02T03:04:05+00:00",
      activities: [{ occurred_at: "2030-05-05T05:05:05+00:00" }],
      reminders: [{ title: "Emeka's birthday" }],
      gifts: [{ estimated_cost: 19.99, currency: "EUR" }],
      debt_summary: [{ total_they_owe: 10, currency: "USD" }]
    })
    expect(column(emeka.relationships, "summary")).toEqual([
      "Emeka is the child of Sunniva",
      "Emeka is the pen pal of Sunniva"
    ])
    const before = yield* backup
    yield* importing(EARLIER)
    expect(yield* backup).toEqual(before)
  })
)

it.effect(
  "the file's own card fills a blank one, and counts as created",
  withCrm(function* () {
    yield* call("contact_update", { contact_id: "me", is_favorite: true })
    expect(yield* importing(EARLIER)).toMatchObject({ created: 2 })
    expect(yield* profile("me")).toMatchObject({ name: "Sunniva", birthday: "~1980" })
    expect((yield* call("contact_list")).total).toBe(2)
  })
)

it.effect(
  "someone else's own card does not become the user's",
  withCrm(function* () {
    yield* call("contact_update", { contact_id: "me", job_title: "Pilot" })
    expect((yield* importing(EARLIER)).warnings.join()).toContain("ordinary contact")
    expect(yield* profile("me")).toMatchObject({ name: "Wren Halloway" })
    expect((yield* profile("Sunniva")).is_me).toBeUndefined()
  })
)
