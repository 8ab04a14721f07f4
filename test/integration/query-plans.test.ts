import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { changesSince, currentMark } from "../../src/services/crm/sync/address-book.ts"
import { INCLUDES } from "../../src/services/crm/reports/contact-filter.ts"
import { CrmDatabase } from "../../src/services/database.ts"
import { attempt, call, withCrm } from "../fixtures/crm.ts"
import { seedEveryRecord } from "../fixtures/every-record.ts"
import { watchStatements } from "../fixtures/statements.ts"
import { cardOf, put } from "../fixtures/sync.ts"

/** These hold tens of rows however many people there are. */
const SMALL_TABLES = /\bFROM (activity_types|relationship_types|tags) r\b/

const EVERYDAY_CALLS = [
  ["prime"],
  [
    "contact_create",
    {
      first_name: "Ilse",
      last_name: "Marow",
      email: "i@marrow.test",
      phone: "+44 1632 960481",
      birthday: "--04-16",
      tags: ["band"]
    }
  ],
  ["contact_get", { contact_id: "Ilse Marrow" }],
  ["contact_get", { contact_id: "me" }],
  ["contact_update", { contact_id: "Ilse Marrow", last_name: "Verhoef", birthday: "1984-04-19" }],
  ["contact_list"],
  ["contact_list", { search: "ilse accordion" }],
  ["contact_list", { tags: ["band"] }],
  ["contact_list", { related_to: "Teo", relationship: "work" }],
  ...["name", "created_at", "last_interaction"].map((sort_by) => ["contact_list", { sort_by }]),
  ["contact_list", { contact_ids: ["Teo"], include: INCLUDES }],
  ["contact_list", { met_through: "Teo", missing: ["email"], any_of: ["reeds", "accordion"] }],
  ["global_search", { query: "accordion tuning" }],
  ["contact_timeline", { contact_id: "Teo" }],
  ["global_search", { query: "accordion" }],
  ["global_search", { query: "Brandvlod" }],
  ["global_search", { query: "ilse accordion" }],
  ["note_manage", { action: "create", contact_id: "Teo", body: "Sails" }],
  ["note_list"],
  ["note_list", { contact_id: "Teo" }],
  ["note_list", { query: "sails" }],
  [
    "activity_manage",
    { action: "create", type: "in_person", activity_type_id: "Coffee", participant_contact_ids: ["Teo"] }
  ],
  ["activity_list"],
  ["activity_list", { contact_id: "Teo" }],
  ["reminder_manage", { action: "create", contact_id: "Teo", title: "Call", reminder_date: "today" }],
  ["relationship_manage", { action: "add", contact_id: "Teo", relationship_type: "brother", related_contact_id: "me" }],
  ["upcoming_reminders"],
  ["upcoming_birthdays"],
  ["agenda"],
  ["agenda", { contact_id: "Teo", from: "last month", to: "next year" }],
  ["activity_list", { since: "last week", until: "today" }],
  ["contacts_needing_attention"],
  ["notification_list", { unread_only: true }],
  ["notification_read_all"],
  ["contact_delete", { contact_id: "Teo" }],
  ["contact_restore", { contact_id: "Teo" }]
]

/** Collects the statements that reach SQLite, and gives those whose plan reads a whole table. */
const watchPlans = () => {
  const statements = watchStatements()
  return () =>
    statements()
      .filter(({ source }) => !SMALL_TABLES.test(source))
      .flatMap(({ database, source, parameters }) => {
        const plan = [...database.prepare(`EXPLAIN QUERY PLAN ${source}`).iterate(...parameters)].map(
          ({ detail }) => detail
        )
        const madeOnTheSpot = plan.flatMap((step) => /^(?:CO-ROUTINE|MATERIALIZE) (\S+)/.exec(step)?.[1] ?? [])
        // Walking a table in the order of its primary key is a scan too. An index made for the query is not.
        const scanned = plan.flatMap((step) => /^SCAN (\w+)( USING INDEX sqlite_autoindex\w+)?$/.exec(step)?.[1] ?? [])
        return scanned
          .filter((table) => !madeOnTheSpot.includes(table))
          .map((table) => `${table} in ${source.replace(/\s+/g, " ")}`)
      })
}

it.effect(
  "no everyday call scans a whole table",
  withCrm(function* () {
    yield* seedEveryRecord
    const scans = watchPlans()
    yield* Effect.forEach(EVERYDAY_CALLS, ([name, args]) => call(name, args))
    yield* attempt("contact_get", { contact_id: "Toe" })
    expect([...new Set(scans())]).toEqual([])
  })
)

it.effect(
  "a scan is noticed",
  withCrm(function* () {
    const { sql, all } = yield* CrmDatabase
    const scans = watchPlans()
    yield* all(sql`SELECT id FROM notes WHERE body = ${"x"}`)
    expect(scans()).toEqual(["notes in SELECT id FROM notes WHERE body = ?"])
  })
)

it.effect(
  "a poll is one statement, a listing reads no card, and a device's edit scans no table",
  withCrm(function* () {
    yield* seedEveryRecord
    yield* put("oda.vcf", cardOf("Oda"))
    const statements = watchStatements()
    yield* currentMark
    expect(statements()).toHaveLength(1)
    yield* changesSince(undefined)
    expect(statements().filter(({ source }) => /\bcards\b/.test(source))).toEqual([])

    const scans = watchPlans()
    yield* put("yara.vcf", cardOf("Yara", "TEL:+1 202 555 0143", "NOTE:Gate"))
    yield* put("yara.vcf", cardOf("Yara", "TEL:+1 202 555 0144", "CATEGORIES:band"))
    expect([...new Set(scans())]).toEqual([])
  })
)
