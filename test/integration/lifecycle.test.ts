import { describe, expect, it } from "@effect/vitest"
import { addPerson, call, column, manage, refused, travel, withCrm } from "../fixtures/crm.ts"

const ILSE = { contact_id: "Ilse" }
const ON_CARD = { create: "add", remove: "remove" }

/** `fields` makes the nth record. `change` is an update, of one field that can be erased. */
const KINDS = [
  {
    kind: "contact_method",
    ...ON_CARD,
    fields: (n) => ({ ...ILSE, type: "phone", value: `555 010${n}` }),
    change: { label: "Boat" }
  },
  { kind: "address", ...ON_CARD, fields: (n) => ({ ...ILSE, city: `Town ${n}` }), change: { country: "Norway" } },
  {
    kind: "custom_field",
    ...ON_CARD,
    fields: (n) => ({ ...ILSE, field_name: `Size ${n}`, field_value: "41" }),
    change: { field_group: "Clothes" }
  },
  {
    kind: "relationship",
    ...ON_CARD,
    fields: (n) => ({
      ...ILSE,
      related_contact_id: "Teo",
      relationship_type: ["friend", "boss", "cousin", "mentor", "date"][n]
    }),
    change: { notes: "Since school" }
  },
  {
    kind: "note",
    listTool: "note_list",
    fields: (n) => ({ ...ILSE, body: `Thought ${n}` }),
    change: { title: "Later" }
  },
  {
    kind: "activity",
    listTool: "activity_list",
    fields: (n) => ({ type: "email", participant_contact_ids: ["Ilse"], title: `Letter ${n}` }),
    change: { duration_minutes: 25 }
  },
  { kind: "activity_type", builtIn: 25, fields: (n) => ({ name: `Craft ${n}` }), change: { icon: "🧶" } },
  {
    kind: "life_event",
    fields: (n) => ({ ...ILSE, event_type: "moved", title: `Move ${n}` }),
    change: { occurred_at: "2019-05" }
  },
  {
    kind: "reminder",
    fields: (n) => ({ ...ILSE, title: `Ring ${n}`, reminder_date: "2031-06-01" }),
    change: { description: "After six" }
  },
  {
    kind: "gift",
    listTool: "gift_list",
    fields: (n) => ({ ...ILSE, name: `Book ${n}` }),
    change: { estimated_cost: 19.99 }
  },
  { kind: "debt", fields: (n) => ({ ...ILSE, amount: n + 1, direction: "i_owe_them" }), change: { reason: "Ferry" } },
  { kind: "task", fields: (n) => ({ title: `Errand ${n}`, ...ILSE }), change: { due_date: "2031-06-01" } },
  { kind: "tag", fields: (n) => ({ name: `circle ${n}` }), change: { color: "#3366ff" } }
]

describe.each(KINDS)(
  "$kind",
  ({ kind, fields, change, listTool, create = "create", remove = "delete", builtIn = 0 }) => {
    const tool = `${kind}_manage`
    const list = (args = {}) => (listTool ? call(listTool, args) : manage(kind, "list", args))
    const { contact_id: owner } = fields(0)
    const [erasable] = Object.keys(change)
    const withRecord = (test) =>
      withCrm(function* () {
        const ilse = yield* addPerson("Ilse Marrow")
        yield* addPerson("Teo Brandvold")
        yield* test(yield* manage(kind, create, fields(0)), ilse)
      })

    it.effect(
      "is made, read, changed, erased in part, deleted and restored",
      withRecord(function* (made, ilse) {
        const { id } = made
        if (owner) expect(made).toMatchObject({ contact_id: ilse.id, contact_name: "Ilse Marrow" })
        expect(yield* manage(kind, "get", { id })).toEqual(made)

        yield* travel("2031-04-16T10:00:00Z")
        const touched = { ...made, updated_at: "2031-04-16T10:00:00+00:00" }
        expect(yield* manage(kind, "update", { id, ...change })).toEqual({ ...touched, ...change })
        expect(yield* manage(kind, "update", { id, [erasable]: null })).toMatchObject(change)
        expect(yield* manage(kind, "update", { id, clear: [erasable] })).toEqual(touched)

        expect(yield* manage(kind, remove, { id })).toEqual({ success: true, id })
        expect((yield* list()).total).toBe(builtIn)
        const withTrash = yield* list({ include_deleted: true, per_page: 100 })
        expect(withTrash.data.find((row) => row.id === id).deleted_at).toBe(touched.updated_at)
        for (const action of ["get", "update", remove]) yield* refused("not_found", tool, { action, id })

        expect(yield* manage(kind, "restore", { id })).toEqual(touched)
        expect((yield* list()).total).toBe(builtIn + 1)
      })
    )

    it.effect(
      "pages without gaps or repeats",
      withRecord(function* () {
        for (const n of [1, 2, 3, 4]) yield* manage(kind, create, fields(n))
        const total = builtIn + 5
        const whole = yield* list({ per_page: 1000 })
        expect(whole).toMatchObject({ total, page: 1, per_page: 100 })
        const paged = []
        for (let page = 1; page <= total / 2 + 2; page++) {
          const found = yield* list({ page, per_page: 2 })
          expect(found).toMatchObject({ total, page, per_page: 2 })
          paged.push(...column(found, "id"))
        }
        expect(paged).toEqual(column(whole, "id"))
        expect(new Set(paged).size).toBe(total)
      })
    )

    it.effect(
      "says what is wrong with a bad call",
      withRecord(function* ({ id }) {
        const why = function* (code, args) {
          return (yield* refused(code, tool, args)).message
        }
        expect(yield* why("invalid_input", {})).toMatch(/action is required/)
        expect(yield* why("invalid_input", { action: "shred" })).toContain(create)
        expect(yield* why("invalid_input", { action: create })).toContain(Object.keys(fields(0))[0])
        expect(yield* why("invalid_input", { action: "update" })).toMatch(/needs id/)
        expect(yield* why("invalid_input", { action: "get", id, ...change })).toContain(erasable)
        expect(yield* why("invalid_input", { action: "update", id, clear: ["id"] })).toContain(erasable)
        expect(yield* why("invalid_input", { action: "update", id, ...change, clear: [erasable] })).toMatch(/both/)
        expect(yield* why("not_found", { action: "restore", id: "no-such" })).toContain("no-such")
      })
    )

    if (owner) {
      it.effect(
        "is not deleted under another person's name",
        withRecord(function* (made) {
          yield* refused("invalid_input", tool, { action: remove, id: made.id, contact_id: "Teo" })
          expect(yield* manage(kind, "get", { id: made.id, ...ILSE })).toEqual(made)
        })
      )
    }
  }
)
