import iconv from "iconv-lite"
import { describe, expect, it } from "vitest"
import { read, vcard } from "../../fixtures/files/books.ts"

const printable = (bytes) => bytes.toString("hex").replace(/../g, "=$&")

const FILES = {
  CSV: (name, encoding) => iconv.encode(`Last name\r\n${name}\r\n`, encoding),
  vCard: (name, encoding) => iconv.encode(vcard(`N:${name};;;;`), encoding),
  "quoted-printable": (name, encoding) =>
    vcard(`N;ENCODING=QUOTED-PRINTABLE:${printable(iconv.encode(name, encoding))}`),
  JSON: (name, encoding) =>
    iconv.encode(JSON.stringify({ version: "1.0", contacts: [{ id: "1", first_name: name }] }), encoding)
}

describe.each(Object.entries(FILES))("%s", (_, fileOf) => {
  it.each([
    ["windows-1251", "Ветрова"],
    ["windows-1251", "Ли"],
    ["koi8-r", "Ветрова"],
    ["cp866", "Ветрова"],
    ["windows-1250", "Małecka"],
    ["windows-1250", "Łukasik"],
    ["windows-1250", "Kamiński"],
    ["windows-1250", "Dvořák"],
    ["windows-1250", "Kučera"],
    ["windows-1250", "Petrović"],
    ["windows-1250", "Győző Kovács"],
    ["windows-1250", "Erdős"],
    ["iso-8859-2", "Wiśniewska"],
    ["windows-1254", "Yıldız"],
    ["windows-1254", "Doğan"],
    ["windows-1253", "Παππάς"],
    ["windows-1255", "כהן"],
    ["windows-1256", "كريم"],
    ["windows-1257", "Šimkutė"],
    ["windows-874", "สมชาย"],
    ["shift_jis", "水野"],
    ["shift_jis", "能登"],
    ["euc-jp", "水野"],
    ["gb18030", "王芳"],
    ["big5", "許功"],
    ["euc-kr", "김민준"],
    ["macintosh", "Müller"],
    ["macintosh", "Renée"],
    ["cp850", "Müller"],
    ["cp850", "Renée"]
  ])("in %s, %s is refused by name and read once that is given", (encoding, name) => {
    const file = fileOf(name, encoding)
    expect(read(file).refusal).toMatch(/with encoding \(--encoding/)
    const { refusal, person, warnings } = read(file, undefined, encoding)
    expect([refusal, person.first_name, warnings]).toEqual([undefined, name, []])
  })

  it.each([
    ...["Müßig", "Größe", "Renée Lefèvre", "Ève", "Hélène", "Conceição", "Simões Sá", "Muñoz", "Ibáñez", "Niccolò"],
    ...["Søren Kjærgård", "Åsa", "Määttä", "Jääskeläinen", "Þórður", "Guðrún", "Šimek", "Lebœuf", "O’Neill", "MÜLLER"],
    ...["Tõnu", "Novotný", "Inês", "Mª José", "£20", "5 m³", "„Bö“", "«Zoë»", "1º", "¿Qué?", "20 °C", "à", "d’Été"]
  ])("in Windows-1252, %s is read unasked", (name) => {
    const { refusal, person } = read(fileOf(name, "windows-1252"))
    expect([refusal, person.first_name]).toEqual([undefined, name])
  })

  it("stays UTF-8 though another encoding is named", () => {
    expect(read(fileOf("Ветрова", "utf-8"), undefined, "windows-1251").person.first_name).toBe("Ветрова")
  })
})

it.each([
  ["windows-1251", "Ветрова Дарья"],
  ["shift_jis", "水野 はるか"],
  ["windows-1250", "Małecka"],
  ["euc-kr", "김민준"]
])("shows how the file reads as %s", (encoding, name) => {
  expect(read(FILES.CSV(name, encoding)).refusal).toContain(`as ${encoding} it has "${name}"`)
})

it.each([
  ["klingon", /no encoding "klingon"/],
  ["base64", /no encoding/],
  ["constructor", /no encoding/],
  ["utf-8", /is not utf-8/],
  ["utf-16", /is not utf-16/],
  ["euc-kr", /is not euc-kr/]
])("refuses Cyrillic as %s", (encoding, reason) => {
  expect(read(FILES.CSV("Ветрова", "windows-1251"), undefined, encoding).refusal).toMatch(reason)
})

it("reads a Chinese name whose bytes are also UTF-8", () => {
  expect(read(FILES.CSV("谢", "gbk"), undefined, "gbk").person.first_name).toBe("谢")
})

it("reads ISO-2022-JP, which announces itself", () => {
  expect(read("Last name\n\x1b$B?eLn\x1b(B\n").person.first_name).toBe("水野")
})

it("keeps the rest of a line that was cut inside a letter", () => {
  const { person, warnings } = read(Buffer.from("Name,Notes\nДарья,Поёт").subarray(0, -1))
  expect([person.first_name, warnings]).toEqual(["Дарья", [expect.stringContaining("damaged")]])
})

it("lets a value's own charset overrule the option", () => {
  const file = vcard(`N;CHARSET=KOI8-R;ENCODING=QUOTED-PRINTABLE:${printable(iconv.encode("Ветрова", "koi8-r"))}`)
  expect(read(file, undefined, "windows-1251").person.first_name).toBe("Ветрова")
})
