import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import ICAL from "ical.js"
import { join } from "node:path"
import { crmMigrations } from "../../../src/layers/sqlite/migrations/crm/index.ts"
import { openDatabase } from "../../../src/layers/sqlite/open-database.ts"
import { digest } from "../../../src/formats/book.ts"
import { CrmDatabase } from "../../../src/services/database.ts"
import { addPerson, call, column, manage, withCrm } from "../../fixtures/crm.ts"
import { read, vcard } from "../../fixtures/files/books.ts"
import { monicaContact } from "../../fixtures/files/monica.ts"
import { backup, elsewhere, exported, importing, profile } from "../../fixtures/files/transfer.ts"
import { scratchFolder } from "../../fixtures/server.ts"

const methodsOf = ({ contact_methods }) =>
  contact_methods.map(({ value, label, is_primary }) => [value, label, is_primary]).sort()

describe.each(["vcard", "csv"])("through %s", (format) => {
  it.effect(
    "titles, nicknames, labels, food and dates come back",
    withCrm(function* () {
      yield* importing(
        vcard(
          "N:Reed;Tam;;Dr.;Jr.",
          "NICKNAME:Tee,Reedy",
          "TEL;PREF=3;LABEL=Boat:555 0103",
          "TEL;PREF=2;TYPE=home:555 0102",
          "DEATHDATE:20290506",
          "item1.X-ABDATE:--0506",
          "item1.X-ABLabel:Candle for Tam",
          "item1.X-MOB-DESCRIPTION:At the quay",
          "X-MOB-ALLERGIES:nuts\\, raw,celery",
          "X-MOB-FOOD-NOTES:Never before noon"
        )
      )
      yield* manage("custom_field", "add", { contact_id: "Reedy", field_name: "Name prefix", field_value: "Dr." })
      const file = yield* exported(format)
      expect(file).toMatch(/--05-06|OMIT-YEAR=1604:1604-05-06/)
      expect(file.replace(/^FN:.*/m, "").match(/Dr\.|Jr\./g)).toEqual(["Dr.", "Jr."])
      yield* elsewhere(function* () {
        yield* importing(file)
        const tam = yield* profile("Tee")
        expect(tam).toMatchObject({
          name_prefix: "Dr.",
          name_suffix: "Jr.",
          nickname: "Tee, Reedy",
          status: "deceased",
          food_preferences: { allergies: ["nuts, raw", "celery"], notes: "Never before noon" }
        })
        expect(methodsOf(tam)).toEqual([
          ["555 0102", "home", true],
          ["555 0103", "Boat", false]
        ])
        expect((yield* backup).reminders).toMatchObject([
          { title: "Candle for Tam", description: "At the quay", reminder_date: "2031-05-06", is_silenced: false }
        ])
      })
    })
  )
})

it.each([
  ["TEL;X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=4B=C3=BC=63=68=65):555 0101", { label: "Küche" }],
  ["URL;X-LABEL=Blog:https://quay.test", { label: "Blog" }],
  ["TEL;PREF=0:555 0101", { is_primary: true }]
])("reads %s", (line, method) => {
  expect(read(vcard("FN:Tam Reed", "TEL:555 0100", line)).person.methods[1]).toMatchObject(method)
})

it.effect(
  "a Chinese name is shown and exported with the family name first",
  withCrm(function* () {
    yield* importing(vcard("N:林;芳;;;"))
    expect((yield* profile("林芳")).name).toBe("林芳")
    expect(yield* exported("vcard")).toContain("N:林;芳;;;\r\nFN:林芳\r\n")
  })
)

it.effect(
  "an empty calendar has the component that it must have",
  withCrm(function* () {
    const calendar = new ICAL.Component(ICAL.parse(yield* exported("ics")))
    expect(column(calendar.getAllSubcomponents(), "name")).toEqual(["vtimezone"])
  })
)

describe("a title that release 0.1.0 kept in a custom field", () => {
  const FIELDS = [
    ["Name prefix", "Dr."],
    ["Suffix", "Jr."],
    ["Title", "Baker"],
    ["Name prefix", "Mr"]
  ]

  it.effect("reaches its field in an upgrade, which deletes nothing and reorders a Chinese name", () =>
    Effect.gen(function* () {
      const location = { path: join(scratchFolder(), "crm.db") }
      const opened = (migrations, work) => Effect.scoped(Effect.flatMap(openDatabase(location, migrations), work))
      yield* opened(crmMigrations.slice(0, 4), ({ script }) =>
        script(`
          INSERT INTO contacts (id, first_name, last_name, name, sort_name, status, is_favorite, is_me, created_at, updated_at)
          VALUES ('tam', '芳', '林', '芳 林', '', 'active', 0, 0, '', '');
          INSERT INTO custom_fields (id, contact_id, field_name, field_value, created_at, updated_at)
          VALUES ${FIELDS.map(([name, value], id) => `('${id}', 'tam', '${name}', '${value}', '', '')`)}`)
      )
      const rows = yield* opened(crmMigrations, ({ sql, all }) =>
        all(sql`SELECT name, name_prefix, name_suffix, (SELECT count(*) FROM custom_fields) AS kept FROM contacts`)
      )
      expect(rows).toEqual([{ name: "林芳", name_prefix: "Dr.", name_suffix: "Jr.", kept: 4 }])
    })
  )

  it.effect(
    "reaches it from that release's export, while today's restores as it is",
    withCrm(function* () {
      const { id: contact_id } = yield* addPerson("Tam Reed")
      for (const [field_name, field_value] of FIELDS.slice(0, 3))
        yield* manage("custom_field", "add", { contact_id, field_name, field_value })
      const today = yield* backup
      yield* elsewhere(function* () {
        yield* importing(today)
        expect(yield* backup).toEqual(today)
      })
      yield* elsewhere(function* () {
        yield* importing({ ...today, former_details: undefined })
        expect(yield* backup).toMatchObject({
          contacts: [{ name_prefix: "Dr.", name_suffix: "Jr." }],
          custom_fields: today.custom_fields
        })
      })
    })
  )
})

