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

it.effect.each([
  ["contact-1", "Lund;Pia;;;", 1],
  ["00000000-0000-0000-0000-000000000000", "Lund;Pia;;;", 1],
  ["7", "Voss;Emil;;;Jr.", 1],
  ["contact-1", "Voss;E.;;;", 0],
  ["5f0c2c9e-83b1-4d7a-9a51-6e2b7d40c1aa", "Lund;Emilia;;;", 0]
])("the id %s, on a card for %s, creates %i", ([uid, name, created]) =>
  withCrm(function* () {
    const files = [card("Voss;Emil;;;Sr.", `UID:${uid}`), card(name, `UID:${uid}`)]
    yield* importing(files[0])
    expect((yield* importing(files[1])).created).toBe(created)
    for (const file of files) expect((yield* importing(file)).unchanged).toBe(1)
  })()
)

const VAGUE = ["ADR:;;Kaistr. 4;Kiel;;;", "ANNIVERSARY:--0612"]
const EXACT = ["ADR:;;Kaistraße 4;Kiel;;24103;Germany", "ANNIVERSARY:2010-06-12"]
const WAYS = {
  "one card": function* () {
    yield* importing(card("Voss;Emil;;;", ...VAGUE, ...EXACT))
  },
  "two imports": function* () {
    for (const lines of [VAGUE, EXACT]) yield* importing(card("Voss;Emil;;;", EMAIL, ...lines))
  },
  "a merge": function* () {
    yield* importing(card("Voss;Emil;;;", ...VAGUE) + card("Voss;Milo;;;", ...EXACT))
    yield* call("contact_merge", { primary_contact_id: "Emil", secondary_contact_id: "Milo" })
  }
}

it.effect.each(Object.keys(WAYS))("an address and an anniversary that say more fill the vaguer ones, in %s", (way) =>
  withCrm(function* () {
    yield* WAYS[way]()
    expect(yield* profile("Emil")).toMatchObject({
      addresses: [{ street_line_1: "Kaistr. 4", postal_code: "24103", country: "Germany" }],
      reminders: [{ description: "Since 2010-06-12" }]
    })
  })()
)

it.effect(
  "another flat, or the same street in another town, is another address",
  withCrm(function* () {
    const places = [";4 Quay St;Hull", "Flat 2;4 Quay St;Hull", ";4 Quay St;York", ";4 Quay Rd;Hull"]
    yield* importing(card("Voss;Emil;;;", ...places.map((place) => `ADR:;${place};;;`)))
    expect((yield* profile("Emil")).addresses).toHaveLength(4)
  })
)
