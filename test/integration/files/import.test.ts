import { describe, expect, it } from "@effect/vitest"
import { Deferred, Effect, Fiber } from "effect"
import { Importer } from "../../../src/services/crm/import/importer.ts"
import { Progress } from "../../../src/services/progress.ts"
import { addPerson, call, column, listed, manage, refused, travel, withCrm } from "../../fixtures/crm.ts"
import { everyRow } from "../../fixtures/every-record.ts"
import { vcard } from "../../fixtures/files/books.ts"
import { monicaExport } from "../../fixtures/files/monica.ts"
import { backup, exported, importing, profile } from "../../fixtures/files/transfer.ts"

const NIA = vcard("FN:Nia Okoro", "EMAIL:nia@quay.test", "TEL:+44 7700 900123", "NOTE:Bakes rye", "CATEGORIES:Choir")
const BARE = vcard("FN:Tam Reed")
const FILES = { vCard: NIA + BARE + BARE, CSV: "Name,Tags\nTam Reed,Choir\nTam Reed,\n", Monica: monicaExport }
const counts = ({ created, updated, unchanged }) => [created, updated, unchanged]
const names = listed("contact_list", { status: "all" }, "name")

describe.each(Object.entries(FILES))("%s", (_, file) => {
  it.effect(
    "changes nothing the second time",
    withCrm(function* () {
      const { created } = yield* importing(file)
      yield* travel("2032-01-20T00:00:00Z")
      // Any call moves the birthdays on.
      yield* names
      const before = yield* backup
      expect(counts(yield* importing(file))).toEqual([0, 0, created])
      expect(yield* backup).toEqual(before)
    })
  )

  it.effect(
    "a dry run writes nothing, and reports what the import then does",
    withCrm(function* () {
      yield* addPerson("Nia Okoro", { email: "nia@quay.test" })
      const before = yield* everyRow
      const { dry_run, ...foretold } = yield* importing(file, { dry_run: true })
      expect([dry_run, yield* everyRow]).toEqual([true, before])
      expect(yield* importing(file)).toEqual({ ...foretold, import_id: expect.any(String) })
    })
  )

  it.effect(
    "can be undone, and imported again",
    withCrm(function* () {
      const { import_id, created } = yield* importing(file)
      const [people, statistics] = [yield* names, yield* call("data_statistics")]
      expect(yield* call("data_import", { undo: import_id })).toMatchObject({ moved_to_trash: created })
      expect(yield* names).toEqual([])
      expect(counts(yield* importing(file))).toEqual([created, 0, 0])
      expect([yield* names, yield* call("data_statistics")]).toEqual([
        people,
        { ...statistics, deleted_contacts: created }
      ])
      expect(counts(yield* importing(file))).toEqual([0, 0, created])
    })
  )
})

describe("someone already here", () => {
  it.effect.each([
    [["FN:Robert Vance", "EMAIL:ROB@vance.test"], true],
    [["FN:Robert Vance", "TEL:07700 900123"], true],
    [["FN:Bob Vance", "TEL:07700 900123"], false],
    [["FN:R. Vance", "URL:http://linkedin.com/in/rv/"], true],
    [["EMAIL:rob@vance.test"], true],
    [["FN:Robert Vance"], false],
    [["FN:Robert Vance", "TEL:+1 7700 900123"], false],
    [["FN:Edith Vance", "TEL:+44 7700 900123", "EMAIL:rob@vance.test"], false],
    [["FN:Robert Lund", "TEL:+44 7700 900123"], false],
    [["TEL:+44 7700 900123"], false]
  ])("%j", ([lines, isSame]) =>
    withCrm(function* () {
      const { id } = yield* addPerson("Robert Vance", { email: "rob@vance.test", phone: "+44 (0)7700 900123" })
      yield* manage("contact_method", "add", {
        contact_id: id,
        type: "linkedin",
        value: "https://www.linkedin.com/in/rv"
      })
      expect(counts(yield* importing(vcard(...lines)))).toEqual(isSame ? [0, 0, 1] : [1, 0, 0])
    })()
  )

  it.effect(
    "has their gaps filled and nothing overwritten, and undo opens the gaps again",
    withCrm(function* () {
      yield* addPerson("Nia Okoro", { email: "nia@quay.test", phone: "555 0100", company: "Quay", birthday: "--11-03" })
      const before = yield* profile("Nia")
      const report = yield* importing(NIA.replace("END", "ORG:Mill\r\nTITLE:Baker\r\nBDAY:1977-11-03\r\nEND"))
      expect([counts(report), report.warnings]).toEqual([[0, 1, 0], [expect.stringContaining("company: Mill")]])
      const nia = yield* profile("Nia")
      expect(nia).toMatchObject({
        company: "Quay",
        job_title: "Baker",
        birthday: "1977-11-03",
        tags: ["Choir"],
        notes: [{ body: "Bakes rye" }]
      })
      expect(column(nia.contact_methods, "is_primary")).toEqual([true, true, false])
      yield* call("data_import", { undo: report.import_id })
      expect(yield* profile("Nia")).toEqual(before)
    })
  )

  it.effect(
    "takes only one record of a file",
    withCrm(function* () {
      yield* addPerson("Nia Okoro", { email: "nia@quay.test" })
      expect(counts(yield* importing(NIA + NIA))).toEqual([1, 1, 0])
      expect(counts(yield* importing(NIA + NIA))).toEqual([0, 0, 2])
    })
  )

  it.effect(
    "is known by their source id under another name, unless it is only a counter",
    withCrm(function* () {
      yield* importing(vcard("UID:q-17", "FN:Nia Okoro") + vcard("UID:2", "FN:Tam Reed"))
      const later = vcard("UID:q-17", "FN:Nia Lund", "TITLE:Baker") + vcard("UID:2", "FN:Bea Holm")
      expect(counts(yield* importing(later))).toEqual([1, 1, 0])
      expect(yield* profile("Nia Okoro")).toMatchObject({ job_title: "Baker" })
    })
  )

  it.effect(
    "gains a name in place of their email address",
    withCrm(function* () {
      yield* importing(vcard("EMAIL:nia@quay.test"))
      yield* importing(NIA)
      expect(yield* names).toEqual(["Nia Okoro"])
    })
  )

  it.effect.each(["vcard", "csv", "json"])("is unchanged by Mob's own %s", (format) =>
    withCrm(function* () {
      yield* importing(monicaExport)
      yield* importing(NIA + BARE)
      const before = yield* backup
      expect(yield* importing(yield* exported(format))).toMatchObject({ created: 0, updated: 0, warnings: [] })
      expect(yield* backup).toEqual(before)
    })()
  )
})

