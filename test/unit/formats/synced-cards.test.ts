import { FastCheck as fc } from "effect"
import { expect, it } from "vitest"
import { detailsIn } from "../../../src/formats/vcard/synced/meaning.ts"
import { asSent, contentKey } from "../../../src/formats/vcard/synced/pairing.ts"
import { firstCard, rewritten } from "../../../src/formats/vcard/synced/rewrite.ts"
import { linesOf, linesSent, textOf } from "../../../src/formats/vcard/synced/text.ts"

const PIECES = ["a", "Home", "mobile", " ", ";", ",", ":", "\\", "\\n", "\n", "=", '"', "é", "🦘", "\x01", "\uffff"]
const WHOLES = ["tel:", "https://x.com/ann", "+1 202 555 0143", "END:VCARD", "_$!<Other>!$_", "w".repeat(90)]
const text = fc
  .array(fc.constantFrom(...PIECES, ...WHOLES), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join(""))
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined })

const common = { label: maybe(text), is_primary: fc.boolean() }
const detail = fc.oneof(
  fc.record({ type: fc.constantFrom("phone", "email", "website", "signal", "other"), value: text, ...common }),
  fc.record({ type: fc.constant("address"), street_line_2: maybe(text), city: maybe(text), ...common })
)

const person = fc.record({
  uid: fc.constant("ilse"),
  fields: fc.record({
    first_name: text,
    ...Object.fromEntries(
      ["last_name", "name_suffix", "nickname", "company", "job_title"].map((field) => [field, maybe(text)])
    ),
    birthday: maybe(fc.constantFrom("1990-03-15", "--02-29", "0800-01-01"))
  }),
  details: fc.array(detail, { maxLength: 4 }),
  note: maybe(text),
  hasPhoto: fc.boolean(),
  tags: fc.constant([])
})

const FOREIGN = 'item5.X-ABDATE:2015-08-01\r\nitem5.X-ABLabel:Wedding\r\nX-ODD;A="b:c":in an \r\n\todd place\r\n'

it("rewrites any records into any card: once, with a line for each detail, and around what is unknown", () => {
  const property = fc.property(person, person, (earlier, later) => {
    const rewrite = (card, records) => textOf(rewritten(linesOf(card), records))
    const edited = {
      ...later,
      details: later.details.map((one, index) => ({ ...one, earlier: earlier.details[index] }))
    }
    const first = firstCard(earlier)
    expect(rewrite(first, earlier)).toBe(first)
    const card = rewrite(first.replace("UID:", `${FOREIGN}UID:`), edited)

    expect(textOf(linesSent(Buffer.from(card)))).toBe(card)
    expect(rewrite(card, later)).toBe(card)
    expect(card).toContain(FOREIGN)
    const said = (details) => details.map((one) => (one.type === "address" ? contentKey(one) : one.type)).sort()
    expect(said(detailsIn(linesOf(card)))).toEqual(said(asSent(later.details)))
  })
  fc.assert(property, { seed: 16, numRuns: Number(process.env.FUZZ_SEEDS ?? 3) * 100 })
})
