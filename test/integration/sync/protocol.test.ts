import { describe, expect, it } from "vitest"
import { movableClock } from "../../fixtures/clock.ts"
import { basic, connectDevice, startSyncing } from "../../fixtures/devices.ts"
import { signUp } from "../../fixtures/oauth.ts"
import { cardOf, valuesOf } from "../../fixtures/sync.ts"
import { newVisitor } from "../../fixtures/visitor.ts"

const SPACES = 'xmlns="DAV:" xmlns:c="urn:ietf:params:xml:ns:carddav" xmlns:s="http://calendarserver.org/ns/"'
const xml = (root, content) => `<${root} ${SPACES}>${content}</${root}>`
const asking = (...names) => `<prop>${names.map((name) => `<${name}/>`).join("")}</prop>`
const filesIn = ({ text }) => [...text.matchAll(/<d:href>[^<]*\/([^/<]+)<\/d:href>/g)].map(([, file]) => file)
const tokenIn = ({ text }) => /<d:sync-token>([^<]*)/.exec(text)[1]

const syncing = (token = "", more = "") =>
  xml("sync-collection", `<sync-token>${token}</sync-token>${more}${asking("getetag")}`)

const withPeople = async (options?) => {
  const server = await startSyncing(options)
  const phone = await server.addDevice()
  const cards = { Ilse: ["EMAIL;TYPE=work:ilse@kelp.test"], Teo: ["EMAIL:teo@loom.test"], Oda: [] }
  for (const [name, lines] of Object.entries(cards))
    await phone.client.createVCard({
      addressBook: phone.book,
      filename: `${name}.vcf`,
      vCardString: cardOf(name, ...lines)
    })
  return { ...server, phone }
}

it("lets tsdav find the book, and read and write its cards", async () => {
  const { phone, call, person } = await withPeople()
  const { client, book } = phone
  expect(book).toMatchObject({ displayName: "Mob", reports: expect.arrayContaining(["syncCollection"]) })
  expect(decodeURIComponent(book.url)).not.toContain(person.email)

  const [ilse, teo] = await client.fetchVCards({ addressBook: book })
  const retitled = { ...ilse, data: cardOf("Ilse", "TITLE:Cooper & <Sons>") }
  expect((await client.updateVCard({ vCard: retitled })).status).toBe(204)
  expect((await client.updateVCard({ vCard: retitled })).status).toBe(412)
  expect((await client.deleteVCard({ vCard: teo })).status).toBe(204)
  expect((await call("contact_list")).data).toMatchObject([{ job_title: "Cooper & <Sons>" }, { name: "Oda" }])
  expect((await client.isCollectionDirty({ collection: book })).isDirty).toBe(true)
})

it("serves a card by any spelling of its name, and honours conditions", async () => {
  const { send } = await (await startSyncing()).addDevice()
  const name = `a%40b;c%2F%C3%A9%ff${"x".repeat(3000)}.vcf`
  const { status, headers } = await send("PUT", name, { "if-none-match": "*" }, cardOf("Ilse"))
  const etag = headers.get("etag")
  expect([status, filesIn(await send("PROPFIND", "", { depth: "1" }, xml("propfind", asking("getetag"))))]).toEqual([
    201,
    [name]
  ])

  const card = await send("GET", name.replace("%40", "@"))
  expect([card.text, card.headers.get("etag")]).toEqual([cardOf("Ilse"), etag])
  expect(card.headers.get("cache-control")).toContain("no-transform")
  const head = await send("HEAD", name)
  expect([head.text, head.headers.get("content-length")]).toEqual(["", String(card.text.length)])
  expect((await send("GET", name, { "if-none-match": etag })).status).toBe(304)
  expect((await send("PUT", "new.vcf", { "if-match": "*" }, cardOf("Teo"))).status).toBe(412)
  expect((await send("DELETE", name, { "if-match": `"other", W/${etag}` })).status).toBe(204)
  expect((await send("DELETE", name)).status).toBe(404)
})

