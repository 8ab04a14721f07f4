import { describe, expect, it } from "vitest"
import { connect, ERAS, SESSION_ERA, STATELESS_ERA } from "../fixtures/mcp.ts"
import { signUp } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"
import { newVisitor, signedInVisitor } from "../fixtures/visitor.ts"

const EXTRAS = "mob-crm/view"
const DOT = Buffer.from("R0lGODlhAQABAIAAAMhYKwAAACwAAAAAAQABAAACAkQBADs=", "base64")
const ILSE = { contact_id: "Ilse" }

/** A browser that is signed in, asking as the script of /people does. */
const signedIn = async (options?) => {
  const mob = await signedInVisitor(options)
  const csrf = (await mob.visitor.open("/people")).value("csrf")
  const send = async (method, path, body, headers = {}) => {
    const { status, markup } = await mob.visitor.open(path, {
      method,
      body,
      headers: { "x-csrf-token": csrf, ...headers }
    })
    const answer = JSON.parse(markup)
    return { status, code: (answer.structuredContent ?? answer).error?.code, ...answer }
  }
  return {
    ...mob,
    call: (name, args = {}, headers?) =>
      send("POST", "/people/call", JSON.stringify({ name, arguments: args }), headers),
    putPhoto: (id, bytes, headers?) => send("PUT", `/people/photo/${id}`, bytes, headers)
  }
}

