import { describe, expect, it } from "vitest"
import { read } from "../../fixtures/files/books.ts"

/** A sheet of one row, from cells written as `heading=value`. */
const sheet = (text) => {
  const pairs = text.split(/\s*\|\s*/).map((pair) => pair.split("="))
  return [0, 1].map((side) => pairs.map((pair) => `"${pair[side] ?? ""}"`).join(",")).join("\r\n")
}
const methodsOf = ({ methods }) =>
  methods.map(({ type, label, value }) => [type, label, value].filter(Boolean).join(" "))
const citiesOf = ({ addresses }) => addresses.map(({ label, city }) => `${label} ${city}`)

describe("translated headings", () => {
  const VALUES = ["Nia", "Okoro", "Heron", "nia@quay.test", "555 0101", "555 0102", "Hull", "York", "Rye"]

  it.each([
    "Vorname|Nachname|Firma|E-Mail-Adresse|Mobiltelefon|Telefon geschäftlich|Ort privat|Ort geschäftlich|Notizen",
    "Vorname|Nachname|Organisation|Primäre E-Mail-Adresse|Mobil-Tel.-Nr.|Tel. dienstlich|Privat: Ort|Dienstlich: Ort|Notizen",
    "Prénom|Nom|Société|Adresse de messagerie|Tél. mobile|Téléphone (bureau)|Ville (domicile)|Ville (bureau)|Notes",
    "Nombre|Apellidos|Organización|Dirección de correo electrónico|Teléfono móvil|Teléfono del trabajo|Ciudad de residencia|Ciudad del trabajo|Notas",
    "Prénom|Nom|Société|Adresse de courrier|Tél. mobile|Téléphone professionnel|Ville du domicile|Ville (bureau)|Notes",
    "Nombre|Apellidos|Empresa|Correo|Número de móvil|Teléfono laboral|Ciudad donde vive|Ciudad de trabajo|Notas",
    "Имя|Фамилия|Место работы|Электронный адрес|Сотовый телефон|Рабочий телефон|Город проживания|Город места работы|Заметки",
    "名|姓|組織名|第 1 メールアドレス|携帯番号|勤務先電話番号|自宅市区町村|勤務先市区町村|メモ",
    "Имя|Фамилия|Организация|Адрес эл. почты|Телефон переносной|Рабочий телефон|Город (дом. адрес)|Город (раб. адрес)|Заметки",
    "名|姓|会社名|電子メール アドレス|携帯電話|会社電話|市町村 (自宅)|市町村 (会社)|メモ"
  ])("reach their fields: %s", (headings) => {
    const { person, warnings } = read(`${headings.replaceAll("|", ",")}\n${VALUES}`)
    expect(person).toMatchObject({ first_name: "Nia", last_name: "Okoro", company: "Heron", notes: ["Rye"] })
    expect(methodsOf(person)).toEqual(["email nia@quay.test", "phone mobile 555 0101", "phone work 555 0102"])
    expect([citiesOf(person), person.custom, warnings]).toEqual([["home Hull", "work York"], {}, []])
  })

  it("reads Google's numbered groups in another language", () => {
    const { person } = read(sheet("Vorname=Nia | Telefon 1 - Typ=* Boot | Telefon 1 - Wert=555 0101 ::: 555 0102"))
    expect(methodsOf(person)).toEqual(["phone Boot 555 0101", "phone Boot 555 0102"])
  })

  it("gives each of a cell's values its own label", () => {
    const { person } = read(sheet("Name=Nia | Phone 1 - Label=Boat ::: Work | Phone 1 - Value=555 0101 ::: 555 0102"))
    expect(methodsOf(person)).toEqual(["phone Boat 555 0101", "phone Work 555 0102"])
  })

  it("takes a dash or N/A for an empty cell, and Null for a name", () => {
    const { people, warnings } = read("First name,Last name,Company,Birthday\nNia,-,N/A,n/a\nTam,Null,,")
    expect([people, warnings]).toEqual([read("First name,Last name\nNia,\nTam,Null").people, []])
  })

  it("tells French Outlook's two Titre apart, and leaves out its settings", () => {
    const { person } = read(sheet("Titre=Mme | Prénom=Nia | Nom=Okoro | Titre=Pilote | Priorité=Normale | Privé=Faux"))
    expect([person.name_prefix, person.job_title, person.custom]).toEqual(["Mme", "Pilote", {}])
  })

  it.each([
    ["Nom Prénom=de Roux Jean", "Jean", "de Roux"],
    ["Name (Last, First)=Lind, Eva", "Eva", "Lind"],
    ["What is your name?=Eva Lind", "Eva", "Lind"],
    ["Guest name=Eva Lind", "Eva", "Lind"],
    ["Name=Eva Lind | Guest name=Tam Reed", "Eva", "Lind"],
    ["Name, Vorname=Lind Eva", "Eva", "Lind"],
    ["Name, Vorname=Lind, Eva", "Eva", "Lind"],
    ["Ф.И.О.=Белова Анна Петровна", "Анна", "Белова"],
    ["Nombre=Ana | Primer apellido=Ruiz | Segundo apellido=Soto", "Ana", "Ruiz Soto"]
  ])("reads the name in %s", (cells, first_name, last_name) =>
    expect(read(sheet(cells)).person).toMatchObject({ first_name, last_name })
  )

  it("does not take German Outlook's location for a town", () => {
    const { person } = read(sheet("Vorname=Nia | Ort privat=Hull | Notizen= | Ort=Halle 3"))
    expect([citiesOf(person), person.custom]).toEqual([["home Hull"], { Ort: "Halle 3" }])
  })

  it.each([
    ["Straße=Kaiweg | Hausnummer=4a | Adresszusatz=Hof | PLZ / Ort=24103 Kiel", "Kaiweg 4a, Hof, Kiel, 24103"],
    ["Str.=Kaiweg | Nr.=4 | Ort=Kiel", "Kaiweg 4, Kiel"],
    ["N°=4 | Rue=quai Vert | Ville=Nantes", "4 quai Vert, Nantes"],
    ["Улица=Мира | Дом=4 | Квартира=12", "Мира 4, 12"]
  ])("puts an address together from %s", (cells, expected) => {
    const { addresses, custom } = read(sheet(`Name=Nia | ${cells}`)).person
    const lines = addresses.map((at) => [at.street_line_1, at.street_line_2, at.city, at.postal_code])
    expect([lines.map((parts) => parts.filter(Boolean).join(", ")), custom]).toEqual([[expected], {}])
  })

  it.each([
    ["DOB (dd/mm/yyyy)=03/04/1980", { birthday: "1980-04-03" }],
    ["Birthday (MM/DD)=03/04", { birthday: "--03-04" }],
    ["Birthday=15 marraskuuta 1980", { birthday: "1980-11-15" }],
    ["Birthday=1980년 3월 15일", { birthday: "1980-03-15" }],
    ["Birthday=decided 12", { custom: { Birthday: "decided 12" } }],
    ["Todestag=16.05.2020", { status: "deceased", deceased_date: "2020-05-16" }],
    ["Deceased=yes", { status: "deceased" }],
    ["Email (required)=nia@quay.test", { methods: [{ type: "email" }] }]
  ])("reads %s", (cell, expected) => expect(read(sheet(`Name=Nia | ${cell}`)).person).toMatchObject(expected))

  it("takes a no under Deceased for no death", () =>
    expect(read("Name,Deceased\nNia,no").person).toEqual(read("Name\nNia").person))

  it("puts a birthday together from its parts", () =>
    expect(read(sheet("Prénom=Nia | Année de naissance=1980 | Mois=3 | Jour=4")).person.birthday).toBe("1980-03-04"))

  it("knows Thunderbird's columns by their order, in any language", () => {
    const numbers = { 27: 1, 28: 2, 32: 1, 33: 2, 34: 3, 35: 4 }
    const values = { 0: "Nia", 1: "Okoro", 4: "nia@quay.test", 14: "Hull", 20: "York" }
    const { person } = read(
      sheet(Array.from({ length: 37 }, (_, at) => `Qx ${numbers[at] ?? ""}=${values[at] ?? ""}`).join("|"))
    )
    expect([person.last_name, ...methodsOf(person), ...citiesOf(person)]).toEqual([
      "Okoro",
      "email nia@quay.test",
      "home Hull",
      "work York"
    ])
  })
})

