import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { MOST_PHOTO_BYTES } from "../../../src/domain/records/photo.ts"
import { Importer } from "../../../src/services/crm/import/importer.ts"
import { CrmDatabase } from "../../../src/services/database.ts"
import { Downloads } from "../../../src/services/downloads.ts"
import { textOf } from "../../../src/services/spool.ts"
import { addPerson, call, manage, travel, withCrm } from "../../fixtures/crm.ts"
import { everyRow } from "../../fixtures/every-record.ts"
import { vcard } from "../../fixtures/files/books.ts"
import { backup, elsewhere, exported, importing, profile } from "../../fixtures/files/transfer.ts"
import { BLUE, folded, jpegOfLength, photoLine, photoOf, RED, setPhoto } from "../../fixtures/photos.ts"

const IMAGE = jpegOfLength(1000)
const BASE64 = IMAGE.toString("base64")
const APPLES_HEAD = `PHOTO;X-ABCROP-RECTANGLE=ABClipRect_1&0&0&640&640&${"Qk".repeat(11)}==;ENCODING=b;TYPE=JPEG:`

const photoNamed = (name) => Effect.flatMap(profile(name), ({ id }) => photoOf(id))
const importLarge = (text) => Effect.flatMap(Importer, ({ importFile }) => importFile(Buffer.from(text)))

it.effect(
  "comes from a vCard however it is written, and a link stays a link",
  withCrm(function* () {
    const lines = [
      photoLine(IMAGE),
      `PHOTO;JPEG;ENCODING=BASE64:\r\n${BASE64.replace(/.{1,72}/g, "    $&\r\n")}`,
      `PHOTO;BASE64:${BASE64.replace(/.{1,76}/g, "$&\n")}`,
      folded(`item1.photo:data:image/jpeg;base64,${BASE64}`),
      folded(`PHOTO;VALUE=uri:data\\:image/jpeg\\;base64\\,${BASE64}`),
      `PHOTO;X-FROM="urn:a:b";ENCODING=b:${BASE64}`,
      folded(APPLES_HEAD + BASE64),
      `PHOTO;TYPE=JPEG:${BASE64}`
    ]
    const link = "https://faces.test/ida.jpg"
    const cards = lines.map((line, index) => vcard(`N:;Sam${index}`, line, "TITLE:Cooper"))
    const others = [vcard("N:;Ida", `PHOTO;VALUE=uri:${link}`), vcard("N:;Uma", "PHOTO;ENCODING=b:")]
    expect(yield* importing([...cards, ...others].join(""))).toMatchObject({ created: 10, warnings: [] })
    for (const index of lines.keys()) {
      expect(yield* profile(`Sam${index}`)).toMatchObject({ has_photo: true, job_title: "Cooper", custom_fields: [] })
      expect(yield* photoNamed(`Sam${index}`), lines[index]).toEqual(IMAGE)
    }
    expect(yield* profile("Ida")).toMatchObject({ has_photo: false, avatar_url: link })
  })
)

it.effect(
  "one that is refused costs a remark and not the card, and 10 MiB fit",
  withCrm(function* () {
    const largest = jpegOfLength(MOST_PHOTO_BYTES)
    const svg = `PHOTO:data:image/png;base64,${btoa("<svg onload='x()'/>")}`
    const report = yield* importLarge(
      vcard("N:;Sam", folded(APPLES_HEAD + largest.toString("base64"))) +
        vcard("N:;Ida", photoLine(jpegOfLength(MOST_PHOTO_BYTES + 1))) +
        vcard("N:;Uma", svg, photoLine(RED), photoLine(BLUE))
    )
    expect(report).toMatchObject({ created: 3, skipped: [] })
    expect(report.warnings.join()).toMatch(/10 MiB: 1.*not JPEG.*: 1.*only one: 1/)
    expect([yield* photoNamed("Ida"), yield* photoNamed("Uma")]).toEqual([undefined, RED])
    const document = yield* exported("json")
    yield* elsewhere(function* () {
      yield* importLarge(document)
      expect((yield* photoNamed("Sam")).equals(largest)).toBe(true)
    })
  })
)

it.effect.each(["UID:sam-1", "TITLE:Cooper"])("importing a card with %s again fills the gap, once", (line) =>
  withCrm(function* () {
    // An earlier Mob saw only this much of the card.
    yield* importing(vcard("N:;Sam", line))
    const card = vcard("N:;Sam", line, photoLine(RED))
    expect(yield* importing(card, { dry_run: true })).toMatchObject({ created: 0, updated: 1 })
    expect((yield* everyRow).image_parts).toEqual([])
    yield* call("data_import", { undo: (yield* importing(card)).import_id })
    expect(yield* photoNamed("Sam")).toBeUndefined()

    expect(yield* importing(card)).toMatchObject({ created: 0, updated: 1, warnings: [] })
    expect(yield* importing(card)).toMatchObject({ unchanged: 1, warnings: [] })
    expect((yield* importing(vcard("N:;Sam", line, photoLine(BLUE)))).warnings.join()).toMatch(/has another: 1/)
    expect(yield* photoNamed("Sam")).toEqual(RED)

    yield* call("contact_update", { contact_id: "Sam", clear: ["photo"] })
    expect(yield* importing(card)).toMatchObject({ unchanged: 1, warnings: [expect.stringContaining("removed")] })
    expect(yield* photoNamed("Sam")).toBeUndefined()
  })()
)