it("cuts a report short at its limit, and goes on from there", async () => {
  const { phone } = await withPeople()
  const limit = "<limit><nresults>2</nresults></limit>"
  const first = await phone.send("REPORT", "", {}, syncing("", limit))
  expect([filesIn(first), first.text]).toEqual([["Ilse.vcf", "Teo.vcf"], expect.stringContaining("HTTP/1.1 507")])
  const rest = await phone.send("REPORT", "", {}, syncing(tokenIn(first), limit))
  expect([filesIn(rest), rest.text]).toEqual([["Oda.vcf"], expect.not.stringContaining("HTTP/1.1 507")])
  expect(tokenIn(rest)).toBe(tokenIn(await phone.send("PROPFIND", "", { depth: "0" })))
})

it("streams a long listing, and a multiget of the whole book", async () => {
  const { call, addDevice } = await startSyncing()
  const names = Array.from({ length: 300 }, (_, index) => `P${index}`)
  await call("data_import", { content: names.map((name) => cardOf(name)).join("") })
  const { client, book, send } = await addDevice()
  const listing = await send("PROPFIND", "", { depth: "1" }, xml("propfind", asking("getetag")))
  expect([listing.headers.get("transfer-encoding"), filesIn(listing).length]).toEqual(["chunked", 300])
  const cards = await client.fetchVCards({ addressBook: book })
  expect(cards.map(({ data }) => /FN:(\w+)/.exec(data)[1])).toEqual(names)
})

it("answers a query by its filter", async () => {
  const { phone } = await withPeople()
  const query = (filter, test = "anyof") =>
    phone.send(
      "REPORT",
      "",
      {},
      xml("c:addressbook-query", `${asking("getetag")}<c:filter test="${test}">${filter}</c:filter>`)
    )
  const on = (name, test = "") => `<c:prop-filter name="${name}">${test}</c:prop-filter>`
  const match = (text, attributes = "") => `<c:text-match ${attributes}>${text}</c:text-match>`
  for (const [filter, names, test] of [
    ["", ["Ilse", "Teo", "Oda"]],
    [on("email", match("KELP")) + on("FN", match("o", 'match-type="starts-with"')), ["Ilse", "Oda"]],
    [on("EMAIL") + on("FN", match("ilse", 'negate-condition="yes"')), ["Teo"], "allof"],
    [on("EMAIL", "<c:is-not-defined/>"), ["Oda"]],
    [on("EMAIL", `<c:param-filter name="TYPE">${match("WORK", 'match-type="equals"')}</c:param-filter>`), ["Ilse"]],
    [on("FN", match("ilse", 'collation="i;octet"')), []]
  ])
    expect(filesIn(await query(filter, test)), filter).toEqual(names.map((name) => `${name}.vcf`))
  expect((await query(on("FN", match("a", 'collation="i;unknown"')))).text).toContain("supported-collation")
})

it("gives what it cannot do the protocol's own answer", async () => {
  const { phone, call } = await withPeople()
  const { send } = phone
  for (const [request, status, words] of [
    [["PROPFIND", "", {}, "<propfind"], 400, "XML"],
    [["PROPFIND", "", {}, `<?xml version="1.1"?>${xml("propfind", "&#1;")}`], 400, "XML"],
    [["PROPFIND", "", {}, `<!DOCTYPE a [<!ENTITY b "c">]>${xml("propfind", "")}`], 400, "DOCTYPE"],
    [["PROPFIND", "", {}, xml("propfind", "<a>".repeat(10_000) + "</a>".repeat(10_000))], 400, "32 levels"],
    [
      ["PROPFIND", "", { depth: "0" }, xml("propfind", asking("displayname", 'x:odd xmlns:x="a&amp;b"'))],
      207,
      /200 OK.*<odd xmlns="a&amp;b"\/>.*404/
    ],
    [["PROPPATCH", "..", {}, xml("propertyupdate", `<set>${asking("s:me-card")}</set>`)], 207, /me-card.*403/],
    [["REPORT", "", {}, xml("c:addressbook-multiget", `${asking("c:address-data")}<href>no.vcf</href>`)], 207, "404"],
    [["REPORT", "", {}, xml("expand-property", "")], 403, "supported-report"],
    [["REPORT", "", {}, syncing("urn:x-mob:sync:1:00")], 403, "valid-sync-token"],
    [["REPORT", "", { "user-agent": "Mozilla/5.0 Thunderbird/140" }, syncing("odd")], 400, "valid-sync-token"],
    [["PUT", "a.vcf", {}, "Ilse"], 400, "valid-address-data"],
    [["PUT", "a.vcf", {}, cardOf("Big", `X-BIG:${"x".repeat(10 * 2 ** 20)}`)], 413, "max-resource-size"],
    [["PUT", "a.vcf", {}, cardOf("Ilse")], 409, /no-uid-conflict.*Ilse\.vcf/],
    [["MKCOL", "../more/"], 403, "need-privileges"],
    [["MOVE", "", { destination: "../moved/" }], 403, "need-privileges"],
    [["DELETE", ""], 403, "need-privileges"]
  ]) {
    const answer = await send(...request)
    expect([answer.status, answer.text], request[0]).toEqual([status, expect.stringMatching(words)])
  }
  expect((await call("contact_list")).total).toBe(3)
})

