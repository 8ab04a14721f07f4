import { Either, FastCheck as fc } from "effect"
import { describe, expect, it } from "vitest"
import { InvalidInput } from "../../../src/domain/errors.ts"
import { contentLines } from "../../../src/formats/content-lines.ts"
import { MOST_CELLS, rowsOf } from "../../../src/formats/csv/rows.ts"
import { LongList } from "../../../src/formats/json/long-list.ts"
import { parseJson } from "../../../src/formats/json/parse.ts"
import { MOST_RECORD_BYTES, TOO_MANY_ITEMS } from "../../../src/formats/limits.ts"
import { OffHeapList } from "../../../src/formats/off-heap-list.ts"
import { Allowance, openZip } from "../../../src/formats/packed/zip.ts"
import { read, vcard } from "../../fixtures/files/books.ts"
import { zipOf } from "../../fixtures/files/packed.ts"

const parsed = (text) => {
  const parsing = parseJson(Buffer.from(text))
  let step = parsing.next()
  while (!step.done) step = parsing.next()
  return step.value
}
const spelled = (value) => JSON.stringify(value, (_, part) => (part instanceof LongList ? [...part] : part))

describe("JSON that is parsed in runs", () => {
  const long = 'é\\"],}'.repeat(25_000)

  it("is what JSON.parse gives, wherever the runs end", () => {
    const nested = fc.tuple(fc.jsonValue(), fc.jsonValue(), fc.constantFrom(0, 1))
    const property = fc.property(nested, ([a, b, indent]) => {
      const text = JSON.stringify(
        { a, list: [a, long, b, [long, b]], [long]: { ["__proto__"]: b, long } },
        null,
        indent
      )
      expect(spelled(parsed(text)) === JSON.stringify(JSON.parse(text))).toBe(true)
    })
    fc.assert(property, { seed: 12, numRuns: 20 })
  })

  it.each(["[@,]", "[,@]", "[@ @]", "[@,,1]", "[@}", "[@", "[@]]", '{"a":@,}', '{"a" @}', "{1:@}", "{@}", "[@,tru]"])(
    "refuses %s, with a short text and with a long one",
    (form) => {
      for (const text of ["x", long])
        expect(parsed(form.replaceAll("@", JSON.stringify(text)))).toBeInstanceOf(InvalidInput)
    }
  )

  it("names the line of a fault in a later run", () => {
    expect(parsed(`{"notes":[\n${'{"body":"Żółw"},\n'.repeat(20_000)}{"body" 1}]}`).message).toContain("line 20002.")
  })

  it("refuses more values than it can hold, except in the tables, which it does not hold", () => {
    const many = `[${"0,".repeat(3_000_000)}0]`
    expect(parsed(`{"account":{"data":${many}}}`).message).toContain("3,000,000 values")
    expect(parsed(`{"notes":${many}}`).notes.length).toBe(3_000_001)
  })
})

describe("a record past the limit of text", () => {
  const long = "x".repeat(MOST_RECORD_BYTES + 1)

  it.each([
    ["card", () => vcard("FN:Ira Voss", `NOTE:${long}`) + vcard("FN:Tam Reed")],
    ["card", () => vcard("FN:Ira Voss", ...Array(17).fill(`NOTE:${long.slice(0, 1 << 20)}`)) + vcard("FN:Tam Reed")],
    ["row", () => `Name,Notes\nIra Voss,"${long}"\nTam Reed,\n`],
    ["entry", () => `dn: cn=Ira\ncn: Ira Voss\ndescription: ${long}\n\ndn: cn=Tam\ncn: Tam Reed\n`]
  ])("costs only its own %s", (noun, file) => {
    const { people, skipped } = read(file())
    expect(people.map(({ first_name }) => first_name)).toEqual(["Tam"])
    expect(skipped.map(({ reason }) => reason)).toEqual([`The ${noun} is past the limit of 4 MiB of text.`])
  })

  it("is not one whose photo is that long", () => {
    expect(read(vcard("FN:Ira Voss", `PHOTO;ENCODING=b:${long}`)).person.first_name).toBe("Ira")
  })

  it("refuses a document", () => {
    expect(read(`{"format_version":1,\n"notes":[{"body":"${long.repeat(4)}"}]}`).refusal).toContain(
      "line 2 is past the limit"
    )
  })
})

