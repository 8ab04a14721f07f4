import { readdirSync, readFileSync, statSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { movableClock } from "../fixtures/clock.ts"
import {
  authorizationQuery,
  bearer,
  CALLBACK,
  fillIn,
  newPerson,
  obtainCode,
  postForm,
  signIn,
  signUp
} from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"

const register = (base, metadata) => fetch(`${base}/register`, { method: "POST", body: JSON.stringify(metadata) })
const registered = async (base, ...redirect_uris) =>
  (await (await register(base, { client_name: "Pocket", redirect_uris })).json()).client_id
const openAuthorize = (base, parameters) =>
  fetch(`${base}/authorize?${authorizationQuery(parameters).query}`, { redirect: "manual" })
const exchange = async (base, fields) => (await postForm(`${base}/token`, fields)).json()
const refresh = (base, { refresh_token }, extra = {}) =>
  exchange(base, { grant_type: "refresh_token", refresh_token, ...extra })
const isAccepted = async (base, tokens) =>
  (await fetch(`${base}/mcp`, { method: "POST", headers: bearer(tokens), body: "" })).status !== 401

describe("discovery", () => {
  it.each(["GET", "POST"])("leads from a 401 on %s to the endpoints at the root", async (method) => {
    const { base } = await startServer()
    const refusal = await fetch(`${base}/mcp`, { method })
    expect(refusal.status).toBe(401)
    const [, pointer] = /resource_metadata="(http[^"]+)"/.exec(refusal.headers.get("www-authenticate"))
    const resource = await (await fetch(pointer)).json()
    expect(resource).toMatchObject({ resource: `${base}/mcp`, authorization_servers: [base] })
    expect(await (await fetch(`${base}/.well-known/oauth-protected-resource`)).json()).toEqual(resource)
    expect(await (await fetch(`${base}/.well-known/oauth-authorization-server`)).json()).toMatchObject({
      issuer: base,
      authorization_endpoint: `${base}/authorize`,
      token_endpoint: `${base}/token`,
      registration_endpoint: `${base}/register`,
      code_challenge_methods_supported: ["S256"]
    })
  })

  it("answers an unknown well-known path with a JSON 404", async () => {
    const response = await fetch(`${(await startServer()).base}/.well-known/openid-configuration`)
    expect([response.status, (await response.json()).error.code]).toEqual([404, "not_found"])
  })

  it("gives the public address when there is one", async () => {
    const { base } = await startServer({ baseUrl: "https://mob.example.test" })
    const headers = { "x-forwarded-for": "203.0.113.7" }
    expect((await (await fetch(`${base}/.well-known/oauth-protected-resource`, { headers })).json()).resource).toBe(
      "https://mob.example.test/mcp"
    )
  })
})

describe("redirect URIs", () => {
  it("takes https, loopback and private schemes, and nothing else", async () => {
    const { base } = await startServer()
    const statuses = (uris, ask) => Promise.all(uris.map(async (uri) => (await ask(uri)).status))
    const good = [
      "https://app.example.test/cb",
      "http://localhost:81/cb",
      "http://[::1]/cb",
      "joey://auth/cb",
      "com.example.app:/cb"
    ]
    const bad = [
      "javascript:alert(1)",
      " JavaScript:x",
      "data:text/html,x",
      "file:///tmp/x",
      "http://example.test/cb",
      "http://localhost.example.test/",
      "https://a.test/#x",
      "/cb"
    ]
    const registering = (uri) => register(base, { redirect_uris: [uri] })
    const authorizing = (redirect_uri) => openAuthorize(base, { redirect_uri })
    expect(await statuses(good, registering)).toEqual(good.map(() => 201))
    expect(await statuses(good, authorizing)).toEqual(good.map(() => 200))
    expect(await statuses(bad, registering)).toEqual(bad.map(() => 400))
    expect(await statuses(bad, authorizing)).toEqual(bad.map(() => 400))
  })

  it("holds a registered client to its own, except for a loopback port", async () => {
    const { base } = await startServer()
    const client_id = await registered(base, "http://127.0.0.1:5001/cb", "https://app.example.test/cb")
    const statusFor = async (redirect_uri) => (await openAuthorize(base, { client_id, redirect_uri })).status
    expect(await statusFor("http://127.0.0.1:6002/cb")).toBe(200)
    expect(await statusFor("http://127.0.0.1:5001/other")).toBe(400)
    expect(await statusFor("https://app.example.test:8443/cb")).toBe(400)
  })

  it("refuses a registration that is not metadata", async () => {
    const { base } = await startServer()
    for (const body of [{}, { redirect_uris: "x" }, null])
      expect((await (await register(base, body)).json()).error).toBe("invalid_client_metadata")
  })

  it("redirects with 303, state and iss", async () => {
    const { base } = await startServer()
    const response = await fillIn(
      `${base}/signup?${authorizationQuery({ redirect_uri: `${CALLBACK}?kept=1` }).query}`,
      newPerson()
    )
    expect(response.status).toBe(303)
    expect(Object.fromEntries(new URL(response.headers.get("location")).searchParams)).toEqual({
      kept: "1",
      code: expect.any(String),
      state: "some state",
      iss: base
    })
  })

  it.each([
    [{ code_challenge_method: "plain" }, "invalid_request"],
    [{ code_challenge: undefined }, "invalid_request"],
    [{ response_type: "token" }, "unsupported_response_type"],
    [{ resource: "https://elsewhere.test/mcp" }, "invalid_target"]
  ])("sends the error for %o only to a redirect URI that was registered", async (parameters, error) => {
    const { base } = await startServer()
    const unknown = await openAuthorize(base, parameters)
    expect([unknown.status, unknown.headers.get("location")]).toEqual([400, null])
    const known = await openAuthorize(base, { ...parameters, client_id: await registered(base, CALLBACK) })
    expect(new URL(known.headers.get("location")).searchParams.get("error")).toBe(error)
  })
})

