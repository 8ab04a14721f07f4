import { auth } from "@modelcontextprotocol/sdk/client/auth.js"
import { describe, expect, it } from "vitest"
import { runCommand } from "../fixtures/cli.ts"
import { movableClock } from "../fixtures/clock.ts"
import { wire } from "../fixtures/mcp.ts"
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
import { newVisitor, signedInVisitor } from "../fixtures/visitor.ts"

const register = (base, metadata) => fetch(`${base}/register`, { method: "POST", body: JSON.stringify(metadata) })
const authorize = (base, query) => fetch(`${base}/authorize?${query}`, { redirect: "manual" })

describe("/authorize", () => {
  it("is not said to answer in a fragment, as it would be by default", async () => {
    const { base } = await startServer()
    const metadata = await (await fetch(`${base}/.well-known/oauth-authorization-server`)).json()
    expect(metadata.response_modes_supported).toEqual(["query"])
  })

  it.each(["https://landing.example.test/", "otherbrowser://landing.example.test/"])(
    "shows an error itself, rather than send a visitor to %s",
    async (uri) => {
      const { base } = await startServer()
      const { client_id } = await (await register(base, { redirect_uris: [uri] })).json()
      const response = await authorize(base, `client_id=${client_id}`)
      expect([response.status, response.headers.get("location")]).toEqual([400, null])
    }
  )

  it("takes an empty parameter as omitted, and refuses one with two values", async () => {
    const { base } = await startServer()
    const { query } = authorizationQuery({ resource: "", scope: "" })
    expect(await (await authorize(base, query)).text()).toContain("forgotten your password")
    expect((await authorize(base, `${query}&redirect_uri=app://other`)).status).toBe(400)
  })

  it.each([
    ["/mcp/?from=editor", 200],
    ["/mcp?from=editor#part", 400],
    ["/other?/mcp", 400]
  ])("answers the resource %s with %i", async (path, status) => {
    const { base } = await startServer()
    expect((await authorize(base, authorizationQuery({ resource: base + path }).query)).status).toBe(status)
  })

  it("keeps the query of the redirect URI as it was written", async () => {
    const { base } = await startServer({ forgetful: true })
    const redirect_uri = `${CALLBACK}?flag&to=a%20b/c`
    const response = await authorize(base, authorizationQuery({ redirect_uri, state: "" }).query)
    expect(response.headers.get("location").replace(/code=[\w-]+&iss=[^&]+$/, "")).toBe(`${redirect_uri}&`)
  })
})

describe("the endpoints that apps call", () => {
  it("answer every failure as OAuth does", async () => {
    const { base } = await startServer({ rateLimit: 600 })
    const { refresh_token } = await signUp(base)
    for (let count = 0; count < 60; count++) await register(base, {})
    const refreshing = `grant_type=refresh_token&refresh_token=${refresh_token}`
    const answers = [
      await register(base, {}),
      await fetch(`${base}/token?${refreshing}`),
      await postForm(`${base}/token`, { code: "c".repeat(70_000) }),
      await postForm(`${base}/token`, `${refreshing}&refresh_token=other`),
      await postForm(`${base}/token`, `${refreshing}&resource=${base}/mcp&resource=https://else.example.test`),
      await postForm(`${base}/revoke`, { token: refresh_token, client_id: "another-client" })
    ]
    expect(await Promise.all(answers.map(async (one) => `${one.status} ${(await one.json()).error}`))).toEqual([
      "429 temporarily_unavailable",
      "405 invalid_request",
      "413 invalid_request",
      "400 invalid_request",
      "400 invalid_target",
      "400 invalid_grant"
    ])
    expect((await postForm(`${base}/token`, refreshing)).status).toBe(200)
  })

  it.each([
    [false, expect.stringMatching(/^Bearer error="insufficient_scope", resource_metadata=.*mob:write"$/)],
    [true, null]
  ])("challenge a reader's import only where another token would do (--read-only=%s)", async (readOnly, challenge) => {
    const { base } = await startServer({ readOnly })
    const reader = await signIn(base, { ...(await signUp(base)).person, read_only: "on" })
    const response = await fetch(`${base}/import`, { method: "POST", headers: bearer(reader), body: "Name\nIlse" })
    expect([response.status, response.headers.get("www-authenticate")]).toEqual([403, challenge])
  })
})

it("with --base-url, the official client signs in at the loopback URL", async () => {
  const { base } = await startServer({ baseUrl: "https://mob.example.test" })
  const kept = {}
  const provider = {
    redirectUrl: CALLBACK,
    clientMetadata: { redirect_uris: [CALLBACK] },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => void (kept.client = client),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => void (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
    redirectToAuthorization: (url) => void (kept.url = url)
  }
  const fetchFn = (url, init) => (expect(new URL(url).origin).toBe(base), fetch(url, init))
  const options = { serverUrl: `${base}/mcp`, fetchFn }
  await auth(provider, options)
  expect(kept.url.origin).toBe(base)
  const back = new URL((await fillIn(`${base}/signup${kept.url.search}`, newPerson())).headers.get("location"))
  expect(back.searchParams.get("iss")).toBe(base)
  expect(await auth(provider, { ...options, authorizationCode: back.searchParams.get("code") })).toBe("AUTHORIZED")
  expect((await wire(base, {}).send("ping")).headers.get("www-authenticate")).toContain(`"${base}/.well-known`)
})

describe("the account page", () => {
  it("lets the user in as soon as the operator has reset a password that they guessed at", async () => {
    const { base, dataDir } = await startServer({ rateLimit: 600 })
    const { email } = (await signUp(base)).person
    const visitor = newVisitor(base)
    for (let guess = 0; guess < 10; guess++) await visitor.signIn({ email, password: `guess ${guess}` })
    await runCommand(["account", "passwd", email, "--data-dir", dataDir], { input: "a new start" })
    await visitor.signIn({ email, password: "a new start" })
    expect(await visitor.isSignedIn()).toBe(true)
  })

  it("takes a password however the keyboard composes its accents", async () => {
    const { base } = await startServer()
    const person = { ...newPerson(), password: "crème brûlée at noon" }
    await fillIn(`${base}/signup?${authorizationQuery().query}`, person)
    const visitor = newVisitor(base)
    await visitor.signIn({ ...person, password: "creme brulee at noon" })
    expect(await visitor.isSignedIn()).toBe(false)
    await visitor.signIn({ ...person, password: person.password.normalize("NFD") })
    expect(await visitor.isSignedIn()).toBe(true)
  })

  it("does not apply one account's form to the next", async () => {
    const { base, visitor, page } = await signedInVisitor()
    await visitor.post("/account/sign-out")
    await visitor.signIn((await signUp(base)).person)
    const stale = await visitor.post("/account/timezone", { csrf: page.value("csrf"), timezone: "Asia/Tokyo" })
    expect(stale.status).toBe(403)
  })

  it("lists an app that never redeemed its code as ended, once that has expired", async () => {
    const clock = movableClock()
    const { base, owner, visitor } = await signedInVisitor({}, clock.layer)
    await obtainCode(base, { answers: owner.person })
    clock.advanceMinutes(11)
    expect((await visitor.open("/account")).text).toContain("1 earlier connection")
  })
})
