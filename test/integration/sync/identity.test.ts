import { describe, expect, it } from "@effect/vitest"
import { Effect, TestClock } from "effect"
import { Transactions } from "../../../src/services/crm/store/transactions.ts"
import { changesSince, currentMark, ownFileName } from "../../../src/services/crm/sync/address-book.ts"
import { Upkeep } from "../../../src/services/crm/upkeep/upkeep.ts"
import { addPerson, call, column, manage, withCrm } from "../../fixtures/crm.ts"
import { everyRow, seedEveryRecord } from "../../fixtures/every-record.ts"
import { backup, elsewhere, importing, profile } from "../../fixtures/files/transfer.ts"
import { photoLine, RED } from "../../fixtures/photos.ts"
import {
  book,
  cardOf,
  edit,
  fileOf,
  groupOf,
  latestChange,
  linesOf,
  membersOf,
  put,
  reasonFor,
  remove,
  served,
  undoLatest,
  valuesOf,
  withLines
} from "../../fixtures/sync.ts"

const everyone = Effect.map(call("contact_list"), ({ total }) => total)

/** The files that `work` changes in the book. A deleted one has a minus. */
const movedBy = Effect.fnUntraced(function* (work) {
  const mark = yield* currentMark
  yield* work
  return (yield* changesSince(mark)).entries.map(({ file_name, etag }) => (etag ? file_name : `-${file_name}`)).sort()
})

it.effect(
  "an account has no cards until a device asks, and a rebuild then moves none",
  withCrm(function* () {
    yield* seedEveryRecord
    yield* importing(cardOf("Oda", "X-SHADE:teal"))
    const { cards, book_entries, book_steps } = yield* everyRow
    expect([cards, book_entries, book_steps]).toEqual([[], [], []])
    expect(Object.keys(yield* book)).toHaveLength(4)
    expect(yield* movedBy((yield* Transactions).write((yield* Upkeep).rebuild))).toEqual([])
  })
)

it.effect(
  "a new name makes a new contact, but a UID is only once in the book",
  withCrm(function* () {
    yield* put("a.vcf", cardOf("Ilse", "EMAIL:ilse@marrow.test"))
    yield* put("b.vcf", cardOf("Ilse", "EMAIL:ilse@marrow.test").replace("UID:ilse", "UID:twin"))
    expect(yield* everyone).toBe(2)
    for (const file of ["b.vcf", "c.vcf"])
      expect(yield* Effect.flip(put(file, cardOf("Ilse")))).toMatchObject({ reason: "uid taken", holder: "a.vcf" })
  })
)

it.effect(
  "the archived leave the book, the deceased stay, and me is there once someone has made them",
  withCrm(function* () {
    yield* put("ilse.vcf", cardOf("Ilse"))
    const set = (status) => call("contact_update", { contact_id: "Ilse", status })
    expect((yield* set("archived")).address_book).toContain("leave the address book")
    expect(yield* book).toEqual({})
    expect(yield* movedBy(set("active"))).toEqual(["ilse.vcf"])
    expect(yield* movedBy(set("deceased"))).toEqual([])

    expect(yield* ownFileName).toBeUndefined()
    yield* call("contact_update", { contact_id: "me", job_title: "Pilot" })
    expect(valuesOf(yield* served(yield* ownFileName), "FN")).toEqual(["Wren Halloway"])
  })
)

it.effect.each([
  ["trashed", "ilse.vcf"],
  ["trashed", "renamed.vcf"],
  ["archived", "ilse.vcf"]
])("someone %s comes back with a PUT to %s, unless it names a version", ([state, file]) =>
  withCrm(function* () {
    yield* put("ilse.vcf", cardOf("Ilse"))
    const { id } = yield* call("contact_update", { contact_id: "Ilse", note: "Fears geese" })
    yield* state === "trashed" ? remove("ilse.vcf") : call("contact_update", { contact_id: id, status: state })
    expect(yield* reasonFor(put(file, cardOf("Ilse"), (etag) => etag !== undefined))).toBe("stale")
    expect((yield* put(file, cardOf("Ilse", "TITLE:Cooper"))).isNew).toBe(true)
    expect(yield* profile("Ilse")).toMatchObject({
      id,
      status: "active",
      job_title: "Cooper",
      notes: [{ body: "Fears geese" }]
    })
    expect(Object.keys(yield* book)).toEqual([file])
  })()
)

it.effect(
  "a merge leaves one card with what the other had, until it is undone",
  withCrm(function* () {
    const anniversary = (date) => [`item1.X-ABDATE:${date}`, "item1.X-ABLabel:Wedding"]
    yield* put("ilse.vcf", cardOf("Ilse", "X-SHADE:teal", "item1.TEL:55501", "item1.X-ABLabel:Boat"))
    yield* put(
      "ilsa.vcf",
      cardOf("Ilsa", "X-SHADE:red", "ORG:Kelp;Drying", "NOTE:Gate", ...anniversary("2015-08-01"), photoLine(RED))
    )
    yield* put("choir.vcf", groupOf("Choir", ["ilsa"]))
    const before = yield* book
    const merge = call("contact_merge", { primary_contact_id: "Ilse", secondary_contact_id: "Ilsa" })
    expect(yield* movedBy(merge)).toEqual(["-ilsa.vcf", "choir.vcf", "ilse.vcf"])
    const merged = yield* book
    expect(
      linesOf(merged["ilse.vcf"])
        .filter((line) => !/^NICKNAME/.test(line))
        .sort()
    ).toEqual(
      [
        ...linesOf(before["ilse.vcf"]),
        ...["item2.X-ABDATE:2015-08-01", "item2.X-ABLabel:Wedding", "ORG:Kelp;Drying", "NOTE:Gate"],
        `PHOTO;ENCODING=b;TYPE=PNG:${RED.toString("base64")}`
      ].sort()
    )
    expect(membersOf(merged["choir.vcf"])).toEqual(["ilse"])
    expect(yield* reasonFor(put("ilsa.vcf", before["ilsa.vcf"]))).toBe("superseded")

    yield* undoLatest
    expect(yield* book).toEqual(before)
    yield* undoLatest
    expect(yield* book).toEqual(merged)
  })
)

