import { once } from "node:events"
import { request } from "node:http"
import { describe, expect, it } from "vitest"
import { movableClock } from "../fixtures/clock.ts"
import { authorizationQuery, bearer, fillIn, newPerson, signUp } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"

/** `fetch` does not let a caller choose the Host header. */
const statusUnderHost = (url, host) =>
  new Promise((resolve, reject) =>
    request(url, { headers: { host } }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end()
  )

describe("Host and Origin", () => {
  it("answers only to loopback and the public name, but is healthy under any", async () => {
    const { base } = await startServer({ baseUrl: "https://mob.example.test" })
    const hosts = [
      "localhost:3000",
      "[::1]:3000",
      "mob.example.test",
      "other.test",
      "127.0.0.1.other.test",
      "other.test@localhost"
    ]
    expect(await Promise.all(hosts.map((host) => statusUnderHost(`${base}/mcp`, host)))).toEqual([
      401, 401, 401, 403, 403, 403
    ])
    expect(await statusUnderHost(`${base}/health`, "other.test")).toBe(200)
  })

  it("does CORS before authentication, for known origins only, however the path is spelled", async () => {
    const origin = "https://chat.example.test"
    const { base } = await startServer({ allowOrigin: [origin] })
    const refusal = await fetch(`${base}/mcp`, { method: "POST", headers: { origin } })
    expect([refusal.status, refusal.headers.get("access-control-allow-origin")]).toEqual([401, origin])
    expect(refusal.headers.get("access-control-expose-headers")).toMatch(/WWW-Authenticate.*Mcp-Session-Id/)
    const preflight = await fetch(`${base}/mcp`, {
      method: "OPTIONS",
      headers: { origin, "access-control-request-headers": "mcp-name" }
    })
    expect([preflight.status, preflight.headers.get("access-control-allow-headers")]).toEqual([204, "mcp-name"])
    for (const path of ["/mcp", "/mcp/", "/MCP", "//mcp", "/%6dcp", "/export"]) {
      for (const foreign of ["https://other.test", "null"]) {
        expect((await fetch(base + path, { headers: { origin: foreign } })).status, `${path} ${foreign}`).toBe(403)
      }
    }
  })

  it("lets any page read the metadata, and none read the pages", async () => {
    const { base } = await startServer()
    const allowed = async (path, origin) =>
      (await fetch(base + path, { headers: { origin } })).headers.get("access-control-allow-origin")
    expect(await allowed("/.well-known/oauth-authorization-server", "https://other.test")).toBe("*")
    expect(await allowed(`/authorize?${authorizationQuery().query}`, "http://localhost:9")).toBeNull()
  })
})

describe("limits", () => {
  it("refuses a body past its limit, with or without a declared length", async () => {
    const { base } = await startServer()
    const headers = { ...bearer(await signUp(base)), "content-type": "application/json" }
    const body = JSON.stringify("x".repeat(4 * 2 ** 20))
    for (const sent of [body, new Blob([body]).stream()]) {
      const response = await fetch(`${base}/mcp`, { method: "POST", headers, body: sent, duplex: "half" })
      expect([response.status, await response.text()]).toEqual([413, expect.stringContaining("4 MiB")])
    }
  })

  it("closes the connection of a request that only declares too large a body", async () => {
    const { base } = await startServer()
    const headers = { "content-length": 2 ** 20 }
    const [response] = await once(request(`${base}/token`, { method: "POST", headers }).end("short"), "response")
    expect([response.resume().statusCode, response.headers.connection]).toEqual([413, "close"])
  })

  it("stops the eleventh failed sign-in for that address and email only, for a quarter of an hour", async () => {
    const clock = movableClock()
    const { base } = await startServer({ rateLimit: 600, trustProxy: true }, clock.layer)
    const [{ person }, other] = [await signUp(base), await signUp(base)]
    const attempt = (answers, from = "203.0.113.7") =>
      fillIn(`${base}/authorize?${authorizationQuery().query}`, answers, { "x-forwarded-for": `198.51.100.1, ${from}` })
    const guesses = await Promise.all(
      Array.from({ length: 12 }, () => attempt({ ...person, password: "a wrong guess" }))
    )
    expect(guesses.map(({ status }) => status).sort()).toEqual([...Array(10).fill(400), 429, 429])
    const refusal = await attempt(person)
    expect([refusal.status, Number(refusal.headers.get("retry-after")) > 0]).toEqual([429, true])
    expect([(await attempt(other.person)).status, (await attempt(person, "203.0.113.8")).status]).toEqual([303, 303])
    clock.advanceMinutes(15)
    expect((await attempt(person)).status).toBe(303)
  })

  it.each([
    [
      "registrations",
      {},
      201,
      (base, headers) => fetch(`${base}/register`, { method: "POST", headers, body: '{"redirect_uris":["app://cb"]}' })
    ],
    [
      "sign-ups",
      {},
      400,
      (base, headers) =>
        fillIn(`${base}/signup?${authorizationQuery().query}`, newPerson({ password: "short" }), headers)
    ],
    [
      "forgetful grants",
      { forgetful: true },
      303,
      (base, headers) => fillIn(`${base}/authorize?${authorizationQuery().query}`, {}, headers)
    ]
  ])(
    "allows 60 %s an hour from an address, whatever an untrusted header claims",
    async (_, options, usual, attempt) => {
      const { base } = await startServer({ rateLimit: 600, ...options })
      const statuses = []
      for (let count = 0; count < 61; count++)
        statuses.push((await attempt(base, { "x-forwarded-for": `203.0.113.${count}` })).status)
      expect(statuses).toEqual([...Array(60).fill(usual), 429])
    }
  )
})