describe.each(ERAS)("MCP Apps in %s", (era) => {
  it("are named by four tools, stand alone in 80 KB, and hide with their tools", async () => {
    const server = await startServer()
    const owner = await signUp(server.base)
    const { client } = await connect(server.base, owner, { era })
    expect(client.getServerCapabilities().extensions).toHaveProperty(["io.modelcontextprotocol/ui"])
    const viewed = (await client.listTools()).tools.filter(({ _meta }) => _meta)
    expect(viewed.map(({ name }) => name)).toEqual([
      "contact_get",
      "relationship_map",
      "agenda",
      "contact_find_duplicates"
    ])
    for (const { _meta } of viewed) {
      const uri = _meta["ui/resourceUri"]
      const [{ text, ...page }] = (await client.readResource({ uri: _meta.ui.resourceUri })).contents
      expect(page).toEqual({ uri, mimeType: "text/html;profile=mcp-app", _meta: { ui: { prefersBorder: true } } })
      expect(Buffer.byteLength(text)).toBeLessThan(80_000)
      expect(text).not.toMatch(/<(script|link|img)[^>]+(src|href)=|url\(["']?(http|\/)/)
    }
    expect((await client.readResource({ uri: "ui://mob/map-00000000" })).contents[0].text).toContain('data-view="map"')

    const other = await startServer({ disable: ["tool:relationship_map"] })
    const guarded = (await connect(other.base, await signUp(other.base), { era })).client
    await expect(guarded.readResource({ uri: viewed[1]._meta.ui.resourceUri })).rejects.toThrow(/not found/)
  })

  it("get a photo in _meta alone, and only if the client has them or a view asks", async () => {
    const { base, owner, call, putPhoto } = await signedIn()
    const { id } = (await call("contact_create", { first_name: "Ilse" })).structuredContent
    await putPhoto(id, DOT)
    const [plain, host] = [await connect(base, owner, { era }), await connect(base, owner, { era, hasApps: true })]
    const portrait = async () => (await host.attempt("contact_get", ILSE))._meta[EXTRAS].faces[id] ?? ""
    await expect.poll(portrait, { timeout: 30_000 }).toMatch(/^data:image\//)
    const { _meta, ...forModel } = await host.attempt("contact_get", ILSE)
    expect(
      JSON.stringify([forModel, await plain.attempt("contact_get", ILSE), await host.attempt("contact_list", {})])
    ).not.toMatch(/data:image/)
    const asked = await plain.client.callTool({ name: "contact_get", arguments: ILSE, _meta: { [EXTRAS]: true } })
    expect([asked._meta[EXTRAS], asked.content]).toEqual([_meta[EXTRAS], forModel.content])
  })
})

it("remembers across a restart that a session has Apps", async () => {
  const server = await startServer()
  const { attempt } = await connect(server.base, await signUp(server.base), { era: SESSION_ERA, hasApps: true })
  await server.restart()
  expect((await attempt("agenda", {}))._meta[EXTRAS]).toMatchObject({ isReadOnly: false, turns: {} })
})

it("answers a view at once, where a model would get a task", async () => {
  const { base } = await startServer()
  const { client } = await connect(base, await signUp(base), { era: STATELESS_ERA, hasTasks: true })
  const { _meta } = await client.callTool({ name: "contact_find_duplicates", arguments: {}, _meta: { [EXTRAS]: true } })
  expect(_meta[EXTRAS].people).toEqual([])
})

describe("/people", () => {
  it("leads back to itself after signing in, and nowhere else", async () => {
    const { base } = await startServer()
    const { person } = await signUp(base)
    const visitor = newVisitor(base)
    const next = (await visitor.open("/people/map?family=true")).value("next")
    expect((await visitor.post("/account", { ...person, password: "not the one", next })).value("next")).toBe(
      "/people/map?family=true"
    )
    const { markup, headers } = await visitor.post("/account", { ...person, next })
    expect(markup).toContain("/people/people.js?v=")
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'; style-src 'self'; script-src 'self';/)
    expect(visitor.cookieLines.find((line) => line.startsWith("mob_people="))).toMatch(/Path=\/people; HttpOnly/)
    for (const elsewhere of ["//mob.example/people", "/people/../export", "/people\n"])
      expect((await visitor.post("/account", { ...person, next: elsewhere })).text).toContain("Connected apps")
  })

  it("takes a call or a photo only with the page's token, from its origin, while signed in", async () => {
    const { base, visitor, call, putPhoto } = await signedIn()
    const created = await call("contact_create", { first_name: "Ilse" })
    const { id } = created.structuredContent
    const otherPort = base.replace(/\d+$/, "1")
    for (const headers of [{ "x-csrf-token": "" }, { origin: otherPort }]) {
      expect((await call("contact_delete", ILSE, headers)).status).toBe(403)
      expect((await putPhoto(id, DOT, headers)).status).toBe(403)
    }
    expect((await call("change_manage", { action: "list" })).structuredContent.data).toMatchObject([
      { source: "The people page" }
    ])
    const cookie = `mob_people=${visitor.cookies.get("mob_people")}; mob_csrf=${visitor.cookies.get("mob_csrf")}`
    await visitor.post("/account/sign-out")
    expect((await call("contact_list", {}, { cookie })).status).toBe(401)
  })

  it("keeps to read-only, visibility and the rate limit", async () => {
    const reader = await signedIn({ readOnly: true })
    expect((await reader.call("contact_create", { first_name: "Ilse" })).code).toBe("forbidden")
    expect((await reader.putPhoto("Ilse", DOT)).code).toBe("forbidden")
    expect((await reader.call("contact_list"))._meta[EXTRAS]).toMatchObject({
      isReadOnly: true,
      tools: expect.not.arrayContaining(["contact_merge"])
    })

    const { call, putPhoto } = await signedIn({ disable: ["tool:contact_update"], rateLimit: 2 })
    expect([(await call("contact_update", ILSE)).status, (await putPhoto("Ilse", DOT)).status]).toEqual([404, 404])
    const codes = [await call("agenda"), await call("agenda"), await call("agenda")].map(({ code }) => code)
    expect(codes).toEqual([undefined, undefined, "rate_limited"])
  })

  it("is not in forgetful mode", async () => {
    expect((await fetch(`${(await startServer({ forgetful: true })).base}/people`)).status).toBe(404)
  })
})
