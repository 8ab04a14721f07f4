import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { currentMark } from "../../../src/services/crm/sync/address-book.ts"
import { addPerson, call, column, manage, withCrm } from "../../fixtures/crm.ts"
import { everyRow } from "../../fixtures/every-record.ts"
import { profile } from "../../fixtures/files/transfer.ts"
import { BLUE, jpegOfLength, photoLine, photoOf, RED, setPhoto } from "../../fixtures/photos.ts"
import {
  cardOf,
  edit,
  fileOf,
  latestChange,
  linesOf,
  put,
  reasonFor,
  served,
  undoLatest,
  valuesOf,
  vcard,
  withLines
} from "../../fixtures/sync.ts"

const FROM_AN_IPHONE = vcard(
  "PRODID:-//Apple Inc.//iPhone OS 18.0//EN",
  "N:Marrow;Ilse;K.;Dr.;PhD",
  "FN:Dr. Ilse K. Marrow PhD",
  "NICKNAME:Illy",
  "X-PHONETIC-LAST-NAME:Maro",
  "ORG:Kelp & Co;Drying",
  "TITLE;LANGUAGE=en:Cooper",
  "item1.EMAIL;type=INTERNET;type=pref:ilse@marrow.test",
  "item1.X-ABLabel:_$!<Other>!$_",
  "TEL;type=IPHONE;type=CELL;type=VOICE;type=pref;X-SIM=2:+1 (202) 555-0143",
  "item2.TEL:+1 202 555 0144",
  "item2.X-ABLabel:Boat",
  "item3.ADR;type=HOME;type=pref:;;4 Elm Row\\nFlat 2;Porto;;4000;Portugal",
  "item3.X-ABADR:pt",
  "IMPP;X-SERVICE-TYPE=Skype:skype:ilse.m",
  "NOTE:Gate code 4411",
  "BDAY;X-APPLE-OMIT-YEAR=1604:1604-06-26",
  "item4.X-ABDATE;type=pref:2015-08-01",
  "item4.X-ABLabel:_$!<Anniversary>!$_",
  'X-ODD;A="b;c":folded in an \r\n odd place',
  "UID:ilse"
)

const putIlse = Effect.zipRight(put("ilse.vcf", FROM_AN_IPHONE), profile("Ilse"))
const methodWith = (contact, part) => contact.contact_methods.find(({ value }) => value.includes(part))

/** The lines that `work` takes from Ilse's card, and those that it adds. */
const rewrittenBy = Effect.fnUntraced(function* (work) {
  const before = linesOf(yield* served("ilse.vcf"))
  yield* work
  const after = linesOf(yield* served("ilse.vcf"))
  return [before.filter((line) => !after.includes(line)), after.filter((line) => !before.includes(line))]
})

