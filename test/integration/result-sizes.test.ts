import { expect, it } from "@effect/vitest"
import { addPerson, attempt, call, column, manage, withCrm } from "../fixtures/crm.ts"

const label = (n) => String(n).padEnd(500, '"é\\ ').trim()
const PROSE = 'Said "no".\n'.repeat(200)

const MAKERS = {
  note: { title: label("note"), body: PROSE },
  reminder: { title: label("reminder"), description: PROSE, reminder_date: "2031-04-15" },
  gift: { name: label("gift"), description: PROSE, url: PROSE, occasion: label(1), estimated_cost: 19.99 },
  debt: { amount: 12.5, direction: "i_owe_them", reason: PROSE },
  task: { title: label("task"), description: PROSE },
  life_event: { event_type: label(1), title: label("event"), description: PROSE }
}

/** Each list, and a field that its rows are no use without. */
const LISTS = [
  ["contact_list", {}, "name"],
  ["note_list", {}, "title"],
  ["activity_list", {}, "occurred_at"],
  ["gift_list", {}, "estimated_cost"],
  ["upcoming_reminders", {}, "days_until"],
  ["upcoming_birthdays", {}, "date"],
  ["contacts_needing_attention", {}, "days_since_interaction"],
  ["notification_list", {}, "is_read"],
  ["debt_manage", { action: "list" }, "amount"],
  ["debt_manage", { action: "summary" }, "net_balance"],
  ["task_manage", { action: "list" }, "status"],
  ["life_event_manage", { action: "list" }, "title"],
  ["tag_manage", { action: "list" }, "contact_count"]
]

it.effect(
  "a hundred rows of the longest text fit, and none is dropped",
  withCrm(function* () {
    const ids = []
    for (let n = 0; n < 100; n++) {
      const names = {
        first_name: label(n),
        last_name: label(n),
        nickname: label(n),
        company: label(n),
        job_title: label(n)
      }
      const { id } = yield* call("contact_create", {
        ...names,
        birthday: "1984-04-18",
        is_favorite: true,
        tags: [label(n)]
      })
      ids.push(id)
      for (const [kind, fields] of Object.entries(MAKERS)) yield* manage(kind, "create", { contact_id: id, ...fields })
      const activity = { type: "email", title: label(n), description: PROSE, occurred_at: "2031-01-01" }
      yield* manage("activity", "create", { ...activity, participant_contact_ids: ids.slice(-3) })
    }
    for (const [tool, args, needed] of LISTS) {
      const { json, text } = yield* attempt(tool, { ...args, per_page: 100 })
      expect.soft(text.length, tool).toBeLessThanOrEqual(32_000)
      expect.soft(column(json, needed).filter((value) => value !== undefined).length, `${tool} ${needed}`).toBe(100)
    }
    const { json, text } = yield* attempt("prime")
    expect(text.length).toBeLessThanOrEqual(6000)
    expect(json.pending.upcoming_birthdays[0]).toMatchObject({ days_until: 3, truncated: true })
  })
)

it.effect(
  "a profile keeps its own long text and its allergies when its rows are cut",
  withCrm(function* () {
    const work_notes = "w".repeat(25_000)
    const allergies = ["sesame", "kiwi", "celery", "lupin", "mustard", "soy", "crab", "walnut"]
    yield* addPerson("Ilse", { work_notes })
    yield* call("food_preferences_upsert", { contact_id: "Ilse", allergies })
    for (let n = 0; n < 10; n++) {
      for (const [kind, fields] of Object.entries(MAKERS))
        yield* manage(kind, "create", { contact_id: "Ilse", ...fields })
    }
    const { json, text } = yield* attempt("contact_get", { contact_id: "Ilse" })
    expect(text.length).toBeLessThanOrEqual(32_000)
    expect(json.work_notes === work_notes).toBe(true)
    expect(json.food_preferences.allergies).toEqual(allergies)
  })
)

it.effect.each(["word ", '"\n', "🦘"])("get returns the whole of a longest note made of %j", (piece) =>
  withCrm(function* () {
    const body = piece.repeat(25_000 / [...piece].length)
    const { id } = yield* manage("note", "create", { contact_id: "me", body })
    expect((yield* call("note_list")).data[0].truncated).toBe(true)
    expect((yield* manage("note", "get", { id })).body === body).toBe(true)
  })()
)

it.effect(
  "contact_get gives a contact's own texts whole, and their rows too",
  withCrm(function* () {
    const texts = { work_notes: '"w'.repeat(12_500), met_description: "m".repeat(25_000) }
    yield* addPerson("Ilse", { ...texts, note: "Keeps bees" })
    const profile = yield* call("contact_get", { contact_id: "Ilse" })
    expect(profile).toMatchObject({ ...texts, notes: [{ body: "Keeps bees" }] })
    expect(profile.truncated).toBeUndefined()
  })
)