describe("Monica", () => {
  it.effect(
    "its stored vCard adds what the record lacks, and changes nothing that it has",
    withCrm(function* () {
      const stored = vcard(
        "SOURCE:https://monica.test/people/1",
        "FN:Odile Ferrand (Odi)",
        "N:Ferrand;Odile;;Dr.;",
        "ORG:Old Looms",
        "EMAIL;TYPE=home:odile@ferrand.test",
        "EMAIL;TYPE=work,pref:LOOM@ferrand.test",
        "ADR;TYPE=work:;Atelier 2;4 Quai Vert;Nantes;;;France",
        "URL:https://ferrand.test",
        "ANNIVERSARY:20100612",
        "NOTE:Dyes with woad"
      )
      const file = monicaContact(
        { first_name: "Odile", last_name: "Blanc", company: "New Looms", vcard: stored },
        {
          contact_field: ["odile@ferrand.test", "loom@ferrand.test"].map((data) => ({ data, type: "t-email" })),
          address: [{ street: "4 Quai Vert", city: "Nantes", country: "FR" }],
          note: [{ body: "Dyes with woad" }]
        }
      )
      expect((yield* importing(file)).warnings).toEqual([])
      expect(methodsOf(yield* profile("Odile"))).toEqual([
        ["https://ferrand.test", undefined, true],
        ["loom@ferrand.test", "work", true],
        ["odile@ferrand.test", "home", false]
      ])
      const stock = yield* backup
      expect(stock).toMatchObject({
        contacts: [{ name_prefix: "Dr.", last_name: "Blanc", company: "New Looms", status: "active" }],
        addresses: [{ label: "work", street_line_2: "Atelier 2", country: "FR" }],
        reminders: [{ title: "Odile Blanc's anniversary" }],
        notes: [{ body: "Dyes with woad" }],
        custom_fields: []
      })
      yield* importing(file)
      expect(yield* backup).toEqual(stock)
    })
  )

  it.effect(
    "a number or an address that only its stored vCard still has is a former one",
    withCrm(function* () {
      const stored = vcard("FN:Odile", "TEL:555 0101", "ADR:;;4 Quai Vert;Nantes;;;")
      const { warnings } = yield* importing(monicaContact({ first_name: "Odile", vcard: stored }, {}))
      expect(warnings).toEqual([expect.stringContaining("former details: 2")])
      const { contact_methods, addresses, formerly } = yield* profile("Odile")
      expect([contact_methods, addresses]).toEqual([[], []])
      expect(column(formerly, "value").sort()).toEqual(["4 Quai Vert, Nantes", "555 0101"])
    })
  )

  it.effect(
    "a pet that Mob 0.1.0 kept as a custom field is not added again",
    withCrm(function* () {
      const file = monicaContact({ first_name: "Odile" }, { pet: [{ name: "Fil" }, { name: "Laine" }] })
      const { import_id } = yield* importing(monicaContact({ first_name: "Odile" }, {}))
      const { id } = yield* manage("custom_field", "add", {
        contact_id: "Odile",
        field_name: "Pet",
        field_value: "Fil"
      })
      const { sql, run } = yield* CrmDatabase
      const source = { digest: digest("custom_fields monica:pet-0"), record_id: id, import_id }
      yield* run(sql`INSERT INTO import_sources ${sql.insert(source)}`)
      yield* importing(file)
      expect(column((yield* profile("Odile")).pets, "name")).toEqual(["Laine"])
    })
  )

  it.effect(
    "the reminder of a death is raised, and a later message keeps its day",
    withCrm(function* () {
      const yearly = (title) => ({ title, initial_date: "2029-05-06", frequency_type: "year" })
      const messages = ["2030-01-10", "2030-03-22"].map((written_at) => ({
        properties: { content: "Tea?", written_at }
      }))
      yield* importing(
        monicaContact(
          { first_name: "Pavel", is_dead: true, deceased_reminder: { uuid: "gone", properties: yearly("Remember") } },
          { reminder: [yearly("Visit")], conversation: [{ happened_at: "2030-01-10", messages }] }
        )
      )
      expect(column(yield* call("upcoming_reminders", { days_ahead: 60 }), "title")).toEqual(["Remember"])
      expect(column((yield* backup).activities, "description")).toEqual(["Them: Tea?\nThem (2030-03-22): Tea?"])
    })
  )
})
