import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { MOST_CARD_BYTES } from "../../../src/domain/records/synced-card.ts"
import { addPerson, call, column, manage, withCrm } from "../../fixtures/crm.ts"
import { everyRow } from "../../fixtures/every-record.ts"
import { profile } from "../../fixtures/files/transfer.ts"
import { jpegOfLength, setPhoto } from "../../fixtures/photos.ts"
import { cardOf, edit, fileOf, groupOf, put, served, undoLatest, valuesOf, vcard } from "../../fixtures/sync.ts"

it.effect.each([
  ["types in another order", "TEL;TYPE=HOME,FAX:555 0143", "TEL;TYPE=fax,home:555 0143"],
  ["a street as a list", "ADR:;;4 Elm Row\\nFlat 2\\, left;Porto;;;", "ADR:;;4 Elm Row,Flat 2\\, left;Porto;;;"],
  ["a suffix split at its spaces", "N:;Ilse;;;Jr.\\, PhD", "N:;Ilse;;;Jr.\\,,PhD"],
  [
    "a wrapped profile",
    "X-SOCIALPROFILE;TYPE=whatsapp:+12025550143",
    "X-SOCIALPROFILE;type=whatsapp:x-apple:%2B12025550143"
  ],
  ["a wrapped handle", "IMPP;X-SERVICE-TYPE=Chirp:ilse#1", "IMPP;X-SERVICE-TYPE=Chirp:x-apple:ilse%231"]
])("another app's spelling is no edit: %s", ([, first, second]) =>
  withCrm(function* () {
    const [before, after] = [first, second].map((line) => vcard("UID:ilse", "FN:Ilse", line))
    yield* put("ilse.vcf", before)
    const ilse = yield* profile("Ilse")
    yield* put("ilse.vcf", after)
    expect(yield* profile("Ilse")).toEqual(ilse)
    expect(yield* served("ilse.vcf")).toBe(after)
  })()
)

describe("Android's printed address", () => {
  const card = cardOf(
    "Ilse",
    ...["ADR;TYPE=home:;;4 Xylocarp Row;Porto;;;", "LABEL;TYPE=home:4 Xylocarp Row\\nPorto"],
    ...["ADR;TYPE=work:;;1 Quay;Faro;;;", "LABEL;TYPE=work:1 Quay\\nFaro"],
    "LABEL:Care of the harbour master"
  )
  const printed = Effect.map(served("ilse.vcf"), (text) => valuesOf(text, "LABEL"))
  const others = ["1 Quay\\nFaro", "Care of the harbour master"]

  it.effect(
    "does not outlive the address that it repeats",
    withCrm(function* () {
      yield* put("ilse.vcf", card)
      const { id } = (yield* profile("Ilse")).addresses.find(({ label }) => label === "home")
      yield* manage("address", "update", { id, street_line_1: "9 Oak Lane" })
      expect(yield* printed).toEqual(others)
      yield* undoLatest
      expect(yield* served("ilse.vcf")).toBe(card)
      yield* manage("address", "update", { id, is_primary: true })
      expect(yield* printed).toHaveLength(3)

      yield* manage("address", "remove", { id, permanent: true })
      expect(yield* printed).toEqual(others)
      expect(JSON.stringify(yield* everyRow)).not.toMatch(/xylocarp/i)
    })
  )

  it.effect(
    "is not handed over in a merge, where it would be taken for another address's",
    withCrm(function* () {
      yield* put("teo.vcf", cardOf("Teo", "ADR;TYPE=home:;;2 Mill Way;Braga;;;"))
      yield* put("ilse.vcf", card)
      yield* call("contact_merge", { primary_contact_id: "Teo", secondary_contact_id: "Ilse" })
      expect(valuesOf(yield* served("teo.vcf"), "LABEL")).toEqual(["Care of the harbour master"])
    })
  )
})

it.effect(
  "a value that is cut at a space stays whole on the card",
  withCrm(function* () {
    const long = `${"x".repeat(499)} and more`
    const card = cardOf("Ilse", "item1.TEL:555 0143", `item1.X-ABLabel:${long}`, `ADR:;;${long};;;;`)
    yield* put("ilse.vcf", card)
    expect(yield* served("ilse.vcf")).toBe(card)
  })
)

it.effect(
  "a line that is too long to read is no part of the note before it",
  withCrm(function* () {
    yield* put("ilse.vcf", cardOf("Ilse", "NOTE:Gate code", `X-BLOB:${"x".repeat(4_200_000)}`))
    const [{ id, body }] = (yield* profile("Ilse")).notes
    expect(body).toBe("Gate code")
    yield* manage("note", "update", { id, body: "No gate" })
    expect(valuesOf(yield* served("ilse.vcf"), "X-BLOB")).toHaveLength(1)
  })
)

it.effect(
  "the largest photo that is sent makes a card that a device may send back",
  withCrm(function* () {
    const { id } = yield* addPerson("Ilse")
    const file = yield* fileOf("Ilse")
    yield* setPhoto(id, jpegOfLength(7_500_001))
    expect(yield* served(file)).not.toContain("PHOTO")
    yield* setPhoto(id, jpegOfLength(7_500_000))
    const { length } = yield* served(file)
    expect(length).toBeGreaterThan(10_000_000)
    expect(length).toBeLessThan(MOST_CARD_BYTES - 65_536)
  })
)

it.effect(
  "a group whose making was undone can be sent again",
  withCrm(function* () {
    yield* put("ilse.vcf", cardOf("Ilse"))
    yield* put("choir.vcf", groupOf("Choir", ["ilse"]))
    yield* undoLatest
    expect(yield* served("choir.vcf")).toBeUndefined()
    yield* put("choir.vcf", groupOf("Choir", ["ilse"]))
    yield* edit("choir.vcf", (card) => card.replaceAll(":Choir", ":Band"))
    expect(column(yield* manage("tag", "list"), "name")).toEqual(["Band"])
    expect((yield* profile("Ilse")).tags).toEqual(["Band"])
  })
)