describe("the sign-in page", () => {
  it("cannot be framed, sets no form-action, and needs its CSRF token and its own origin", async () => {
    const { base } = await startServer()
    const { person } = await signUp(base)
    const url = `${base}/authorize?${authorizationQuery().query}`
    const policy = (await fetch(url)).headers.get("content-security-policy")
    expect(policy).toContain("frame-ancestors 'none'")
    expect(policy).not.toContain("form-action")
    expect((await postForm(url, person)).status).toBe(403)
    expect((await fillIn(url, { ...person, csrf: "x".repeat(43) })).status).toBe(403)
    expect((await fillIn(url, person, { origin: "http://127.0.0.1:9" })).status).toBe(403)
    expect((await fillIn(url, { ...person, email: person.email.toUpperCase() })).status).toBe(303)
  })

  it.each([
    [{ password: "seven77" }, 400],
    [{ password: "é".repeat(37) }, 400],
    [{ email: "nobody" }, 400],
    [{ name: " " }, 400],
    [{ timezone: "Mars/Olympus" }, 400],
    [{ email: "TAKEN@example.test" }, 409]
  ])("refuses a sign-up with %o", async (fields, status) => {
    const { base } = await startServer()
    await signUp(base, { email: "taken@example.test" })
    expect((await fillIn(`${base}/signup?${authorizationQuery().query}`, newPerson(fields))).status).toBe(status)
  })

  it("does not take a password that only starts with the right 72 bytes", async () => {
    const { base } = await startServer()
    const { person } = await signUp(base, { password: "p".repeat(72) })
    await expect(signIn(base, { ...person, password: "p".repeat(73) })).rejects.toThrow("400")
  })

  it("has no sign-up when that is closed", async () => {
    const { base } = await startServer({ signup: "closed" })
    const url = `${base}/signup?${authorizationQuery().query}`
    expect([(await fetch(url)).status, (await postForm(url, newPerson())).status]).toEqual([404, 404])
    expect((await fetch(`${base}/signup`)).status).toBe(404)
  })
})

