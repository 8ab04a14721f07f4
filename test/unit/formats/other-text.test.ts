import { describe, expect, it } from "vitest"
import { read } from "../../fixtures/files/books.ts"
import { LDIF, MARKDOWN } from "../../fixtures/files/samples.ts"

describe("LDIF", () => {
  it("reads a person, and makes a list a tag", () => {
    const { people, person } = read(LDIF)
    expect(people).toHaveLength(1)
    expect(person).toMatchObject({
      first_name: "Zoë",
      last_name: "Okoro",
      birthday: "1980-03-04",
      tags: ["Choir"],
      notes: ["Bakes rye on Sundays"],
      methods: [{ value: "zoe@quay.test" }, { label: "mobile", value: "07700 900321" }],
      addresses: [{ street_line_1: "2 Mill Lane", city: "Hull" }, { city: "York" }]
    })
    expect(person.custom).toEqual({ mozillaCustom1: "Alto" })
  })

  it("reports what is no person, a password and a photo", () => {
    const { skipped, warnings } = read(LDIF)
    expect(skipped).toEqual([{ position: 3, reason: "The entry is a part of a directory, not a person." }])
    expect(warnings.join()).toMatch(/no passwords.*Photos left out.*"Choir" is no person/)
  })
})

describe("Markdown", () => {
  it("reads the table of people, and names what it leaves out", () => {
    const { people, warnings } = read(MARKDOWN)
    expect(people).toMatchObject([
      { first_name: "Nia", last_name: "Okoro", methods: [{ value: "nia@quay.test" }], notes: ['rye | spelt\n"oats"'] },
      { first_name: "Tam", methods: [{ value: "tam_r@quay.test" }] }
    ])
    expect(warnings.join()).toMatch(/outside any table.*3.*"Table 2"/)
  })

  it("reads a sheet in a fence, between a few words", () =>
    expect(read("Here:\n```csv\nName,Email\nNia,nia@quay.test\n```\nMore?").people).toHaveLength(1))
})

describe("what is no contact list", () => {
  it.each([
    ["a README", "# Heron\n\n## Contact\n\nWrite to us.\n\n## Licence\n", /not a contact list/],
    ["YAML", "- name:\n    first: Nia\n- name:\n    first: Tam\n", /not a contact list/],
    ["a manual", "NAME\n  heron - lists the birds that are seen in a folder\n", /not a contact list/],
    ["SQL", "CREATE TABLE people (\n  name,\n  email text\n);", /not a contact list/],
    ["a form", "Name,Nia Okoro\nEmail,nia@quay.test\nPhone,555 0101", /not a contact list/],
    ["rows without a header", "Nia,Mobile,555 0101\nTam,Home,555 0102", /no row near the top/],
    ["a word list", "Name\nheron\nwren\nfinch\n", /words or things.*Full Name/],
    ["a price list", "Name,Price\nRye loaf,3.50\n", /words or things/],
    ["an email", "From: nia@quay.test\nTo: tam@quay.test\nSubject: Hi\n\nName\nThanks", /email/],
    ["a web page", "<!doctype html>\nName\nNia", /HTML/],
    ["a calendar", "BEGIN:VCALENDAR\nNAME:Choir\nEND:VCALENDAR", /calendar/],
    ["a PDF", "%PDF-1.7\nName\nNia", /PDF/],
    ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /\.xls\)/],
    ["gzip", Buffer.from("1f8b0800", "hex"), /gzip/]
  ])("refuses %s", (_, file, cause) => expect(read(file).refusal).toMatch(cause))
})
