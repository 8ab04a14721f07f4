import { describe, expect, it } from "vitest"
import { read } from "../../fixtures/files/books.ts"

/** A sheet of one row. */
const row = (cells) =>
  read([Object.keys(cells), Object.values(cells)].map((line) => line.map((cell) => `"${cell}"`).join(",")).join("\n"))
const valuesOf = ({ methods }) =>
  methods.map(({ type, label, value }) => [type, label, value].filter(Boolean).join(" "))

describe("layouts", () => {
  it.each(["Label", "Type"])("Google, with %s", (label) => {
    const { person } = row({
      "Given Name": "Nia",
      "Family Name": "Okoro",
      "Organization 1 - Name": "Quay",
      "Group Membership": "* myContacts ::: Choir, altos ::: * starred",
      [`E-mail 1 - ${label}`]: "Work",
      "E-mail 1 - Value": "a@quay.test ::: b@quay.test",
      [`E-mail 2 - ${label}`]: "* Home",
      "E-mail 2 - Value": "c@quay.test",
      "Address 1 - Formatted": "2 Mill Lane Hull ::: York",
      "Address 1 - Street": "2 Mill Lane ::: ",
      "Address 1 - City": "Hull ::: York",
      [`Relation 1 - ${label}`]: "Spouse",
      "Relation 1 - Value": "Tam",
      [`Event 1 - ${label}`]: "Name day",
      "Event 1 - Value": "--05-02"
    })
    expect(person).toMatchObject({
      company: "Quay",
      is_favorite: true,
      tags: ["Choir, altos"],
      methods: [{ value: "a@quay.test", is_primary: false }, { label: "Work" }, { label: "Home", is_primary: true }],
      addresses: [{ street_line_1: "2 Mill Lane", city: "Hull" }, { city: "York" }],
      custom: { Spouse: "Tam" },
      reminders: [{ title: "Name day", reminder_date: "2031-05-02" }]
    })
  })

  it("takes the addresses out of what a mail app copies", () => {
    const { person } = row({ Name: "Nia", Email: "Okoro, Nia <a@quay.test>; b@quay.test, Nia <c@quay.test>" })
    expect(valuesOf(person)).toEqual(["email a@quay.test", "email b@quay.test", "email c@quay.test"])
  })

  it("reads Google's older name for a favourite", () => {
    expect(row({ Name: "Nia", "Group Membership": "Starred in Android" }).person).toMatchObject({
      is_favorite: true,
      tags: []
    })
  })

  it.each([
    [{ "Assistant's Phone": "1", "Business Fax": "2", "Mobile Phone": "3" }, "3"],
    [{ "Home Phone": "1", "Primary Phone": "2" }, "2"],
    [{ "Home Fax": "1", Pager: "2" }, "1"]
  ])("makes the number that reaches the person their primary one: %j", (phones, primary) => {
    const { methods } = row({ Name: "Nia", ...phones }).person
    expect(methods.filter(({ is_primary }) => is_primary)).toMatchObject([{ value: primary }])
  })

  it("Outlook", () => {
    const { person, warnings } = row({
      Title: "Ms.",
      "First Name": "Nia",
      "Business Street": "2 Mill Lane",
      "Business Street 2": "Unit 4",
      "Home Country/Region": "Ghana",
      "Company Main Phone": "555 0101",
      "Home Fax": "555 0102",
      "E-mail 2 Address": "nia@quay.test",
      "E-mail 2 Type": "SMTP",
      "Home Page": "quay.test",
      Birthday: "0/0/00",
      Anniversary: "0.0.00",
      Gender: "Unspecified",
      Priority: "Normal",
      Categories: "Choir;Food",
      "Manager's Name": "Tam"
    })
    expect(valuesOf(person)).toEqual([
      "phone work main 555 0101",
      "phone home fax 555 0102",
      "email nia@quay.test",
      "website quay.test"
    ])
    expect(person.addresses).toMatchObject([
      { label: "work", street_line_2: "Unit 4" },
      { label: "home", country: "Ghana" }
    ])
    expect([person.name_prefix, person.custom]).toEqual(["Ms.", { "Manager's Name": "Tam" }])
    expect([person.tags, person.birthday, person.gender, person.reminders, warnings]).toEqual([
      ["Choir", "Food"],
      undefined,
      undefined,
      [],
      []
    ])
  })

  it("Outlook in German", () => {
    const { person } = row({
      Vorname: "Jörg",
      Name: "Weiß",
      Firma: "Kai",
      "E-Mail-Adresse": "j@kai.test",
      "Telefon (privat)": "030 1",
      Mobiltelefon: "0170 2",
      "Weitere Straße": "Damm 3",
      "Weiteres/r Bundesland/Kanton": "Bern",
      Geburtstag: "24.12.1980"
    })
    expect(person).toMatchObject({
      last_name: "Weiß",
      company: "Kai",
      birthday: "1980-12-24",
      addresses: [{ street_line_1: "Damm 3", state_province: "Bern" }]
    })
    expect(valuesOf(person)).toEqual(["email j@kai.test", "phone home 030 1", "phone mobile 0170 2"])
  })

  it.each([
    ["1977", "1977-03-04"],
    ["", "--03-04"]
  ])("Thunderbird, born in the year %j", (year, birthday) => {
    const { person } = row({
      "Display Name": "Nia Okoro",
      "Pager Number": "12",
      "Birth Year": year,
      "Birth Month": "3",
      "Birth Day": "4"
    })
    expect(person).toMatchObject({ first_name: "Nia", last_name: "Okoro", birthday, methods: [{ type: "phone" }] })
  })

  it.each([
    { Name: "Nia", Surname: "Okoro" },
    { Name: "Nia Okoro", Surname: "Okoro" },
    { Name: "Nia Okoro", "First name": "Nia" },
    { " FULL_NAME ": "Okoro, Nia" }
  ])("a plain sheet with %j", (cells) => {
    expect(row(cells).person).toMatchObject({ first_name: "Nia", last_name: "Okoro" })
  })
})