describe("a record that lists too much", () => {
  const many = (separator) => Array.from({ length: 10_002 }, (_, index) => `t${index}`).join(separator)

  it.each([
    ["card", vcard("FN:Ira Voss", `CATEGORIES:${many(",")}`) + vcard("FN:Tam Reed")],
    ["row", `Name,Tags\nIra Voss,${many(";")}\nTam Reed,\n`],
    ["row", `Name,Email\nIra Voss,${many("@quay.test ")}\nTam Reed,\n`],
    ["entry", `dn: cn=Ira\ncn: Ira Voss\nmail: ${many("@quay.test ")}\n\ndn: cn=Tam\ncn: Tam Reed\n`]
  ])("costs only its own %s", (noun, file) => {
    const { people, skipped } = read(file)
    expect(people.map(({ first_name }) => first_name)).toEqual(["Tam"])
    expect(skipped.map(({ reason }) => reason)).toEqual([`The ${noun} ${TOO_MANY_ITEMS}`])
  })

  it("is not one whose note has that many commas", () => {
    for (const file of [vcard("FN:Ira Voss", `NOTE:${many(", ")}`), `Name,Notes\nIra Voss,"${many(", ")}"\n`])
      expect(read(file).person.notes.join("")).toBe(many(", "))
  })

  it("is cut with a warning in a document", () => {
    const { person, warnings } = read(
      `{"format_version":1,"contacts":[{"first_name":"Ira","tag_ids":["${many('","')}"]}]}`
    )
    expect([person.tags.length, warnings.join()]).toEqual([10_000, expect.stringContaining(TOO_MANY_ITEMS)])
  })
})

it("a note of nothing but escapes is read whole", () => {
  const notesOf = (line) => read(vcard("FN:Ira Voss", line)).person.notes.join("")
  expect(notesOf(`NOTE:${"é\\,\\\\n\\N\\x".repeat(9000)}\\`) === `${"é,\\n\n\\x".repeat(9000)}\\`).toBe(true)
  expect(notesOf(`NOTE;ENCODING=QUOTED-PRINTABLE:${"=D0=b6==3Dz=4z".repeat(9000)}`) === "ж==z=4z".repeat(9000)).toBe(
    true
  )
})

it("a row is read no further than its limit of cells", () => {
  const [wide, next] = rowsOf(`${",".repeat(MOST_CELLS + 5)}"never closed\nTam`, ",")
  expect([wide.cells.length, next.cells]).toEqual([MOST_CELLS + 1, ["Tam"]])
})

it("an archive's member is unpacked in steps, and whole", () => {
  const text = Array.from({ length: 20_000 }, (_, index) => Math.sin(index)).join()
  const unpacking = Either.getOrThrow(openZip(zipOf({ "a.csv": text }), new Allowance()))
    .get("a.csv")
    .unpack()
  let [steps, step] = [0, unpacking.next()]
  for (; !step.done; steps++) step = unpacking.next()
  expect(steps).toBeGreaterThan(20)
  expect(step.value.toString() === text).toBe(true)
})

it("a long sheet keeps the letters that lie across its pieces", () => {
  const note = "Ж🦘é".repeat(2000)
  const { people } = read(`Name,Notes\n${`Ira Voss,${note}\n`.repeat(150)}`)
  expect(people.filter(({ notes }) => notes[0] === note)).toHaveLength(150)
})

it("a line is folded between characters, within 75 bytes", () => {
  const line = "NOTE:" + "aЖ🦘".repeat(500)
  const folded = contentLines([line])
  expect(folded.replaceAll("\r\n ", "")).toBe(`${line}\r\n`)
  expect(Math.max(...folded.split("\r\n").map((piece) => Buffer.byteLength(piece)))).toBeLessThanOrEqual(75)
})

it("a list outside the heap keeps an item's place when it is put again", () => {
  const list = new OffHeapList()
  const long = { text: "🦘\ud800".repeat(5000) }
  for (const [item, key] of [[1, "a"], [2], [long, "a"]]) list.put(item, key)
  expect(Array.from(list.places(), (place) => list.at(place))).toEqual([long, 2])
  expect([list.get("a"), list.get("b")]).toEqual([long, undefined])
})
