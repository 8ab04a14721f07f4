import { expect, it } from "@effect/vitest"
import { Deferred, Effect, Exit, Fiber, Option, Scope, Stream } from "effect"
import { mkdtempSync, rmSync, statSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { onTestFinished } from "vitest"
import { CHUNK_BYTES, CHUNK_ROWS, giveWay } from "../../../src/services/chunks.ts"
import { Importer } from "../../../src/services/crm/import/importer.ts"
import { Journal } from "../../../src/services/crm/store/journal.ts"
import { CrmDatabase } from "../../../src/services/database.ts"
import { Progress } from "../../../src/services/progress.ts"
import { bytesOf, spool } from "../../../src/services/spool.ts"
import { addPerson, call, travel, withCrm } from "../../fixtures/crm.ts"
import { vcard } from "../../fixtures/files/books.ts"
import { importing } from "../../fixtures/files/transfer.ts"

const range = (length) => Array.from({ length }, (_, n) => n)
const documentOf = (tables) => JSON.stringify({ format_version: 1, settings: {}, ...tables })
const total = (tool, args = {}) => Effect.map(call(tool, args), (page) => page.total)

it.effect(
  "data_import lets the account write while it reads the file",
  withCrm(function* () {
    const [isReading, mayGoOn] = [yield* Deferred.make(), yield* Deferred.make()]
    const report = () => Effect.zipRight(Deferred.succeed(isReading, true), Deferred.await(mayGoOn))
    const work = call("data_import", { content: vcard("FN:Nia Okoro", "EMAIL:nia@quay.test") })
    const fiber = yield* Effect.fork(Effect.provideService(work, Progress, { report }))
    yield* Deferred.await(isReading)
    yield* addPerson("Nia", { last_name: "Okoro", email: "nia@quay.test" })
    yield* Deferred.succeed(mayGoOn, true)
    expect(yield* Fiber.join(fiber)).toMatchObject({ created: 0, unchanged: 1 })
  })
)

it.effect(
  "what lies in different batches is joined up, and a dry run foretells it",
  withCrm(function* () {
    const count = CHUNK_ROWS + 10
    const side = (id, inverse_id, contact_id, related_contact_id, relationship_type) => ({
      id,
      inverse_id,
      contact_id,
      related_contact_id,
      relationship_type
    })
    const file = documentOf({
      contacts: range(count + 1).map((n) => ({
        id: `c${n}`,
        first_name: `Guest ${n}`,
        met_through_contact_id: `c${count}`
      })),
      relationships: [
        ...range(count).map((n) => side(`p${n}`, `k${n}`, `c${count}`, `c${n}`, "parent")),
        ...range(count).map((n) => side(`k${n}`, `p${n}`, `c${n}`, `c${count}`, "child"))
      ],
      food_preferences: range(count + 1).map((n) => ({
        id: `f${n}`,
        contact_id: `c${n % count}`,
        allergies: [`nut ${n}`]
      }))
    })
    const { dry_run, ...foretold } = yield* importing(file, { dry_run: true })
    expect(yield* importing(file)).toMatchObject({ ...foretold, created: count + 1, warnings: [] })
    expect(yield* call("contact_get", { contact_id: "c0" })).toMatchObject({
      met_through_contact_id: `c${count}`,
      relationships: [{ id: "k0" }],
      food_preferences: { allergies: ["nut 0", `nut ${count}`] }
    })
    expect(yield* importing(file)).toMatchObject({ created: 0, updated: 0, unchanged: count + 1 })
  })
)

it.effect(
  "a batch is not compared with the one before it",
  withCrm(function* () {
    yield* importing(
      documentOf({ contacts: [{ id: "ira", first_name: "Ira" }], notes: [{ contact_id: "ira", body: "Rows" }] })
    )
    const notes = range(CHUNK_ROWS + 10).map((n) => ({ id: `n${n}`, contact_id: "ira", body: "Rang" }))
    yield* importing(documentOf({ contacts: [{ id: "ira", first_name: "Ira" }], notes }))
    expect(yield* total("note_list")).toBe(notes.length + 1)
  })
)

it.effect(
  "large files take turns, and a small one waits for none",
  withCrm(function* () {
    const { read } = yield* Importer
    const large = Buffer.from(documentOf({ contacts: [], other: range(25).map(() => "x".repeat(200_000)) }))
    const first = yield* Scope.make()
    yield* Scope.extend(read(large), first)
    const second = yield* Effect.fork(Effect.scoped(read(large)))
    expect(yield* importing(vcard("FN:Tam Reed"))).toMatchObject({ created: 1 })
    yield* Effect.repeatN(giveWay, 200)
    expect(Option.isNone(yield* Fiber.poll(second))).toBe(true)
    yield* Scope.close(first, Exit.void)
    yield* Fiber.join(second)
  })
)

it.effect("a large commit empties the log, and leaves the next commits to do so as usual", () => {
  const folder = mkdtempSync(join(tmpdir(), "mob-"))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, "crm.db")
  return withCrm(
    function* () {
      const { sql, first, run, write } = yield* CrmDatabase
      yield* write(run(sql`CREATE TABLE ballast AS SELECT zeroblob(30000000) AS bytes`))
      expect(statSync(`${path}-wal`).size).toBe(0)
      expect(statSync(path).size).toBeGreaterThan(30_000_000)
      expect(yield* first(sql`PRAGMA wal_autocheckpoint`)).toEqual({ wal_autocheckpoint: 1000 })
    },
    { location: { path } }
  )()
})

