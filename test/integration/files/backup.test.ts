import { expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc } from "effect"
import { mapKinds } from "../../../src/domain/records/kinds.ts"
import { addPerson, attempt, call, manage, refused, travel, withCrm } from "../../fixtures/crm.ts"
import { seedEveryRecord } from "../../fixtures/every-record.ts"
import { backup, elsewhere, exported, importing, profile } from "../../fixtures/files/transfer.ts"
import { cardOf, put } from "../../fixtures/sync.ts"

/** A CRM with every kind of record, some of them in the trash. */
const livedIn = Effect.gen(function* () {
  const { contact, note, relationship } = yield* seedEveryRecord
  yield* manage("settings", "update", { timezone: "Asia/Tokyo", default_currency: "JPY" })
  yield* manage("relationship", "define_type", { relationship_type: "landlord", inverse_type: "tenant" })
  yield* manage("relationship", "add", { contact_id: "me", relationship_type: "tenant", related_contact_id: "Teo" })
  yield* manage("relationship", "add", { contact_id: "Teo", relationship_type: "GP", related_contact_id: "me" })
  yield* manage("relationship", "remove", { id: relationship.id })
  yield* manage("note", "delete", { id: note.id })
  yield* manage("activity_type", "delete", { id: "Gym" })
  yield* manage("task", "create", { title: "Buy stamps" })
  yield* manage("debt", "create", { contact_id: "Teo", amount: 900, direction: "i_owe_them" })
  yield* manage("debt", "repay", { contact_id: "Teo", amount: 250 })
  yield* manage("debt", "create", { contact_id: "Teo", item: "Tent", direction: "they_owe_me" })
  yield* call("contact_update", { contact_id: "Teo", company: "Kelp & Co" })
  yield* call("contact_update", { contact_id: "Teo", clear: ["company"] })
  yield* call("notification_list")
  yield* put("ilsa.vcf", cardOf("Ilsa Marrow", "X-SHADE:teal", "NOTE:Gate code 4411"))
  const twin = yield* call("contact_update", { contact_id: "Ilsa", met_through_contact_id: "Teo" })
  yield* call("contact_merge", { primary_contact_id: contact.id, secondary_contact_id: twin.id })
  yield* call("contact_delete", {
    contact_id: (yield* addPerson("Gone Away", { birthday: "--02-29", tags: ["old"] })).id
  })
  return yield* backup
})

it.effect.each([false, true])("restores whole, where a blank own card exists: %s", (hasCard) =>
  withCrm(function* () {
    const document = yield* livedIn
    for (const table of mapKinds((kind) => kind.table)) expect(document[table], table).not.toEqual([])
    const { calendar_url } = yield* manage("settings", "get")
    expect(JSON.stringify(document)).not.toContain(calendar_url.slice(-30, -4))
    yield* travel("2031-04-16T00:00:00Z")
    yield* elsewhere(function* () {
      if (hasCard) yield* call("contact_update", { contact_id: "me", first_name: "Wren" })
      expect(yield* importing(document)).toMatchObject({ format: "mob", created: 4, warnings: [] })
      expect(yield* backup).toEqual(document)
      expect(yield* importing(document)).toMatchObject({ unchanged: 4, warnings: [] })
      expect(yield* backup).toEqual(document)
      expect(yield* profile(document.contact_aliases[0].id)).toMatchObject({ name: "Ilse Marrow" })
    })
  })()
)

it.effect(
  "merges into a CRM in use without loss or repeats",
  withCrm(function* () {
    const document = yield* livedIn
    yield* elsewhere(function* () {
      yield* addPerson("Ilse Marrow", { email: "ilse@marrow.test", birthday: "1984-04-18", tags: ["BAND"] })
      yield* call("food_preferences_upsert", { contact_id: "Ilse", allergies: ["kiwi"] })
      yield* manage("debt", "create", { contact_id: "Ilse", amount: 60, direction: "they_owe_me", reason: "Ferry" })
      const report = yield* importing(document)
      expect(report).toMatchObject({ created: 3, updated: 1, warnings: [expect.stringContaining("settings")] })
      expect(yield* profile("Ilse")).toMatchObject({
        tags: ["BAND"],
        food_preferences: { allergies: ["kiwi", "sesame"] }
      })
      const merged = yield* backup
      for (const table of mapKinds((kind) => kind.table))
        expect(merged[table].length, table).toBe(document[table].length)
      expect(merged.settings.timezone).toBe("UTC")
      yield* importing(document)
      expect(yield* backup).toEqual(merged)
    })
  })
)

