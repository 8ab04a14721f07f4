import { expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc, TestClock } from "effect"
import { CrmDatabase } from "../../../src/services/database.ts"
import { anyCall, idsIn, withIds } from "../../fixtures/any-call.ts"
import { addPerson, attempt, manage, withCrm } from "../../fixtures/crm.ts"
import { everyRow, giveEveryRecord, seedEveryRecord } from "../../fixtures/every-record.ts"

/** `FUZZ_SEEDS=100` makes a long run. */
const SEEDS = Array.from({ length: Number(process.env.FUZZ_SEEDS ?? 1) }, (_, index) => index + 1)

const some = (kind) => fc.nat().map((index) => (ids) => ids(kind, index))
const calling = (weight, name, args) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), args: fc.record(args) })
})

const anyStep = fc.oneof(
  { weight: 40, arbitrary: anyCall },
  calling(24, "change_manage", { action: fc.constant("undo"), id: some("change") }),
  calling(4, "change_manage", { action: fc.constant("undo") }),
  calling(1, "change_manage", { action: fc.constant("forget"), id: some("change") }),
  calling(5, "contact_merge", { primary_contact_id: some("contact"), secondary_contact_id: some("contact") }),
  calling(1, "contact_delete", { contact_id: some("contact"), permanent: fc.boolean() })
)

const FAULTS = {
  "a relationship without its other side": `relationships r WHERE NOT EXISTS (SELECT 1 FROM relationships i
    WHERE i.id = r.inverse_id AND i.contact_id = r.related_contact_id AND i.related_contact_id = r.contact_id
      AND (i.deleted_at IS NULL) = (r.deleted_at IS NULL))`,
  "a relationship with oneself": "relationships WHERE contact_id = related_contact_id",
  "an activity with nobody": "activities WHERE id NOT IN (SELECT activity_id FROM activity_participants)",
  "a merged contact who is still here": "contact_aliases WHERE id IN (SELECT id FROM contacts)",
  "a date of death of the living": "contacts WHERE deceased_date IS NOT NULL AND status <> 'deceased'",
  "their own introducer": "contacts WHERE met_through_contact_id = id",
  "two primaries":
    "contact_methods WHERE is_primary = 1 AND deleted_at IS NULL GROUP BY contact_id, type HAVING count(*) > 1",
  "a former detail apart from its source":
    "former_details f JOIN contact_methods m ON m.id = f.source_id WHERE m.contact_id <> f.contact_id",
  "a birthday without its reminder": `contacts c WHERE birthday_month_day IS NOT NULL AND status <> 'deceased'
    AND NOT EXISTS (SELECT 1 FROM reminders WHERE contact_id = c.id AND is_auto_generated = 1)`
}

const faults = Effect.flatMap(CrmDatabase, ({ sql, first }) =>
  Effect.filter(Object.keys(FAULTS), (fault) =>
    Effect.map(first(sql`SELECT 1 FROM ${sql.literal(FAULTS[fault])}`), Boolean)
  )
)

it.effect.each(SEEDS)("changes are undone and forgotten in any order, and the records stay sound (seed %i)", (seed) =>
  withCrm(function* () {
    const { contact } = yield* seedEveryRecord
    for (const name of ["Yara Marrow", "Oda Venn"])
      yield* giveEveryRecord((yield* addPerson(name, { birthday: "--05-02" })).id, contact.id)

    let undone = 0
    for (const { name, args: template, hoursLater = 0 } of fc.sample(anyStep, { seed, numRuns: 150 })) {
      yield* TestClock.adjust(`${hoursLater} hours`)
      const rows = yield* everyRow
      const changes = rows.changes.toSorted((a, b) => a.number - b.number).slice(-20)
      const args = withIds(template, idsIn({ ...rows, changes }, name))
      const { json, text } = yield* attempt(name, args)
      const story = `${name} ${JSON.stringify(args)?.slice(0, 300)}: ${text.slice(0, 300)}`
      expect(json.error?.code, story).not.toBe("internal")
      expect(yield* faults, story).toEqual([])
      if (json.is_undone) undone++
    }
    expect(undone).toBeGreaterThan(0)
    for (const { summary } of (yield* manage("change", "list", { per_page: 100 })).data)
      expect(summary).not.toMatch(/\bundefined\b|\[object/)
  })()
)
