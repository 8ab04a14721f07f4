import { describe, expect, it } from "vitest"
import { read, vcard } from "../../fixtures/files/books.ts"

const person = (...lines) => read(vcard(...lines)).person

describe("names", () => {
  it.each([
    [
      ["N:Okoro;Nia;Ife,Ada;Dr.;"],
      { first_name: "Nia", middle_name: "Ife Ada", last_name: "Okoro", name_prefix: "Dr." }
    ],
    [["FN:Prof. Joost van der Berg Jr."], { first_name: "Joost", last_name: "van der Berg", name_suffix: "Jr." }],
    [["FN:Okoro\\, Nia I."], { first_name: "Nia", middle_name: "I.", last_name: "Okoro" }],
    [["N:Okoro;;;;"], { first_name: "Okoro" }],
    [["N:Okoro;;;;", "FN:Nia Okoro"], { first_name: "Nia", last_name: "Okoro" }],
    [["N:Okoro;Nia;;;", "FN:Nia the plumber"], { first_name: "Nia", custom: { "Display name": "Nia the plumber" } }],
    [["FN:Quay Bakery", "ORG:Quay Bakery"], { first_name: "Quay Bakery", company: "Quay Bakery" }],
    [["FN:Quay Bakery", "ORG:Quay Bakery", "NICKNAME:Buns"], { first_name: "Buns" }],
    [["TEL:555 0142", "EMAIL:hi@quay.test"], { first_name: "hi@quay.test" }],
    [["TEL:555 0142"], { first_name: "555 0142" }]
  ])("%j", (lines, expected) => {
    expect(person(...lines)).toMatchObject(expected)
    expect(person(...lines).last_name !== undefined).toBe("last_name" in expected || lines[0] === "N:Okoro;Nia;;;")
  })
})

it.each([
  ["BDAY:--1103", "--11-03"],
  ["BDAY:1604-11-03", "--11-03"],
  ["BDAY;X-APPLE-OMIT-YEAR=1900:1900-11-03", "--11-03"],
  ["BDAY:1977-11-03T23:30:00-08:00", "1977-11-03"],
  ["BDAY:19771103T000000Z", "1977-11-03"],
  ["BDAY:1977", "~1977"],
  ["X-ANDROID-CUSTOM:vnd.android.cursor.item/contact_event;1977-11-03;3;;", "1977-11-03"],
  ["BDAY:", undefined]
])("reads %s", (line, birthday) => {
  const { person, warnings } = read(vcard("FN:Nia", line))
  expect([person.birthday, warnings]).toEqual([birthday, []])
})

it.each(["1977-02-30", "2099-01-01", "spring"])("keeps the birthday %s as a custom field, with a warning", (text) => {
  const { person, warnings } = read(vcard("FN:Nia", `BDAY:${text}`))
  expect([person.birthday, person.custom, warnings.length]).toEqual([undefined, { Birthday: text }, 1])
})

it("gives each method its type and label, and each type one primary", () => {
  const { methods } = person(
    "FN:Nia",
    "TEL;WORK;FAX:\u202a555 0101\u202c",
    'TEL;VALUE=uri;TYPE="cell,voice";PREF=1:tel:+1-555-0102;ext=7',
    "item1.URL:https\\://www.linkedin.com/in/nia",
    "item1.X-ABLabel:_$!<HomePage>!$_",
    "IMPP;X-SERVICE-TYPE=Skype:skype:nia.o",
    "X-SOCIALPROFILE;type=twitter;x-user=nia:x-apple:nia"
  )
  expect(methods).toEqual([
    { type: "phone", value: "555 0101", label: "work fax", is_primary: false },
    { type: "phone", value: "+1-555-0102;ext=7", label: "mobile", is_primary: true },
    { type: "linkedin", value: "https://www.linkedin.com/in/nia", label: "Home page", is_primary: true },
    { type: "other", value: "nia.o", label: "Skype", is_primary: true },
    { type: "twitter", value: "nia", is_primary: true }
  ])
})

it("finds a home for everything but binary data, which it counts", () => {
  const { person, warnings } = read(
    vcard(
      "FN:Nia",
      "ORG:Quay;Ovens",
      "GENDER:F",
      "LABEL;HOME:2 Mill Lane\\nHull",
      "ADR;HOME:Box 9;Flat 1;2 Mill Lane;Hull;;HU1;UK",
      "a.X-ABRELATEDNAMES:Tam",
      "a.X-ABLabel:_$!<Spouse>!$_",
      "ANNIVERSARY:20090808T1430-0500",
      `X-FCENCODED-${Buffer.from("X-FC-RelatedNames:Aunt").toString("hex")}:Bea`,
      "X-SHOE-SIZE:39",
      "CATEGORIES:myContacts,starred,Choir\\, altos",
      "PHOTO;ENCODING=BASE64;JPEG:AAAA\r\n AAAA\r\nAAAA\r\n",
      "LOGO:data:image/png;base64,AAAA"
    )
  )
  expect(person).toMatchObject({
    gender: "female",
    is_favorite: true,
    tags: ["Choir, altos"],
    addresses: [{ street_line_1: "2 Mill Lane", street_line_2: "Flat 1, Box 9", city: "Hull", label: "home" }],
    reminders: [
      { title: "Nia's anniversary", frequency: "yearly", anchor_date: "2009-08-08", reminder_date: "2031-08-08" }
    ]
  })
  expect(person.custom).toEqual({ Department: "Ovens", Spouse: "Tam", Aunt: "Bea", "Shoe size": "39" })
  expect(warnings).toEqual([expect.stringMatching(/attachments.*: 1/), expect.stringMatching(/not JPEG.*: 1/)])
})