describe("tokens", () => {
  it("are issued only for the right verifier, client, redirect URI and resource", async () => {
    const { base } = await startServer()
    const fields = await obtainCode(base, { page: "/signup", answers: newPerson() })
    const errorWith = async (change) => (await exchange(base, { ...fields, ...change })).error
    expect(await errorWith({ code_verifier: "v".repeat(43) })).toBe("invalid_grant")
    expect(await errorWith({ code_verifier: "" })).toBe("invalid_request")
    expect(await errorWith({ client_id: "another" })).toBe("invalid_grant")
    expect(await errorWith({ redirect_uri: "http://127.0.0.1:9/else" })).toBe("invalid_grant")
    expect(await errorWith({ resource: "https://elsewhere.test/mcp" })).toBe("invalid_target")
    expect(await errorWith({ grant_type: "password" })).toBe("unsupported_grant_type")
    expect(await exchange(base, { ...fields, resource: `${base}/mcp` })).toMatchObject({
      token_type: "Bearer",
      expires_in: 3600,
      scope: "mob:read mob:write"
    })
  })

  it("end when their code is used again", async () => {
    const { base } = await startServer()
    const fields = await obtainCode(base, { page: "/signup", answers: newPerson() })
    const tokens = await exchange(base, fields)
    expect((await exchange(base, fields)).error).toBe("invalid_grant")
    expect(await isAccepted(base, tokens)).toBe(false)
  })

  it("expire, and one kind never passes for another", async () => {
    const clock = movableClock()
    const { base } = await startServer({}, clock.layer)
    const tokens = await signUp(base)
    const late = await obtainCode(base, { answers: tokens.person })
    expect(await isAccepted(base, { access_token: tokens.refresh_token })).toBe(false)
    expect((await refresh(base, { refresh_token: tokens.access_token })).error).toBe("invalid_grant")
    clock.advanceMinutes(59)
    expect(await isAccepted(base, tokens)).toBe(true)
    expect((await exchange(base, late)).error).toBe("invalid_grant")
    clock.advanceMinutes(1)
    expect(await isAccepted(base, tokens)).toBe(false)
  })

  it("rotate, allow a race within the grace, and end only their own grant on reuse after it", async () => {
    const clock = movableClock()
    const { base } = await startServer({}, clock.layer)
    const tokens = await signUp(base)
    const otherGrant = await signIn(base, tokens.person)
    expect((await refresh(base, tokens, { client_id: "another" })).error).toBe("invalid_grant")
    const first = await refresh(base, tokens)
    clock.advanceMinutes(1.5)
    const second = await refresh(base, tokens)
    const accepted = () => Promise.all([first, second, otherGrant].map((each) => isAccepted(base, each)))
    expect(await accepted()).toEqual([true, true, true])
    clock.advanceMinutes(1)
    expect((await refresh(base, tokens)).error).toBe("invalid_grant")
    expect(await accepted()).toEqual([false, false, true])
    expect((await refresh(base, first)).error).toBe("invalid_grant")
  })

  it("stay read-only through a refresh", async () => {
    const { base } = await startServer()
    const { person } = await signUp(base)
    const ticked = await signIn(base, { ...person, read_only: "on" })
    const asked = await signIn(base, person, { parameters: { scope: "mob:read offline_access" } })
    const widened = await refresh(base, ticked, { scope: "mob:read mob:write" })
    expect([ticked.scope, asked.scope, widened.scope]).toEqual(["mob:read", "mob:read", "mob:read"])
  })

  it.each(["access_token", "refresh_token"])("are revoked by their %s", async (kind) => {
    const { base } = await startServer()
    const tokens = await signUp(base)
    for (const token of [tokens[kind], "unknown"])
      expect((await postForm(`${base}/revoke`, { token })).status).toBe(200)
    expect([await isAccepted(base, tokens), (await refresh(base, tokens)).error]).toEqual([false, "invalid_grant"])
  })

  it("outlive a restart, and are never on disk, where only their owner can read", async () => {
    const server = await startServer()
    const tokens = await signUp(server.base)
    const paths = readdirSync(server.dataDir, { recursive: true }).map((name) => join(server.dataDir, name))
    const files = paths.filter((path) => statSync(path).isFile())
    const disk = files.map((path) => readFileSync(path, "latin1")).join()
    expect(disk).toContain(tokens.person.email)
    for (const secret of [tokens.access_token, tokens.refresh_token, tokens.person.password])
      expect(disk).not.toContain(secret)
    for (const path of [server.dataDir, ...paths])
      expect(statSync(path).mode & 0o777).toBe(files.includes(path) ? 0o600 : 0o700)
    expect(await isAccepted((await server.restart()).base, tokens)).toBe(true)
  })
})

describe("forgetful authorization", () => {
  it("goes straight through to loopback, and needs a click for anywhere else", async () => {
    const { base, dataDir } = await startServer({ forgetful: true })
    expect((await openAuthorize(base, {})).status).toBe(303)
    const remote = { redirect_uri: "https://app.example.test/cb" }
    expect((await openAuthorize(base, remote)).status).toBe(200)
    expect(await isAccepted(base, await signIn(base, {}, { parameters: remote }))).toBe(true)
    expect((await fetch(`${base}/signup?${authorizationQuery().query}`)).status).toBe(404)
    expect(readdirSync(dataDir)).toEqual([])
  })

  it("ends a grant at its age even when no timer has fired, as after a machine's sleep", async () => {
    const clock = movableClock()
    const { base } = await startServer({ forgetful: true, forgetfulTtl: 600 }, clock.layer)
    const tokens = await signIn(base)
    expect(tokens.expires_in).toBeLessThanOrEqual(600)
    clock.advanceMinutes(10)
    expect([await isAccepted(base, tokens), (await refresh(base, tokens)).error]).toEqual([false, "invalid_grant"])
  })
})