describe("a device's card", () => {
  it.effect(
    "gives records for what Mob understands, and comes back byte for byte",
    withCrm(function* () {
      expect(yield* put("ilse.vcf", FROM_AN_IPHONE)).toEqual({ isNew: true, etag: expect.any(String) })
      expect(yield* served("ilse.vcf")).toBe(FROM_AN_IPHONE)
      const ilse = yield* profile("Ilse")
      expect(ilse).toMatchObject({
        ...{ name_prefix: "Dr.", middle_name: "K.", name_suffix: "PhD", nickname: "Illy", birthday: "--06-26" },
        ...{ company: "Kelp & Co", job_title: "Cooper", notes: [{ body: "Gate code 4411" }] },
        addresses: [{ label: "home", street_line_1: "4 Elm Row", street_line_2: "Flat 2", is_primary: true }]
      })
      expect(methodWith(ilse, "0144")).toMatchObject({ label: "Boat", is_primary: false })
      expect(methodWith(ilse, "ilse.m")).toMatchObject({ type: "other", label: "Skype" })
      const { custom_fields, reminders } = yield* everyRow
      expect([custom_fields, reminders.filter(({ is_auto_generated }) => !is_auto_generated)]).toEqual([[], []])
      expect(yield* latestChange).toMatchObject({
        source: "Phone",
        summary: expect.stringMatching(/^Added Ilse Marrow/)
      })
    })
  )

  it.effect(
    "changes no record when it is only spelled anew",
    withCrm(function* () {
      const before = yield* putIlse
      const respelled = FROM_AN_IPHONE.replaceAll("item2", "item9")
        .replace("+1 (202) 555-0143", "2025550143")
        .replace(";X-APPLE-OMIT-YEAR=1604:1604", ";value=date:1604")
      expect((yield* put("ilse.vcf", respelled)).etag).toBeDefined()
      expect(yield* profile("Ilse")).toEqual(before)
      const [change, mark] = [yield* latestChange, yield* currentMark]
      yield* put("ilse.vcf", respelled)
      expect([yield* latestChange, yield* currentMark]).toEqual([change, mark])
    })
  )

  it.effect(
    "edits records in place, trashes what it drops, and is undone to the byte",
    withCrm(function* () {
      const before = yield* putIlse
      yield* edit("ilse.vcf", (card) =>
        card
          .replace(/item2.*\r\n|item4.*\r\n|NICKNAME.*\r\n/g, "")
          .replace("4 Elm Row", "9 Oak Row")
          .replace("_$!<Other>!$_", "Choir")
          .replace("4411", "9900")
      )
      const after = yield* profile("Ilse")
      expect(after.nickname).toBeUndefined()
      expect(after.addresses).toMatchObject([{ id: before.addresses[0].id, street_line_1: "9 Oak Row" }])
      expect(after.notes).toMatchObject([{ id: before.notes[0].id, body: "Gate code 9900" }])
      expect(methodWith(after, "@")).toMatchObject({ id: methodWith(before, "@").id, label: "Choir" })
      const methods = yield* manage("contact_method", "list", { contact_id: "Ilse", include_deleted: true })
      expect(
        column(
          methods.data.filter(({ deleted_at }) => deleted_at),
          "value"
        )
      ).toEqual(["+1 202 555 0144"])

      yield* undoLatest
      expect(yield* served("ilse.vcf")).toBe(FROM_AN_IPHONE)
      expect(yield* profile("Ilse")).toEqual(before)
    })
  )

  it.effect(
    "lets an earlier edit be undone past a later one, which keeps its unknown line",
    withCrm(function* () {
      yield* putIlse
      yield* edit("ilse.vcf", (card) => card.replace("Cooper", "Miller"))
      const { id } = yield* latestChange
      yield* edit("ilse.vcf", withLines("X-LATER:yes"))
      expect((yield* latestChange).summary).toBe("Changed the card for Ilse Marrow: text edited.")
      yield* manage("change", "undo", { id })
      expect(yield* served("ilse.vcf")).toBe(withLines("X-LATER:yes")(FROM_AN_IPHONE))
    })
  )

  it.effect.each([
    ["no name", ["TEL:+1 202 555 0143"], { first_name: "+1 202 555 0143" }],
    ["nothing at all", [], { first_name: "Unnamed" }],
    ["only a full name", ["FN:Dr. Oda van Venn"], { name_prefix: "Dr.", last_name: "van Venn" }],
    ["only a last name", ["N:Venn;;;;", "FN:Venn"], { name: "Venn" }],
    ["a firm", ["N:;;;;", "FN:Kelp Works", "ORG:Kelp Works;", "X-ABShowAs:COMPANY"], { first_name: "Kelp Works" }],
    ["an impossible date", ["FN:Oda", "BDAY:1990-02-30"], { name: "Oda" }],
    [
      "long values",
      [`FN:${"o".repeat(600)}`, `TITLE:${"t".repeat(600)}`, `NOTE:${"n".repeat(26_000)}`],
      { job_title: "t".repeat(500) }
    ],
    [
      "two preferred numbers",
      ["FN:Oda", "TEL;TYPE=pref:55501", "TEL;TYPE=pref:55502"],
      { contact_methods: [{ is_primary: true }, { is_primary: false }] }
    ],
    ["a line that is no property", ["FN:Oda", "what is this", "PHOTO;ENCODING=b:bm8gaW1hZ2U="], { name: "Oda" }]
  ])("is taken and kept with %s", ([, lines, expected]) =>
    withCrm(function* () {
      const card = vcard("UID:odd", ...lines)
      yield* put("odd.vcf", card)
      const [id] = column(yield* call("contact_list"), "id")
      expect(yield* profile(id)).toMatchObject(expected)
      yield* call("contact_update", { contact_id: id, tags: ["odd"] })
      expect(yield* served("odd.vcf")).toBe(card)
    })()
  )

  it.effect.each([
    ["has no UID", vcard("FN:Oda"), ["FN:Oda", expect.stringMatching(/^UID:[\da-f-]{36}$/)]],
    ["has characters that XML forbids", vcard("UID:o", "FN:O\x00d\x0ba\uffff"), ["UID:o", "FN:Oda"]],
    ["ends its lines with LF", vcard("UID:o", "FN:Oda").replaceAll("\r", ""), ["UID:o", "FN:Oda"]],
    ["is in Latin-1", Buffer.from(vcard("UID:o", "FN:Zoë"), "latin1"), ["UID:o", "FN:Zoë"]],
    ["is folded inside a letter", Buffer.from(vcard("UID:o", "FN:Zo\xc3\r\n \xab"), "latin1"), ["UID:o", "FN:Zoë"]],
    [
      "is in version 2.1",
      vcard("UID:o", "FN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:Zo=C3=\r\n=AB").replace("3.0", "2.1"),
      ["UID:o", "FN:Zoë"]
    ],
    [
      "is in version 4.0",
      vcard("UID:o", 'TEL;VALUE=uri;PREF=1;TYPE="home,fax":tel:+15550143', "BDAY:--0626", "GENDER:F").replace(
        "3.0",
        "4.0"
      ),
      ["UID:o", "TEL;TYPE=PREF;TYPE=home,fax:+15550143", "BDAY;X-APPLE-OMIT-YEAR=1604:1604-06-26", "GENDER:F"]
    ]
  ])("gets no ETag when it %s, and is served as 3.0", ([, card, lines]) =>
    withCrm(function* () {
      expect((yield* put("o.vcf", card)).etag).toBeUndefined()
      const text = yield* served("o.vcf")
      expect([text.split("\r\n")[1], linesOf(text)]).toEqual(["VERSION:3.0", lines])
    })()
  )

  it.effect(
    "is refused only if it is not one vCard",
    withCrm(function* () {
      for (const text of ["", "Oda", cardOf("Oda").slice(0, -5), cardOf("Oda") + cardOf("Teo"), `${cardOf("Oda")}more`])
        expect(yield* reasonFor(put("o.vcf", text))).toBe("no card")
      expect((yield* call("contact_list")).total).toBe(0)
    })
  )
})