describe("encodings and line ends", () => {
  const card = vcard("N:Šimek;Zoë;;;", "NOTE:5 € a\r\n  week")
  const latin = (text) => Buffer.from(text.replace("Š", "\x8a").replace("€", "\x80"), "latin1")
  it.each([
    ["UTF-8 with a mark", `\ufeff${card}`],
    ["UTF-16LE", Buffer.from(card, "utf16le")],
    ["UTF-16BE with a mark", Buffer.from(`\ufeff${card}`, "utf16le").swap16()],
    ["Windows-1252", latin(card)],
    ["CR CR LF", card.replaceAll("\r\n", "\r\r\n")],
    ["CR", card.replaceAll("\r\n", "\r")],
    ["a margin", card.replace(/^(?=.)/gm, "    ")],
    [
      "soft breaks",
      vcard(
        "N;CHARSET=ISO-8859-2;QUOTED-PRINTABLE:=A9imek;Zo=\r\n=EB",
        "NOTE;ENCODING=QUOTED-PRINTABLE:5 =E2=82=\r\n=AC a week"
      )
    ],
    ["a fold inside a letter", Buffer.from(Buffer.from(card).toString("latin1").replace("\xc5", "\xc5\r\n "), "latin1")]
  ])("%s", (_, file) => {
    expect(read(file).people).toMatchObject([{ first_name: "Zoë", last_name: "Šimek", notes: ["5 € a week"] }])
  })
})

it.each([
  ["nested", "AGENT:\r\nBEGIN:VCARD\r\nFN:Tam Reed\r\nTEL:555 0199\r\nEND:VCARD"],
  ["escaped", "AGENT:BEGIN:VCARD\\nFN:Tam Reed\\nTEL\\;WORK:555 0199\\nEND:VCARD\\n"]
])("an agent's %s card makes no contact", (_, agent) => {
  expect(read(vcard("FN:Nia", agent, "TITLE:Baker")).people).toMatchObject([
    { first_name: "Nia", job_title: "Baker", methods: [], custom: { Agent: "Tam Reed, 555 0199" } }
  ])
})

it("makes a group's card a tag on its members", () => {
  const file = vcard("FN:Choir", "KIND:group", "MEMBER:urn:uuid:u-1") + vcard("FN:Nia", "UID:u-1") + vcard("FN:Tam")
  expect(read(file).people.map(({ tags }) => tags)).toEqual([["Choir"], []])
})

it("skips broken cards by their position, and reads the rest", () => {
  const joined = vcard("FN:Tam").trim() + vcard("FN:Bea")
  const { people, skipped } = read(`BEGIN:VCARD\r\nFN:Nia\r\n${joined}${vcard("NOTE:who?")}BEGIN:VCARD\r\nFN:Cu`)
  expect(people.map(({ first_name }) => first_name)).toEqual(["Tam", "Bea"])
  expect(skipped.map(({ position }) => position)).toEqual([1, 4, 5])
})

it("loses nothing of texts that are too long", () => {
  const [title, note] = ["t".repeat(600), "word ".repeat(6000).trim()]
  const { job_title, notes } = person("FN:Nia", `TITLE:${title}`, `NOTE:${note}`)
  expect([job_title.length, notes[0], notes.length, notes.slice(1).join("")]).toEqual([500, title, 3, note])
})

it("keeps its report small", () => {
  const { skipped, warnings } = read(Array.from({ length: 300 }, (_, n) => vcard(`stray ${n}`)).join(""))
  expect([skipped.length, ...warnings.slice(50)]).toEqual([
    100,
    "Further records skipped: 200.",
    "Further warnings: 250."
  ])
})

it.each([
  [["TEL;TYPE=VOICE\\,CELL:555 0101"], { methods: [{ label: "mobile" }] }],
  [["BDAY;VALUE=text:circa 1980", "BDAY:19800403"], { birthday: "1980-04-03" }],
  [["item1.X-ABDATE:1980-04-03", "item1.X-ABLabel:Birthday"], { birthday: "1980-04-03", reminders: [] }],
  [["BDAY;CALSCALE=hebrew:57400403"], { custom: { "Birthday (hebrew)": "57400403" } }]
])("reads %j", (lines, expected) => expect(read(vcard("FN:Nia Okoro", ...lines)).person).toMatchObject(expected))
