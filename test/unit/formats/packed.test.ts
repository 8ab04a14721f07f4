import { describe, expect, it } from "vitest"
import { read, vcard } from "../../fixtures/files/books.ts"
import { workbookOf, workbookParts, zipOf } from "../../fixtures/files/packed.ts"
import { TAKEOUT, WORKBOOK_PARTS } from "../../fixtures/files/samples.ts"

const namesIn = (file) => read(file).people.map(({ first_name }) => first_name)
const NIA = "Name,Email\nNia Okoro,nia@quay.test\n"

/** Changes a field of the archive's first entry in its directory. */
const withField = (zip, offset, value) => {
  zip.writeUInt32LE(value, zip.indexOf("PK\x01\x02") + offset)
  return zip
}
const [FLAGS, SIZE] = [8, 24]

describe("ZIP", () => {
  it("reads a card once though Takeout has it under each label", () => {
    expect(namesIn(zipOf(TAKEOUT))).toEqual(["Zoë", "Tam", "Tam"])
    expect(read(zipOf(TAKEOUT)).warnings.join()).toMatch(/Photos left out.*: 1.*"Profile.json"/)
  })

  it("takes only the connections from LinkedIn", () =>
    expect(namesIn(zipOf({ "Profile.csv": "First Name,Last Name\nMe,Myself", "Connections.csv": NIA }))).toEqual([
      "Nia"
    ]))

  it("reads several formats, and an archive in the archive", () =>
    expect(
      namesIn(zipOf({ "a.vcf": vcard("FN:Tam"), "b.zip": zipOf({ "c.csv": NIA }), "__MACOSX/._a.vcf": "\0" }))
    ).toEqual(["Tam", "Nia"]))

  it("names the file that a refusal is about", () =>
    expect(read(zipOf({ "a.csv": NIA, "b.csv": "Name,Birthday\nTam,3/4/1980" })).refusal).toMatch(
      /^In "b.csv".*date_order/
    ))

  it.each([
    ["too large", withField(zipOf({ "a.csv": NIA }), SIZE, 2 ** 30), /unpacks to more than the limit/],
    ["larger than it says", withField(zipOf({ "a.csv": NIA.repeat(99) }), SIZE, 50), /damaged/],
    ["encrypted", withField(zipOf({ "a.csv": NIA }), FLAGS, 1), /encrypted/],
    ["cut off", zipOf({ "a.csv": NIA }).subarray(0, 60), /cut off/],
    ["packed too deep", zipOf({ "a.zip": zipOf({ "b.zip": zipOf({ "c.csv": NIA }) }) }), /too deep/],
    ["without contacts", zipOf({ "a.pdf": "%PDF" }), /It holds "a.pdf"/],
    ["a Word document", zipOf({ "word/document.xml": "" }), /Word/]
  ])("refuses one that is %s", (_, file, cause) => expect(read(file).refusal).toMatch(cause))
})

describe("Excel", () => {
  const cell = (heading, value, options?) =>
    read(
      workbookOf(
        {
          A: [
            ["Name", heading],
            ["Nia", value]
          ]
        },
        options
      )
    ).person

  it("reads the sheet of people, and names the other", () => {
    const { people, warnings } = read(zipOf(WORKBOOK_PARTS))
    expect(people).toMatchObject([{ last_name: "Okoro", birthday: "1980-03-14", methods: [{ value: "202-555-0143" }] }])
    expect(warnings).toEqual([expect.stringContaining('"Wines"')])
  })

  it.each([
    [[2134, "00000"], "02134"],
    [["4.47700900321E11"], "447700900321"],
    [[5550143, "[&lt;=9999999]###\\-####;\\(###\\)\\ ###\\-####"], "555-0143"],
    [["0.30000000000000004"], "0.3"],
    [[0.25, 9], "25%"],
    [[0.75, 20], "18:00"],
    [[29284.5, "dd/mm/yy hh:mm"], "1980-03-04"],
    [[45365, "d-mmm"], "--03-14"],
    ["<r><t>R</t></r><r><t>ye</t></r><rPh><t>ライ</t></rPh>", "Rye"],
    ["a_x000A_b &amp; c", "a\nb & c"]
  ])("shows %j as %j", (stored, text) => expect(cell("Extra", stored).custom.Extra).toBe(text))

  it("finds a part whose name is in another case", () => {
    const { "xl/sharedStrings.xml": strings, ...others } = WORKBOOK_PARTS
    expect(namesIn(zipOf({ ...others, "xl/SharedStrings.xml": strings }))).toEqual(["Nia"])
  })

  it("counts days from 1904 where the workbook does", () =>
    expect(cell("Birthday", [27832, 14], { date1904: 1 }).birthday).toBe("1980-03-14"))

  it("leaves out a hidden sheet, and says so", () => {
    const { people, warnings } = read(
      workbookOf({ Old: [["Name"], ["Tam"]], New: [["Name"], ["Nia"]] }, { hidden: "Old" })
    )
    expect([people, warnings]).toMatchObject([[{ first_name: "Nia" }], ['Hidden sheets were left out: "Old".']])
  })

  const withRows = (rows, text = "Name") =>
    zipOf({
      ...workbookParts({ A: [[text]] }),
      "xl/worksheets/sheet0.xml": `<worksheet><sheetData>${rows}</sheetData></worksheet>`
    })

  it("reads inline strings, in rows and cells that have no reference", () =>
    expect(
      namesIn(
        withRows(
          '<row><c t="s"><v>0</v></c></row><row><c t="inlineStr"><is><t>Nia</t></is></c><c t="s"/><c t="s"><v>-1</v></c></row>'
        )
      )
    ).toEqual(["Nia"]))

  it("refuses one shared string that is shown past the limit", () =>
    expect(read(withRows(`<row>${'<c t="s"><v>0</v></c>'.repeat(4000)}</row>`, "x".repeat(32_000))).refusal).toMatch(
      /limit/
    ))
})
