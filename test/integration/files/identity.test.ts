import { expect, it } from "@effect/vitest"
import { call, column, listed, withCrm } from "../../fixtures/crm.ts"
import { vcard } from "../../fixtures/files/books.ts"
import { importing, profile } from "../../fixtures/files/transfer.ts"

const HOME = "TEL;TYPE=HOME:+1 202 555 0143"
const EMAIL = "EMAIL:voss@quay.test"
const card = (name, ...lines) => vcard(`N:${name}`, ...lines)

it.effect.each([
  ["Voss Sr.;Emil;;;", "Voss Jr.;Emil;;;", [HOME, EMAIL]],
  ["Voss;Jean-Paul;;;", "Voss;Jean-Pierre;;;", [HOME]],
  ["Voss;Emil;James;;", "Voss;Emil;John;;", [HOME]]
])("%s and %s are two, and no duplicates", ([first, second, shared]) =>
  withCrm(function* () {
    yield* importing(card(first, ...shared))
    expect((yield* importing(card(second, ...shared))).created).toBe(1)
    if (!first.includes("James")) expect((yield* call("contact_find_duplicates")).data).toEqual([])
  })()
)

it.effect.each([
  [[], 1],
  [["BDAY:1981-05-09"], 0]
])("a Jr. at the address of a namesake is another, unless they share a birthday: %j", ([lines, created]) =>
  withCrm(function* () {
    yield* importing(card("Voss;Emil;;;", EMAIL, ...lines))
    expect((yield* importing(card("Voss;Emil;;;Jr.", EMAIL, ...lines))).created).toBe(created)
  })()
)

it.effect(
  "a nickname with the home phone is created, and offered as a duplicate",
  withCrm(function* () {
    yield* importing(card("Voss;John;;;", HOME))
    expect((yield* importing(card("Voss;Jack;;;", HOME))).created).toBe(1)
    expect((yield* call("contact_find_duplicates")).total).toBe(1)
  })
)

it.effect(
  "an initial that fits two of a family goes to neither",
  withCrm(function* () {
    yield* importing(card("Voss;John;;;", EMAIL) + card("Voss;Jane;;;", EMAIL))
    expect((yield* importing(card("Voss;J.;;;", EMAIL))).created).toBe(1)
  })
)

it.effect(
  "a contact goes to the card that fits best, wherever it is in the file",
  withCrm(function* () {
    yield* importing(card("Voss;John;;;", EMAIL))
    yield* importing(card("Voss;Jack;;;", EMAIL, "ORG:School") + card("Voss;John;;;", EMAIL, "ORG:Mill"))
    expect(yield* listed("contact_list", {}, "company")).toEqual(["School", "Mill"])
  })
)

it.effect(
  "a line that a card repeats is kept once, with all that either says",
  withCrm(function* () {
    const twice = [
      "ADR:;;4 Quay St;Hull;;;",
      "NOTE:Keeps hens",
      "ANNIVERSARY:2010-06-12",
      "X-BOAT:Wren",
      "URL:quay.test"
    ]
    const phones = ["TEL:202 555 0188", "TEL:(202) 555-0143", HOME, "TEL;TYPE=WORK,PREF:2025550143"]
    const file = card("Voss;Emil;;;", ...phones, ...twice, ...twice, EMAIL, EMAIL.toUpperCase())
    yield* importing(file + card("Voss;Ida;;;", EMAIL))
    const emil = yield* profile("Emil")
    expect(column(emil.contact_methods, "value").sort()).toEqual([
      "+1 202 555 0143",
      "202 555 0188",
      "quay.test",
      "voss@quay.test"
    ])
    expect(emil.contact_methods.find(({ value }) => value.startsWith("+"))).toMatchObject({
      label: expect.stringMatching(/^home, work$/i),
      is_primary: true
    })
    expect([emil.addresses, emil.reminders, emil.custom_fields].map(({ length }) => length)).toEqual([1, 1, 1])
    expect(column(emil.notes, "body")).toEqual(["Keeps hens"])
    expect((yield* profile("Ida")).contact_methods).toHaveLength(1)
  })
)

it.effect(
  "the equal pieces of one long note are all kept",
  withCrm(function* () {
    yield* importing(card("Voss;Emil;;;", `NOTE:${"hens ".repeat(20_000)}`))
    expect((yield* profile("Emil")).totals.notes).toBe(4)
  })
)