it.effect(
  "can be imported again after an undo",
  withCrm(function* () {
    const document = yield* livedIn
    const statistics = yield* call("data_statistics")
    yield* elsewhere(function* () {
      yield* call("data_import", { undo: (yield* importing(document)).import_id })
      expect(yield* importing(document)).toMatchObject({ created: 3 })
      expect(yield* call("data_statistics")).toEqual({ ...statistics, deleted_contacts: 4 })
      expect(yield* importing(document)).toMatchObject({ created: 0, updated: 0 })
    })
  })
)

it.effect(
  "does not repeat what an undone import left in the trash",
  withCrm(function* () {
    yield* call("data_import", { undo: (yield* importing("Name,Tags,Notes\nOda Venn,band,Rows\n")).import_id })
    const document = yield* backup
    yield* importing(document)
    expect(yield* backup).toEqual(document)
  })
)

it.effect(
  "refuses a newer or shapeless document",
  withCrm(function* () {
    const refusal = (document) => refused("invalid_input", "data_import", { content: JSON.stringify(document) })
    expect((yield* refusal({ format_version: 2, contacts: [] })).message).toMatch(/newer Mob/)
    expect((yield* refusal({ format_version: 1, contacts: {} })).message).toMatch(/contacts is not a list/)
  })
)

it.effect(
  "warns of dangling references, repeated ids and bad values",
  withCrm(function* () {
    const { warnings, created } = yield* importing({
      format_version: 1,
      contacts: [
        { id: "a", first_name: "Nia", birthday: "soon", met_through_contact_id: "z", tag_ids: ["t"], hat: "red" },
        { id: "a", first_name: "Tam" }
      ],
      notes: [{ id: "n", contact_id: "z", body: "Lost" }],
      tasks: [{ id: "k", contact_id: "z", title: "Kept" }]
    })
    expect(created).toBe(2)
    for (const words of [
      /"a" is used twice/,
      /birthday "soon" is not valid/,
      /"z" leads nowhere/,
      /"hat"/,
      /Left out the note "Lost"/
    ]) {
      expect(warnings.join("\n")).toMatch(words)
    }
    expect((yield* manage("task", "list")).total).toBe(1)
  })
)

it.effect(
  "no damage to a document is an internal error, then or later",
  withCrm(function* () {
    const document = yield* livedIn
    const tables = mapKinds((kind) => kind.table)
    const ids = tables.flatMap((table) => document[table].slice(0, 3).map(({ id }) => id))
    const value = fc.oneof(
      fc.constantFrom(
        null,
        "",
        " ",
        -1,
        1e300,
        true,
        [],
        {},
        [[]],
        "2031-13-45T00:00:00.000Z",
        "9999-12-31",
        "y".repeat(600)
      ),
      fc.constantFrom(...ids)
    )
    const damage = fc.tuple(fc.constantFrom(...tables), fc.nat(), fc.nat(), value, fc.boolean())
    for (const damages of fc.sample(fc.array(damage, { minLength: 6, maxLength: 14 }), {
      seed: 6,
      numRuns: 20
    })) {
      const damaged = structuredClone(document)
      for (const [table, row, field, wrong, isCopy] of damages) {
        const record = damaged[table].at(-1 - (row % Math.min(3, damaged[table].length)))
        if (isCopy) damaged[table].push({ ...record, id: `copy${row}` })
        record[Object.keys(record)[field % Object.keys(record).length]] = wrong
      }
      yield* elsewhere(function* () {
        for (const args of [{ content: JSON.stringify(damaged) }, { content: JSON.stringify(document) }]) {
          const { isError, text } = yield* attempt("data_import", args)
          expect(isError, text + JSON.stringify(damages)).toBe(false)
        }
        for (const { id } of (yield* call("contact_list", { status: "all" })).data) yield* profile(id)
        yield* call("prime")
        yield* Effect.forEach(["ics", "vcard"], exported)
      })
    }
  })
)
