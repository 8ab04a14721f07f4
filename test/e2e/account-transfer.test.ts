import { describe, expect, it } from "vitest"
import { signUp } from "../fixtures/oauth.ts"
import { newVisitor, signedInVisitor } from "../fixtures/visitor.ts"

const sheet = (...rows) => new File([["Name,Birthday", ...rows].join("\n")], "<b>choir.csv")
const CHOIR = sheet("Orla Fínch,1984-06-05", "Ivo Brandt,", '"Never closed,')

const contactsOf = async (visitor) =>
  (await visitor.open("/account/export?format=csv")).markup.trim().split("\n").slice(1)
const send = (visitor, step, page, fields = {}) =>
  visitor.post(`/account/import/${step}`, {
    upload: page.value("upload"),
    date_order: page.value("date_order") ?? "",
    ...fields
  })

describe("importing", () => {
  it("shows the dry run, saves only when confirmed, and can be undone", async () => {
    const { visitor } = await signedInVisitor()
    const preview = await visitor.upload("/account/import", CHOIR)
    expect(preview.text).toMatch(
      /Nothing is saved yet.*<b>choir\.csv, read as CSV.*New 2 Updated 0 Unchanged 0 Skipped Record 4/
    )
    expect(preview.markup).not.toContain("<b>")
    expect(await contactsOf(visitor)).toEqual([])

    const imported = await send(visitor, "commit", preview)
    expect((await contactsOf(visitor)).join()).toMatch(/Fínch.*1984-06-05/)
    expect((await send(visitor, "commit", preview)).markup).toBe(imported.markup)

    const undone = await visitor.post("/account/import/undo", { import_id: imported.value("import_id") })
    expect(undone.text).toContain("The import is undone")
    expect(await contactsOf(visitor)).toEqual([])
  })

  it.each([
    ["dmy", "1984-06-05"],
    ["mdy", "1984-05-06"]
  ])("asks when dates could be read either way, and keeps to the answer %s", async (date_order, birthday) => {
    const { visitor } = await signedInVisitor()
    const question = await visitor.upload("/account/import", sheet("Orla Finch,05/06/1984"))
    expect(question.text).toMatch(/Day or month first\?.*"05\/06\/1984"/)
    expect(question.text).not.toContain("date_order")
    await send(visitor, "commit", await send(visitor, "preview", question, { date_order }))
    expect((await contactsOf(visitor)).join()).toContain(birthday)
  })

  it("asks for an encoding, and keeps to it through the question about dates", async () => {
    const { visitor } = await signedInVisitor()
    const file = new File([Buffer.from("Name,Birthday\n\xc2\xe5\xf0\xe0,05/06/1984", "latin1")], "old.csv")
    const question = await visitor.upload("/account/import", file)
    expect(question.text).toMatch(/Which encoding\?.*windows-1251 it has "Вера"/)
    const next = await send(visitor, "preview", question, { encoding: "windows-1251" })
    const preview = await send(visitor, "preview", next, { date_order: "dmy", encoding: next.value("encoding") })
    await send(visitor, "commit", preview, { encoding: preview.value("encoding") })
    expect((await contactsOf(visitor)).join()).toMatch(/Вера.*1984-06-05/)
  })

  it("takes a file of many slices whole, under a name that is not ASCII", async () => {
    const { visitor } = await signedInVisitor()
    const cards = Array.from(
      { length: 300 },
      (_, n) => `BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Singer ${n}\r\nNOTE:${"lá ".repeat(400)}\r\nEND:VCARD\r\n`
    )
    const { text } = await visitor.upload("/account/import", new File(cards, "cór.vcf"))
    expect(text).toMatch(/cór\.vcf, read as vCard.*New 300 Updated 0 Unchanged 0 Import/)
  })

  it("takes a file that the browser marks as JSON", async () => {
    const { visitor } = await signedInVisitor()
    await send(visitor, "commit", await visitor.upload("/account/import", CHOIR))
    const file = new File([(await visitor.open("/account/export")).markup], "mob.json", { type: "application/json" })
    expect((await visitor.upload("/account/import", file)).text).toMatch(/read as a Mob export.*Unchanged 2/)
  })

  it("commits no file that was replaced or cancelled, nor another account's", async () => {
    const { base, visitor } = await signedInVisitor()
    const other = newVisitor(base)
    await other.signIn((await signUp(base)).person)
    const replaced = await visitor.upload("/account/import", CHOIR)
    const latest = await visitor.upload("/account/import", sheet("Tam Okoro,"))
    expect((await send(visitor, "commit", replaced)).text).toContain("That file is no longer waiting.")
    expect((await send(other, "commit", latest)).status).toBe(404)
    expect((await send(visitor, "cancel", latest)).text).toContain("Nothing was imported.")
    expect((await send(visitor, "commit", latest)).status).toBe(404)
    expect([await contactsOf(visitor), await contactsOf(other)]).toEqual([[], []])
  })

  it("says what is wrong with an upload", async () => {
    const { visitor } = await signedInVisitor()
    const upload = (file, fields) => visitor.upload("/account/import", file, fields)
    const headers = { "content-type": "multipart/form-data; boundary=B" }
    const cutShort = '--B\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\nName\nOrla'
    const cases = [
      [await visitor.open("/account/import", { method: "POST", headers, body: cutShort }), 400, "cut short"],
      [await upload(CHOIR, { ...Array(20).fill("a field") }), 400, "Choose a file"],
      [await upload(new File([], "")), 400, "Choose a file"],
      [await visitor.post("/account/import"), 400, "Choose a file"],
      [await upload(new File(["a shopping list"], "list.txt")), 400, "not a contact list"],
      [await upload(CHOIR, { csrf: "stale" }), 403, "This form has expired"],
      [await upload(new File([new Uint8Array(101 * 1024 * 1024)], "huge.vcf")), 413, "100 MiB"]
    ]
    for (const [{ status, markup }, ...expected] of cases)
      expect([status, /role="alert"[^>]*>([^<]*)/.exec(markup)[1]]).toEqual([
        expected[0],
        expect.stringContaining(expected[1])
      ])
  })

  it("is refused by a read-only server, which still exports", async () => {
    const { visitor } = await signedInVisitor({ readOnly: true })
    expect((await visitor.upload("/account/import", CHOIR)).status).toBe(403)
    expect((await visitor.post("/account/import/undo", { import_id: "any" })).status).toBe(403)
    expect((await visitor.open("/account/export")).status).toBe(200)
  })
})

describe("exporting", () => {
  it("downloads each format that the page links to, for its owner only", async () => {
    const { base, visitor, page } = await signedInVisitor()
    await send(visitor, "commit", await visitor.upload("/account/import", CHOIR))
    const links = page.markup.match(/\/account\/export\?format=\w+/g)
    const extensions = []
    for (const link of links) {
      const { headers, markup } = await visitor.open(link)
      extensions.push(/^attachment; filename=".*\.(\w+)"$/.exec(headers.get("content-disposition"))[1])
      expect(markup).toContain("Orla")
      expect((await newVisitor(base).open(link)).text).toContain("Sign in to go on.")
    }
    expect(extensions).toEqual(["json", "vcf", "csv", "ics"])
    expect((await visitor.open("/account/export?format=pdf")).status).toBe(400)
  })
})
