import { parse } from "csv-parse/sync"
import { FastCheck as fc } from "effect"
import ICAL from "ical.js"
import { expect, it } from "vitest"
import { emptyCard } from "../../../src/formats/card.ts"
import { widened, writeCsvHeader, writeCsvRows } from "../../../src/formats/csv/write.ts"
import { writeVcard } from "../../../src/formats/vcard/write.ts"
import { read } from "../../fixtures/files/books.ts"
import { monicaExport } from "../../fixtures/files/monica.ts"

const SEEDED = { seed: 6, numRuns: 80 }

const textOf = (...more) =>
  fc
    .array(fc.constantFrom(..."aZ9 ,;:\\\"'=+-@é李😀", "\\n", "END:VCARD", "x".repeat(40), ...more), { maxLength: 8 })
    .map((pieces) => `${pieces.join("")}n`.trim())
const [line, prose] = [textOf(), textOf("\n", "\t")]

const card = fc.record({
  fields: fc.record(
    {
      first_name: line,
      middle_name: line,
      last_name: line,
      nickname: line,
      company: line,
      job_title: line,
      pronouns: line,
      work_notes: prose,
      status: fc.constant("archived"),
      birthday: fc.constantFrom("1977-11-03", "--02-29", "~1950")
    },
    { requiredKeys: ["first_name"] }
  ),
  methods: fc.uniqueArray(
    fc.record({
      type: fc.constantFrom("email", "phone", "website", "signal", "other"),
      value: line,
      label: line,
      is_primary: fc.constant(true)
    }),
    { selector: ({ type }) => type }
  ),
  addresses: fc.array(fc.record({ street_line_1: line, city: line, country: line, is_primary: fc.constant(true) }), {
    maxLength: 1
  }),
  customFields: fc.uniqueArray(fc.record({ name: line, value: prose }), { selector: ({ name }) => name, maxLength: 3 }),
  dates: fc.constant([]),
  notes: fc.array(prose, { maxLength: 1 }),
  tags: fc.array(line, { maxLength: 1 })
})
const cards = fc.array(card, { minLength: 1, maxLength: 3 })

const asVcard = (people) => people.map(writeVcard).join("")
const asCsv = (people) => {
  const widths = people.reduce(widened, [])
  return writeCsvHeader(widths) + writeCsvRows(widths, people)
}
const byType = (methods) => methods.toSorted((a, b) => a.type.localeCompare(b.type))

it.each([
  ["vCard", asVcard],
  ["CSV", asCsv]
])("%s gives back the same people", (_, write) => {
  fc.assert(
    fc.property(card, (one) => {
      const { fields, methods, addresses, customFields, notes, tags } = one
      const custom = Object.fromEntries(customFields.map(({ name, value }) => [name, value]))
      const { people, warnings } = read(write([one, one]))
      const person = { ...fields, methods: byType(methods), addresses, custom, notes, tags, reminders: [] }
      expect(people.map((found) => ({ ...found, methods: byType(found.methods) }))).toEqual([person, person])
      expect(warnings).toEqual([])
    }),
    SEEDED
  )
})

it("an independent parser reads our vCard, whose lines are short", () => {
  fc.assert(
    fc.property(line, line, prose, (first, last, note) => {
      // ical.js takes an escaped backslash before a separator for an escaped separator.
      const [first_name, last_name] = [first, last].map((name) => name.replaceAll("\\", ""))
      const text = writeVcard({ ...emptyCard(), fields: { first_name, last_name }, notes: [note.replaceAll(";", "")] })
      const parsed = new ICAL.Component(ICAL.parse(text))
      expect(parsed.getFirstPropertyValue("n").slice(0, 2)).toEqual([last_name, first_name])
      expect(parsed.getFirstPropertyValue("note")).toBe(note.replaceAll(";", ""))
      expect(Math.max(...text.split("\r\n").map((folded) => Buffer.byteLength(folded)))).toBeLessThanOrEqual(75)
    }),
    SEEDED
  )
})

it("no cell of our CSV is a formula", () => {
  fc.assert(
    fc.property(cards, (people) => {
      const rows = parse(asCsv(people), { bom: true })
      expect(rows).toHaveLength(people.length + 1)
      expect(rows.flat().filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([])
    }),
    SEEDED
  )
})

it("arbitrary, cut-off and damaged bytes give people, skipped records or a reason", () => {
  const whole = fc.oneof(cards.map(asVcard), cards.map(asCsv), fc.constant(monicaExport))
  const damaged = fc
    .tuple(whole, fc.nat(), fc.uint8Array({ maxLength: 12 }), fc.boolean())
    .map(([text, place, noise, isCut]) => {
      const bytes = Buffer.from(text)
      const at = place % bytes.length
      return Buffer.concat([bytes.subarray(0, at), noise, bytes.subarray(isCut ? bytes.length : at)])
    })
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array({ maxLength: 300 }), damaged), (bytes) => {
      const { refusal, people, skipped } = read(bytes)
      if (refusal !== undefined) expect(refusal).toMatch(/\.$/)
      else
        expect([...people.map(({ first_name }) => first_name), ...skipped.map(({ reason }) => reason)]).not.toContain(
          undefined
        )
    }),
    { ...SEEDED, numRuns: 300 }
  )
})