describe("a device password", () => {
  it("is made and revoked on the account page, which shows it once and tells the last sync", async () => {
    const clock = movableClock()
    clock.set("2031-04-15T09:30:00Z")
    const { mob, person } = await startSyncing({}, clock.layer)
    const visitor = newVisitor(mob.base)
    await visitor.signIn(person)
    expect((await visitor.post("/account/devices", { device_name: " " })).status).toBe(400)
    const made = await visitor.post("/account/devices", { device_name: "<Wren's> phone" })
    const [password] = /([a-z]{5}-){5}[a-z]{5}/.exec(made.text)
    expect(made.text).toMatch(/<Wren's> phone .*Never synced/)

    clock.set("2031-04-16T07:05:00Z")
    const { send } = await connectDevice(mob.base, person.email, password)
    const page = await visitor.open("/account")
    expect(page.text).toContain("Last synced 16 Apr 2031, 07:05")
    expect(page.text).not.toContain(password)
    expect((await newVisitor(mob.base).signIn({ ...person, password })).status).toBe(400)

    const stranger = newVisitor(mob.base)
    await stranger.signIn((await signUp(mob.base)).person)
    expect((await stranger.post("/account/devices/revoke", { device: page.value("device") })).status).toBe(404)
    await visitor.post("/account/devices/revoke", { device: page.value("device") })
    expect((await send("PROPFIND", "")).status).toBe(401)
  })

  it("ends with the account's password", async () => {
    const { mob, person, addDevice } = await startSyncing()
    const [{ send }, visitor] = [await addDevice(), newVisitor(mob.base)]
    await visitor.signIn(person)
    await visitor.post("/account/password", { password: person.password, new_password: "seven herons at dusk" })
    expect((await send("PROPFIND", "")).status).toBe(401)
  })

  it.each(["device", "server"])("cannot write if the %s is read-only", async (which) => {
    const { mob, phone, addDevice } = await withPeople()
    const reader = which === "device" ? await addDevice("Hall", true) : phone
    if (which === "server") await mob.restart({ readOnly: true })
    expect((await reader.send("PUT", "Ilse.vcf", {}, cardOf("Ilse", "TITLE:Cooper"))).status).toBe(403)
    expect((await reader.send("DELETE", "Ilse.vcf")).status).toBe(403)
    expect(valuesOf((await reader.send("GET", "Ilse.vcf")).text, "EMAIL")).toEqual(["ilse@kelp.test"])
    expect((await reader.send("PROPFIND", "", { depth: "0" })).text).not.toContain("d:write")
  })

  it("is limited only when it is wrong, which locks nobody out", async () => {
    const { mob, person, addDevice } = await startSyncing({ rateLimit: 5 })
    const { send } = await addDevice()
    const statuses = async (headers) => {
      const seen = []
      for (let count = 0; count < 11; count++)
        seen.push((await send("PROPFIND", "", { depth: "0", ...headers })).status)
      return seen.slice(-2)
    }
    expect(await statuses({ authorization: "" })).toEqual([401, 401])
    expect(await statuses(basic(person.email, person.password))).toEqual([401, 429])
    expect(await statuses({})).toEqual([207, 207])
    expect((await newVisitor(mob.base).signIn(person)).status).toBe(200)
  })
})