it.each([";", "\t", "|", ","])("finds the header under a title, with the delimiter %j", (delimiter) => {
  const lines = [
    "Choir, spring term",
    "",
    "Name~Phone~Notes",
    "Nia~555 0101; 555 0102",
    "~~",
    "Name~Phone~Notes",
    "Tam"
  ]
  const { people, skipped } = read(lines.join("\r").replace("555 0101; 555 0102", '"$&"').replaceAll("~", delimiter))
  expect([people.map(({ first_name, methods }) => [first_name, methods.length]), skipped]).toEqual([
    [
      ["Nia", 2],
      ["Tam", 0]
    ],
    []
  ])
})

it("loses only the row whose quotation mark is never closed", () => {
  const { people, skipped } = read('Name,Notes\nNia,"open\nTam,"two\nlines, ""quoted"""\n"Bo" Park,5" nails\nBea,"cut')
  expect(people.map(({ first_name, notes }) => [first_name, ...notes])).toEqual([
    ["Tam", 'two\nlines, "quoted"'],
    ['"Bo"', '5" nails']
  ])
  expect(skipped.map(({ position }) => position)).toEqual([2, 5])
})

it("is not misled by what spreadsheets and chat apps add", () => {
  const sheet = 'Name,Phone,Keep in touch days\nNia,n/a,30.0\nTam,4.47701E+11,"1,200"\nTotal,,1230'
  const { people, skipped, warnings } = read(["```csv", sheet, "```"].join("\n"))
  expect(people.map(({ keep_in_touch_days, methods }) => [keep_in_touch_days, methods.length])).toEqual([
    [30, 0],
    [1200, 1]
  ])
  expect([skipped, warnings]).toEqual([
    [{ position: 4, reason: expect.stringContaining("total") }],
    [expect.stringContaining("rounded")]
  ])
})

describe("dates", () => {
  const birthdays = (cells, order?) => {
    const { people, refusal } = read(`Name;Birthday\n${cells.map((cell) => `Nia;${cell}`).join("\n")}`, order)
    return refusal ?? people.map(({ birthday }) => birthday)
  }

  it.each([
    "14/3/1980",
    "3/14/80",
    "1980.03.14",
    "14 Mar 1980",
    "14-Mar-80",
    "Friday, March 14th, 1980",
    "14. März 1980",
    "3/14/1980 12:00:00 AM",
    "14 марта 1980 г.",
    "１９８０年３月１４日",
    "昭和55年3月14日",
    "29294"
  ])("reads %s", (cell) => expect(birthdays([cell])).toEqual(["1980-03-14"]))

  it("takes the order from the whole column", () => {
    expect(birthdays(["3/4/1975", "14/3/1980"])[0]).toBe("1975-04-03")
    expect(birthdays(["3/4/1975", "3/14/1980"])[0]).toBe("1975-03-04")
  })

  it.each([[["3/4/1975"]], [["3/4/1975", "14/3/1980", "3/14/1980"]]])("asks for date_order for %j", (cells) => {
    expect(birthdays(cells)).toMatch(/row 2 is "3\/4\/1975".*date_order/)
    expect(birthdays(cells, "mdy")[0]).toBe("1975-03-04")
  })
})

it.each([
  ["", /empty/],
  ["PK\x03\x04", /ZIP/],
  ["<!doctype html>", /HTML/],
  ["BEGIN:VCALENDAR", /calendar/],
  ["Dear Nia,\nthank you.", /no row near the top/],
  ["Please write back with your name, email, phone\nand say, too, who you are", /no row near the top/],
  ["Nia,nia@quay.test,Mobile,555 0101\nTam,,Home,555 0102", /no row near the top/],
  ["sku,price\n1,2", /no row near the top/],
  ['{"secret": "HUSH', /^The file is not valid JSON at line 1\. [^H]*$/],
  ["[1, 2]", /not an export/],
  ["[".repeat(5000) + "]".repeat(5000), /not an export/],
  ["\x89PNG\x01\x02\x03\x04\x05\x06", /not a text file/],
  [Buffer.from("Name\n\xc8\xe2\xe0\xed \xcf\xe5\xf2\xf0\xee\xe2", "latin1"), /save it as UTF-8/]
])("refuses file %# with the reason", (file, reason) => expect(read(file).refusal).toMatch(reason))
