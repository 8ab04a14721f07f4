import { get } from "node:http"
import { describe, expect, it } from "vitest"
import { authorizationQuery, CALLBACK, newPerson } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"
import { newVisitor } from "../fixtures/visitor.ts"

const homepageOf = async (options) => {
  const { base } = await startServer(options)
  return { base, ...(await newVisitor(base).open("/")) }
}

describe("the homepage", () => {
  it("gives this server's address, how to connect, and things to say", async () => {
    const { base, status, text, markup } = await homepageOf()
    expect(status).toBe(200)
    for (const words of [
      "Mob — An AI-first Personal CRM",
      "a group of kangaroos",
      `${base}/mcp`,
      "Streamable HTTP",
      "OAuth with PKCE",
      "Persistent.",
      "sign in or create an account",
      "When is Tom's birthday?",
      "This address is not one"
    ])
      expect(text).toContain(words)
    expect(markup).toContain('href="https://github.com/benkaiser/joey-mcp-client"')
    expect(markup).toContain('href="/account"')
    expect(markup).not.toContain("{{")
  })

  it("gives settings that parse", async () => {
    const { base, markup } = await homepageOf()
    expect([...markup.matchAll(/<code>(\{[^<]*)<\/code>/g)].map(([, json]) => JSON.parse(json))).toEqual([
      { mcpServers: { mob: { command: "mob", args: ["stdio"] } } },
      { servers: { mob: { type: "http", url: `${base}/mcp` } } },
      { mcpServers: { mob: { url: `${base}/mcp` } } }
    ])
  })

  it.each([
    [7200, "after 2 hours."],
    [60, "after 1 minute."],
    [90, "after 90 seconds."]
  ])("says that a forgetful server forgets after %i seconds, and offers no account", async (forgetfulTtl, words) => {
    const { text, markup } = await homepageOf({ forgetful: true, forgetfulTtl })
    expect(text).toContain(words)
    expect(text).toContain("No account or password is needed")
    expect(markup).not.toContain("/account")
  })

  it("follows --base-url, --signup and --read-only", async () => {
    const { base, text } = await homepageOf({ baseUrl: "https://mob.example", signup: "closed", readOnly: true })
    for (const words of ["https://mob.example/mcp", "made by whoever runs", "read-only"]) expect(text).toContain(words)
    for (const words of [base, "This address is not one"]) expect(text).not.toContain(words)
  })
})

describe("assets", () => {
  it.each([
    ["base.css", "text/css"],
    ["enhance.js", "text/javascript"],
    ["kangaroo.svg", "image/svg+xml"]
  ])("serves %s as %s", async (name, type) => {
    const { base } = await startServer()
    const response = await fetch(`${base}/assets/${name}`)
    expect([response.status, response.headers.get("content-type").split(";")[0]]).toEqual([200, type])
  })

  it("serves nothing from outside their folder", async () => {
    const { base } = await startServer()
    // Unlike fetch, this sends a path as it is written.
    const statusOf = (path) => new Promise((resolve) => get(base, { path }, (r) => resolve(r.resume().statusCode)))
    for (const name of ["..", "../index.html", "..%2F..%2Fpackage.json", "..%5Cindex.html", "base.css%00", "%", ""])
      expect([name, await statusOf(`/assets/${name}`)]).toEqual([name, 404])
  })
})

describe("the authorization pages", () => {
  const opened = async (path, parameters, options) => {
    const { base } = await startServer(options)
    const address = `${path}?${authorizationQuery(parameters).query}`
    const visitor = newVisitor(base)
    return { visitor, address, page: await visitor.open(address) }
  }

  it("show an unknown client's id as text, marked unverified, and where the code will go", async () => {
    const { page } = await opened("/authorize", { client_id: "<b>Notes</b>", redirect_uri: "https://app.example/back" })
    expect(page.text).toContain("<b>Notes</b> unverified wants to read and change")
    expect(page.text).toContain("will go to app.example.")
    expect(page.markup).not.toContain("<b>")
  })

  it("name a registered client, and say when it asks only to read", async () => {
    const { base } = await startServer()
    const body = JSON.stringify({ client_name: "Almanac", redirect_uris: [CALLBACK] })
    const { client_id } = await (await fetch(`${base}/register`, { method: "POST", body })).json()
    const { query } = authorizationQuery({ client_id, scope: "mob:read" })
    const { text } = await newVisitor(base).open(`/authorize?${query}`)
    expect(text).toContain("Almanac wants to read what")
    expect(text).not.toContain("unverified")
  })

  it("keep the email address and the checkbox after a failed sign-in, but not the password", async () => {
    const { visitor, address } = await opened("/authorize")
    const page = await visitor.post(address, {
      email: '"wren"@example.test',
      password: "not this one",
      read_only: "on"
    })
    expect(page.text).toContain("The email address or the password is wrong.")
    expect(page.value("email")).toBe('"wren"@example.test')
    expect(page.markup).toMatch(/name="read_only"\s+checked/)
    expect(page.markup).not.toContain("not this one")
  })

  it("keep what was typed after a failed sign-up, but not the password", async () => {
    const { visitor, address } = await opened("/signup")
    const { password, ...kept } = newPerson({ timezone: "Mars/Olympus" })
    const page = await visitor.post(address, { password, ...kept })
    expect(page.text).toContain("is not a time zone")
    for (const [name, value] of Object.entries(kept)) expect(page.value(name)).toBe(value)
    expect(page.markup).not.toContain(password)
  })

  it("offer no sign-up when it is closed", async () => {
    expect((await opened("/authorize")).page.markup).toContain('href="/signup?')
    expect((await opened("/authorize", {}, { signup: "closed" })).page.markup).not.toContain("/signup")
  })
})