it.effect(
  "an import and its undoing move cards, and a backup restores the same book under new tokens",
  withCrm(function* () {
    yield* put("ilse.vcf", cardOf("Ilse", "X-SHADE:teal", "NOTE:Gate", photoLine(RED)))
    yield* put("choir.vcf", groupOf("Choir", ["ilse", "awaited"]))
    const [cards, document, mark] = [yield* book, yield* backup, yield* currentMark]
    const { import_id } = yield* importing(cardOf("Oda"))
    const oda = yield* fileOf("Oda")
    expect(yield* movedBy(call("data_import", { undo: import_id }))).toEqual([`-${oda}`])

    yield* elsewhere(function* () {
      yield* importing(document)
      expect(yield* book).toEqual(cards)
      expect(yield* reasonFor(changesSince(mark))).toBe("unknown token")
    })
    yield* elsewhere(function* () {
      yield* put("ilse.vcf", cardOf("Teo"))
      yield* importing(document)
      expect([yield* fileOf("Teo"), Object.keys(yield* book).length]).toEqual(["ilse.vcf", 3])
      expect(valuesOf(yield* served(yield* fileOf("Ilse")), "X-SHADE")).toEqual(["teal"])
    })
  })
)

it.effect(
  "more than 20 deletions in ten minutes are one change and one notification",
  withCrm(function* () {
    const files = Array.from({ length: 25 }, (_, index) => `P${index}`)
    for (const file of files) yield* put(file, cardOf(file, "BDAY:1990-03-15"))
    const notices = Effect.map(call("notification_list", { type: "custom" }), ({ data }) => data)
    yield* remove(files[0])
    yield* TestClock.adjust("11 minutes")
    yield* Effect.forEach(files.slice(1, 21), remove)
    expect(yield* notices).toEqual([])
    yield* Effect.forEach(files.slice(21, 23), remove)
    yield* addPerson("Oda")
    yield* Effect.forEach(files.slice(23), remove)

    const { id } = yield* latestChange
    expect(yield* notices).toMatchObject([
      { title: "Phone deleted more than 20 contacts", body: expect.stringContaining(id) }
    ])
    expect(column(yield* manage("change", "list", { contact_id: "Oda" }), "summary")).toEqual(["Added Oda."])
    yield* manage("change", "undo", { id })
    expect([yield* everyone, Object.keys(yield* book).length]).toEqual([25, 25])
  })
)

describe("no card's text, earlier or present, keeps", () => {
  const stored = Effect.map(everyRow, ({ cards, change_edits }) =>
    JSON.stringify([cards, change_edits.filter(({ kind }) => kind === "card")])
  )
  const erase = (kind, action, list) =>
    Effect.flatMap(profile("Ilse"), (ilse) => manage(kind, action, { id: ilse[list][0].id, permanent: true }))
  const eraseIlse = Effect.flatMap(profile("Ilse"), ({ id }) =>
    Effect.zipRight(remove("ilse.vcf"), call("contact_delete", { contact_id: id, permanent: true }))
  )
  const eraseTag = Effect.flatMap(manage("tag", "list"), ({ data }) =>
    manage("tag", "delete", { id: data[0].id, permanent: true })
  )
  const forget = (by) =>
    Effect.flatMap(call("contact_update", { contact_id: "Ilse", company: "Loom" }), ({ change_id }) =>
      manage("change", "forget", { [by]: { id: change_id, contact_id: "Ilse", all: true }[by] })
    )

  it.effect.each([
    ["an erased method", "EMAIL:xylocarp@a.test", erase("contact_method", "remove", "contact_methods")],
    ["an erased address", "ADR:;;;Xylocarp;;;", erase("address", "remove", "addresses")],
    ["an erased note", "NOTE:xylocarp", erase("note", "delete", "notes")],
    ["an erased tag", "CATEGORIES:xylocarp", eraseTag],
    ["an erased contact", "X-SHADE:xylocarp", eraseIlse],
    ...["id", "contact_id", "all"].map((by) => [`what is forgotten by ${by}`, "ORG:Xylocarp", forget(by)])
  ])("%s", ([, line, erasure]) =>
    withCrm(function* () {
      yield* put("teo.vcf", cardOf("Teo"))
      yield* edit("teo.vcf", withLines("X-SHADE:red"))
      yield* put("ilse.vcf", cardOf("Ilse", line))
      yield* edit("ilse.vcf", withLines("X-LATER:yes"))
      yield* call("contact_merge", { primary_contact_id: (yield* addPerson("Oda")).id, secondary_contact_id: "Ilse" })
      yield* undoLatest
      expect(yield* stored).toMatch(/xylocarp/i)
      yield* erasure
      expect(yield* stored).not.toMatch(/xylocarp/i)
      expect(valuesOf(yield* served("teo.vcf"), "X-SHADE")).toEqual(["red"])
    })()
  )
})