it.effect("a long journal gives each edit once, in order, with those made while it is followed", () =>
  Effect.gen(function* () {
    const journal = yield* Journal
    const edit = (n) => ({ kind: "note", id: String(n), action: n === 59_999 ? "purge" : "create", contactIds: [] })
    yield* journal.record(range(60_000).map(edit))
    expect(yield* journal.purgedIds).toEqual(["59999"])
    const first = yield* journal.next
    yield* journal.record([edit(60_000)])
    const ids = [...first, ...(yield* journal.next)].map(({ id }) => id)
    expect([first.length, ids.join() === range(60_001).join(), yield* journal.next]).toEqual([50_000, true, []])
  }).pipe(Effect.provide(Journal.Default))
)

it.effect(
  "an import of many pages is undone around a later edit, imported again, and dropped from the history",
  withCrm(function* () {
    const { sql, all } = yield* CrmDatabase
    const row = (n) => `Guest${n},a${n}@quay.test ::: b${n}@quay.test ::: c${n}@quay.test\n`
    const content = `Name,Email\n${range(CHUNK_ROWS + 10)
      .map(row)
      .join("")}`
    const { import_id } = yield* call("data_import", { content })
    const older = yield* addPerson("Oda")
    yield* call("contact_merge", { primary_contact_id: `Guest${CHUNK_ROWS + 9}`, secondary_contact_id: older.id })
    expect(yield* call("data_import", { undo: import_id })).toMatchObject({
      moved_to_trash: CHUNK_ROWS + 9,
      contacts_kept: 1
    })
    expect(yield* call("data_import", { content, dry_run: true })).toMatchObject({ created: CHUNK_ROWS + 9 })
    yield* travel("2032-01-01T09:00:00Z")
    expect(yield* total("change_manage", { action: "list" })).toBe(0)
    expect(yield* all(sql`SELECT change FROM change_edits UNION SELECT change FROM change_contacts`)).toEqual([])
  })
)

it.effect("sending a long file lets waiting requests in, however quickly it is read", () =>
  Effect.gen(function* () {
    const file = yield* spool(Stream.make("x".repeat(3 * CHUNK_BYTES)))
    let isServed = false
    setImmediate(() => (isServed = true))
    const takeATurn = Effect.sync(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15))
    yield* Stream.runForEach(bytesOf(file), () => takeATurn)
    expect(isServed).toBe(true)
  })
)