describe("a sheet whose name column is not known", () => {
  it("warns, and keeps the column", () => {
    const { person, warnings } = read("Who,Email\nNia Okoro,nia@quay.test")
    expect(person.custom).toEqual({ Who: "Nia Okoro" })
    expect(warnings).toEqual([expect.stringMatching(/No heading .* name.*"Who"/)])
  })

  it.each([
    [",Email\nNia Okoro,nia@quay.test", /a name.*"Column 1"/],
    ["Called,Surname\nNia,Okoro", /a first name.*"Called"/]
  ])("warns of %j", (file, warning) => expect(read(file).warnings.join()).toMatch(warning))

  it("is refused when no other heading is known either", () =>
    expect(read("Who,What\nNia Okoro,Rye").refusal).toMatch(/heading such as Name/))
})

describe("rows that are no people", () => {
  it("reads a second table by its own header", () => {
    const { people } = read("Name,Email\nNia,nia@quay.test\n\nPhone,Name\n555 0101,Tam")
    expect(people.map((person) => [person.first_name, ...methodsOf(person)])).toEqual([
      ["Nia", "email nia@quay.test"],
      ["Tam", "phone 555 0101"]
    ])
  })

  it("does not take names that are headings too for a form", () =>
    expect(read("Name\nNick\nVille\nJob").people).toHaveLength(3))

  it("skips a report's footnotes", () => {
    const { people, skipped } = read("Name,Email\nNia,nia@quay.test\nExported on 14 March 2030 by Heron\n# end")
    expect([people.length, ...skipped.map(({ position }) => position)]).toEqual([1, 3, 4])
  })
})