describe("a tool's edit", () => {
  const update = (changes) => () => call("contact_update", { contact_id: "Ilse", ...changes })
  const method = (part, action, changes?) => (ilse) =>
    manage("contact_method", action, { id: methodWith(ilse, part).id, ...changes })
  const MOBILE = "TEL;type=IPHONE;type=CELL;type=VOICE;type=pref;X-SIM=2:"
  const OLD_MOBILE = `${MOBILE}+1 (202) 555-0143`

  it.effect(
    "rewrites only its own lines, and undoing it gives back every byte",
    withCrm(function* () {
      const ilse = yield* putIlse
      for (const [work, taken, added] of [
        [update({ job_title: "Miller" }), ["TITLE;LANGUAGE=en:Cooper"], ["TITLE;LANGUAGE=en:Miller"]],
        [update({ clear: ["company"] }), ["ORG:Kelp & Co;Drying"], ["ORG:;Drying"]],
        [update({ birthday: "1984-06-26" }), ["BDAY;X-APPLE-OMIT-YEAR=1604:1604-06-26"], ["BDAY:1984-06-26"]],
        [
          update({ clear: ["name_prefix", "name_suffix"] }),
          ["N:Marrow;Ilse;K.;Dr.;PhD", "FN:Dr. Ilse K. Marrow PhD"],
          ["N:Marrow;Ilse;K.;;", "FN:Ilse K. Marrow"]
        ],
        [method("0143", "update", { value: "+47 555 01 999" }), [OLD_MOBILE], [`${MOBILE}+47 555 01 999`]],
        [method("0143", "update", { value: "+12025550143" }), [OLD_MOBILE], [`${MOBILE}+12025550143`]],
        [
          method("0143", "update", { label: "Kiln" }),
          [OLD_MOBILE],
          ["item5.TEL;X-SIM=2;TYPE=PREF:+1 (202) 555-0143", "item5.X-ABLabel:Kiln"]
        ],
        [
          method("0144", "update", { label: "home fax", is_primary: true }),
          [OLD_MOBILE, "item2.TEL:+1 202 555 0144", "item2.X-ABLabel:Boat"],
          ["TEL;X-SIM=2;TYPE=IPHONE,CELL,VOICE:+1 (202) 555-0143", "item2.TEL;TYPE=HOME,FAX,PREF:+1 202 555 0144"]
        ],
        [method("0144", "remove"), ["item2.TEL:+1 202 555 0144", "item2.X-ABLabel:Boat"], []],
        [
          method("ilse.m", "update", { value: "ilse.k" }),
          ["IMPP;X-SERVICE-TYPE=Skype:skype:ilse.m"],
          ["IMPP;X-SERVICE-TYPE=Skype:skype:ilse.k"]
        ],
        [
          method("ilse.m", "update", { type: "email", value: "k@marrow.test" }),
          ["IMPP;X-SERVICE-TYPE=Skype:skype:ilse.m"],
          ["item5.EMAIL:k@marrow.test", "item5.X-ABLabel:Skype"]
        ],
        [
          () => manage("note", "update", { id: ilse.notes[0].id, body: "a;\nb" }),
          ["NOTE:Gate code 4411"],
          ["NOTE:a\\;\\nb"]
        ],
        [() => manage("note", "delete", { id: ilse.notes[0].id }), ["NOTE:Gate code 4411"], []]
      ]) {
        expect(yield* rewrittenBy(work(ilse))).toEqual([taken, added])
        yield* undoLatest
        expect(yield* served("ilse.vcf")).toBe(FROM_AN_IPHONE)
      }
    })
  )

  it.effect(
    "sends nothing private, and no PUT erases that",
    withCrm(function* () {
      const own = {
        birthday: "--08-15",
        birthday_calendar: "chinese",
        avatar_url: "https://a.test/secret",
        gender: "secret"
      }
      yield* addPerson("Teo Brandvold", { ...own, note: "A secret", work_notes: "secret" })
      yield* manage("custom_field", "add", { contact_id: "Teo", field_name: "Fear", field_value: "secret" })
      yield* manage("address", "add", { contact_id: "Teo", label: "A secret place" })
      const file = yield* fileOf("Teo Brandvold")
      expect(linesOf(yield* served(file)).map((line) => line.split(":")[0])).toEqual(["PRODID", "UID", "N", "FN"])

      yield* edit(file, withLines("TITLE:Pilot", "NOTE:From the phone"))
      yield* edit(file, (card) => card.replace(/NOTE.*\r\n/, ""))
      expect(yield* profile("Teo")).toMatchObject({
        ...own,
        job_title: "Pilot",
        notes: [{ body: "A secret" }],
        addresses: [{ label: "A secret place" }],
        custom_fields: [{ field_name: "Fear" }]
      })
    })
  )
})