it.effect(
  "the same file does not take back edits, merges or deletions",
  withCrm(function* () {
    const file = NIA + BARE + vcard("FN:Bea Holm")
    yield* importing(file)
    const { notes, contact_methods } = yield* profile("Nia")
    yield* manage("note", "delete", { id: notes[0].id })
    yield* manage("contact_method", "update", { id: contact_methods[0].id, value: "new@quay.test" })
    yield* manage("tag", "delete", { id: "Choir" })
    yield* call("contact_merge", { primary_contact_id: "Nia", secondary_contact_id: "Tam" })
    yield* call("contact_delete", { contact_id: "Bea" })
    const before = yield* backup
    expect(yield* importing(file)).toMatchObject({ unchanged: 3, warnings: [expect.stringContaining("trash")] })
    expect(yield* backup).toEqual(before)
    yield* call("contact_delete", { contact_id: "Bea", permanent: true })
    expect(counts(yield* importing(file))).toEqual([1, 0, 2])
  })
)

it.effect(
  "a second undo leaves those who have been restored",
  withCrm(function* () {
    const { import_id: undo } = yield* importing(NIA)
    yield* call("data_import", { undo })
    yield* call("contact_restore", { contact_id: "Nia" })
    yield* call("data_import", { undo })
    expect(yield* names).toEqual(["Nia Okoro"])
  })
)

it.effect(
  "reports rising progress, and stores nothing when it is cancelled",
  withCrm(function* () {
    const file = Buffer.from(Array.from({ length: 600 }, (_, n) => vcard(`FN:Guest ${n}`)).join(""))
    const before = yield* everyRow
    const [seen, halfSaved] = [[], yield* Deferred.make()]
    const report = ({ progress, message }) => {
      seen.push(progress)
      return message === "Indexing" ? Effect.zipRight(Deferred.succeed(halfSaved, true), Effect.never) : Effect.void
    }
    const fiber = yield* Effect.fork(Effect.provideService((yield* Importer).importFile(file), Progress, { report }))
    yield* Deferred.await(halfSaved)
    yield* Fiber.interrupt(fiber)
    expect(seen.length).toBeGreaterThan(5)
    expect(seen).toEqual([...new Set(seen)].sort((a, b) => a - b))
    expect(yield* everyRow).toEqual(before)
  })
)

it.effect(
  "takes base64, and refuses what it cannot act on",
  withCrm(function* () {
    expect(
      yield* call("data_import", { content_base64: Buffer.from(NIA, "utf16le").toString("base64") })
    ).toMatchObject({ created: 1 })
    for (const args of [
      {},
      { content: NIA, undo: "x" },
      { content_base64: NIA },
      { undo: "x", dry_run: true },
      { content: "hello" }
    ]) {
      yield* refused("invalid_input", "data_import", args)
    }
    yield* refused("not_found", "data_import", { undo: "x" })
    const tooLarge = yield* Effect.flip((yield* Importer).importFile(new Uint8Array(100 * 1024 * 1024 + 1)))
    expect(tooLarge.code).toBe("limit_exceeded")
  })
)