it.effect(
  "fills in those of Mob 0.1.0's contacts, whose cards it read another way, and takes no namesake for them",
  withCrm(function* () {
    const ira = (...lines) => vcard("N:Voss;Ira;;Dr.;", "ADR:;;1 Quay;Oslo;;;", ...lines)
    yield* importing(ira("NOTE:Rows") + vcard("ORG:Kelp") + vcard("ORG:Kelp"))
    const { sql, run } = yield* CrmDatabase
    yield* run(sql`UPDATE import_sources SET import_id = NULL, digest = 'other ' || digest`)
    yield* travel("2031-05-01T00:00:00Z")
    yield* manage("note", "create", { contact_id: "Ira", body: "Moved the boat" })
    const { id } = yield* profile("Ira")

    for (const namesake of [ira("NOTE:Sails"), ira(), ira("NOTE:Rows", "BDAY:1950-01-02")])
      expect(yield* importing(namesake, { dry_run: true })).toMatchObject({ created: 1 })
    const file = ira("NOTE:Rows", photoLine(RED)) + vcard("ORG:Kelp") + vcard("ORG:Kelp", photoLine(BLUE))
    expect(yield* importing(file)).toMatchObject({ created: 0, updated: 2, unchanged: 1 })
    expect(yield* importing(file)).toMatchObject({ unchanged: 3 })
    expect(yield* photoOf(id)).toEqual(RED)
  })
)

it.effect(
  "comes from Monica's avatar, or else from its stored card",
  withCrm(function* () {
    const record = (uuid, properties) => ({ uuid, properties })
    const contacts = [
      record("a", { first_name: "Sam", avatar: { avatar_photo: "p" }, vcard: vcard("N:;Sam", photoLine(BLUE)) }),
      record("b", { first_name: "Ida", vcard: vcard("N:;Ida", photoLine(BLUE)) }),
      record("c", { first_name: "Uma", avatar: { avatar_photo: "gone" } })
    ]
    const photos = [
      record("svg", { dataUrl: 'data:image/svg+xml,<svg id="a"/>' }),
      record("p", { dataUrl: `data:image/jpeg;base64,${BASE64}` })
    ]
    const data = [
      { type: "contact", values: contacts },
      { type: "photo", values: photos }
    ]
    const escaped = JSON.stringify({ account: { data } }).replaceAll("/", "\\/").replaceAll("+", "\\u002B")
    expect((yield* importing(escaped)).warnings.join()).toMatch(/does not hold: 1.*only one: 1/)
    expect(yield* Effect.forEach(["Sam", "Ida", "Uma"], photoNamed)).toEqual([IMAGE, BLUE, undefined])
  })
)

it.effect.each(["json", "vcard"])("goes out in a %s download, and never in the tool's result", (format) =>
  withCrm(function* () {
    yield* addPerson("Ida")
    const { id } = yield* addPerson("Sam", { avatar_url: "https://faces.test/sam" })
    expect(yield* call("data_export", { format })).not.toHaveProperty("with_photos")
    yield* setPhoto(id, RED)
    const result = yield* call("data_export", { format })
    expect(JSON.stringify(result)).toContain("Ida")
    expect(JSON.stringify(result)).not.toMatch(/base64|iVBOR/)
    const { file } = yield* (yield* Downloads).find(result.with_photos.download_url.split("/").at(-1))
    const whole = yield* textOf(file)

    yield* elsewhere(function* () {
      const { warnings } = yield* importing(result.content ?? result)
      expect(warnings).toEqual(format === "json" ? [expect.stringContaining("does not hold: 1")] : [])
      expect(yield* importing(whole)).toMatchObject({ created: 0, updated: 1, warnings: [] })
      expect(yield* profile("Sam")).toMatchObject({ avatar_url: "https://faces.test/sam" })
      expect(yield* photoNamed("Sam")).toEqual(RED)
      yield* call("contact_update", { contact_id: "Sam", clear: ["photo"] })
      expect(yield* importing(whole)).toMatchObject({ updated: 0 })
    })
  })()
)

it.effect(
  "a document's digest is not believed",
  withCrm(function* () {
    yield* setPhoto((yield* addPerson("Sam")).id, RED)
    const [photo] = (yield* backup).photos
    const data_url = `data:image/png;base64,${BLUE.toString("base64")}`
    const contacts = [{ id: "ida", first_name: "Ida" }]
    yield* importing({ format_version: 1, contacts, photos: [{ ...photo, contact_id: "ida", data_url }] })
    expect(yield* Effect.forEach(["Sam", "Ida"], photoNamed)).toEqual([RED, BLUE])
  })
)