describe("a photo", () => {
  it.effect(
    "goes both ways, and its bytes are stored once",
    withCrm(function* () {
      const card = cardOf("Ilse", photoLine(RED).replace("PHOTO;", "PHOTO;X-ABCROP-RECTANGLE=1&2;"))
      yield* put("ilse.vcf", card)
      const { id } = yield* profile("Ilse")
      expect([yield* photoOf(id), linesOf(yield* served("ilse.vcf"))]).toEqual([RED, linesOf(card)])
      expect(JSON.stringify(yield* everyRow)).not.toContain(RED.toString("base64").slice(0, 16))

      const jpeg = jpegOfLength(300)
      const [, added] = yield* rewrittenBy(setPhoto(id, jpeg))
      expect(added).toEqual([`PHOTO;X-ABCROP-RECTANGLE=1&2;ENCODING=b;TYPE=JPEG:${jpeg.toString("base64")}`])

      yield* put("ilse.vcf", cardOf("Ilse", `PHOTO:data:image/png;base64,${BLUE.toString("base64")}`))
      expect(linesOf(yield* served("ilse.vcf"))).toContain(`PHOTO;ENCODING=b;TYPE=PNG:${BLUE.toString("base64")}`)
      yield* put("ilse.vcf", cardOf("Ilse"))
      expect(yield* photoOf(id)).toBeUndefined()
      yield* undoLatest
      expect(valuesOf(yield* served("ilse.vcf"), "PHOTO")).toEqual([BLUE.toString("base64")])
    })
  )

  it.effect(
    "that no device could send back stays in Mob",
    withCrm(function* () {
      yield* put("ilse.vcf", cardOf("Ilse"))
      yield* setPhoto((yield* profile("Ilse")).id, jpegOfLength(8 * 2 ** 20))
      expect(yield* served("ilse.vcf")).toBe(cardOf("Ilse"))
      yield* edit("ilse.vcf", withLines("TITLE:Cooper"))
      expect((yield* profile("Ilse")).has_photo).toBe(true)
    })
  )
})
