import { Layer, Logger, LogLevel, TestClock, TestContext } from "effect"
import { describe, expect, it, vi } from "vitest"
import { Session } from "../../src/mcp/sessions/session.ts"
import {
  connect,
  ERAS,
  eventsOf,
  holdWrites,
  openSession,
  startWithAccount,
  statelessRpc,
  wire
} from "../fixtures/mcp.ts"
import { postForm, signIn, signUp } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"

const TEST_CLOCK = Layer.merge(TestContext.TestContext, Logger.minimumLogLevel(LogLevel.Error))
const ADD_ILSE = { name: "contact_create", arguments: { first_name: "Ilse" } }
const NOT_FOUND = { status: 404, error: { message: "Session not found" } }

/** An event stream that is past its greeting. */
const listening = async (session) => {
  const events = eventsOf(await session.http("GET"))
  const greeting = [await events.nextMessage(), await events.nextMessage()]
  return { ...events, greeting }
}

describe("a session", () => {
  it("owns no data: every session and both eras see the account's", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    await session.rpc("tools/call", ADD_ILSE)
    await session.http("DELETE")
    for (const era of ERAS)
      expect(await (await connect(base, tokens, { era })).call("contact_list")).toMatchObject({ total: 1 })
  })

  it("outlives a restart, and its client still gets forms", async () => {
    const { mob, base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens, { capabilities: { elicitation: { form: {} } } })
    await mob.restart()
    const events = eventsOf(await session.send("tools/call", { name: "contact_create" }))
    expect(await events.nextMessage()).toMatchObject({ method: "elicitation/create" })
  })

  it("is not found with another account's token, nor once it has ended", async () => {
    const { mob, base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    const stranger = wire(base, await signUp(base), session.headers)
    expect(await stranger.rpc("ping")).toMatchObject(NOT_FOUND)
    for (const method of ["GET", "DELETE"]) expect((await stranger.http(method)).status).toBe(404)
    expect((await session.http("DELETE")).status).toBe(200)
    expect(await session.rpc("ping")).toMatchObject(NOT_FOUND)
    await mob.restart()
    expect(await session.rpc("ping")).toMatchObject(NOT_FOUND)
  })

  it("serves each request as that request's token allows", async () => {
    const { base, tokens } = await startWithAccount()
    const reader = await signIn(base, { ...tokens.person, read_only: "on" })
    const asReader = wire(base, reader, (await openSession(base, tokens)).headers)
    const asWriter = wire(base, tokens, (await openSession(base, reader)).headers)
    expect((await asReader.call("contact_create", ADD_ILSE.arguments)).error.code).toBe("forbidden")
    expect(await asWriter.call("contact_create", ADD_ILSE.arguments)).toMatchObject({ name: "Ilse" })
  })

  it("makes way for an account's hundred newer ones", async () => {
    const { base, tokens } = await startWithAccount()
    const elsewhere = await openSession(base, await signUp(base))
    const sessions = []
    for (let count = 0; count < 101; count++) sessions.push(await openSession(base, tokens))
    expect(await sessions[0].rpc("ping")).toMatchObject(NOT_FOUND)
    for (const session of [sessions[1], elsewhere]) expect(await session.rpc("ping")).toMatchObject({ result: {} })
  })

  it("leaves memory when idle, and returns on demand", async () => {
    const { mob, base, tokens } = await startWithAccount({}, TEST_CLOCK)
    const close = vi.spyOn(Session.prototype, "close")
    const [idle, listener] = [await openSession(base, tokens), await openSession(base, tokens)]
    await listening(listener)
    await mob.run(TestClock.adjust("6 minutes"))
    expect(close.mock.contexts.map(({ stored }) => stored.id)).toEqual([idle.id])
    close.mockRestore()
    expect(await idle.rpc("ping")).toMatchObject({ result: {} })
  })

  it("ends with its grant, and so does that grant's stream in another session", async () => {
    const { base, tokens } = await startWithAccount()
    const second = await signIn(base, tokens.person)
    const [own, other] = [await openSession(base, tokens), await openSession(base, second)]
    const streams = [await listening(own), await listening(wire(base, tokens, other.headers))]
    await postForm(`${base}/revoke`, { token: tokens.refresh_token })
    for (const stream of streams) expect(await stream.next()).toBeUndefined()
    expect(await wire(base, second, own.headers).rpc("ping")).toMatchObject(NOT_FOUND)
    expect(await other.rpc("ping")).toMatchObject({ result: {} })
  })
})

describe("an event stream", () => {
  it("starts at once, unbuffered, and is kept alive every 15 seconds until shutdown", async () => {
    const { mob, base, tokens } = await startWithAccount({}, TEST_CLOCK)
    const response = await (await openSession(base, tokens)).http("GET")
    expect(response.headers.get("x-accel-buffering")).toBe("no")
    const events = eventsOf(response)
    expect(await events.next()).toBe(": open")
    await events.nextMessage().then(events.nextMessage)
    for (let count = 0; count < 2; count++) {
      await mob.run(TestClock.adjust("15 seconds"))
      expect(await events.next()).toBe(": keep-alive")
    }
    await mob.stop()
    expect(await events.next()).toBeUndefined()
  })

  it("brings what is pending, with only counts in the log message, and marks nothing read", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    await session.rpc("tools/call", ADD_ILSE)
    await session.call("reminder_manage", {
      action: "create",
      contact_id: "Ilse",
      title: "Ring",
      reminder_date: "today"
    })
    const [log, pending] = (await listening(session)).greeting
    const counts = { overdue_reminders: 0, todays_reminders: 1, upcoming_birthdays: 0, notifications: 1 }
    expect([log.method, log.params]).toEqual(["notifications/message", { level: "info", logger: "mob", data: counts }])
    expect([pending.method, pending.params]).toEqual([
      "notifications/mob/pending",
      (await session.call("prime")).pending
    ])
    expect(await session.call("notification_list", { unread_only: true })).toMatchObject({ total: 1 })
  })

  it("gives way to a newer one, which keeps to the client's log level", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    const first = await listening(session)
    await session.rpc("logging/setLevel", { level: "error" })
    const second = eventsOf(await session.http("GET"))
    expect(await first.next()).toBeUndefined()
    expect((await second.nextMessage()).method).toBe("notifications/mob/pending")
  })
})

describe("a request", () => {
  it("is answered in a batch if it came in one", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens, { protocolVersion: "2025-03-26" })
    expect(session.opened.result.protocolVersion).toBe("2025-03-26")
    const batch = [
      { id: 1, method: "ping" },
      { method: "notifications/initialized" },
      { id: "b", method: "tools/call", params: ADD_ILSE }
    ]
    const response = await session.http(
      "POST",
      JSON.stringify(batch.map((message) => ({ jsonrpc: "2.0", ...message })))
    )
    expect(await response.json()).toMatchObject([{ id: 1 }, { id: "b", result: { isError: false } }])
  })

  it("that is malformed gets a JSON-RPC error, and the session carries on", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    const ping = (inner) => `{"jsonrpc":"2.0","id":1,"method":"ping","params":{"x":${inner}}}`
    const cases = [
      [400, -32700, "{oops"],
      [400, -32600, "[]"],
      [400, -32600, "null"],
      [400, -32600, '{"id":1,"method":"ping"}'],
      [400, -32600, `[${ping(1)},${ping(2)}]`],
      [400, -32600, '{"jsonrpc":"2.0","id":1,"method":"initialize"}'],
      [400, -32600, ping("[".repeat(40) + "]".repeat(40))],
      [413, -32600, ping(`"${"x".repeat(4 * 2 ** 20)}"`)],
      [400, -32600, ping(1), { "mcp-protocol-version": "2019-01-01" }],
      [415, -32000, ping(1), { "content-type": "text/plain" }],
      [200, -32601, '{"jsonrpc":"2.0","id":1,"method":"constructor"}'],
      [200, -32602, '{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{}}']
    ]
    for (const [status, code, body, headers] of cases) {
      const response = await session.http("POST", body, headers)
      expect([response.status, (await response.json()).error.code], body.slice(0, 80)).toEqual([status, code])
    }
    expect(await wire(base, tokens).rpc("ping")).toMatchObject({ status: 400 })
    expect((await wire(base, tokens).http("GET")).status).toBe(405)
    expect(await statelessRpc(base, tokens, "tools/teleport")).toMatchObject({ status: 404, error: { code: -32601 } })
    expect(await session.rpc("ping")).toMatchObject({ result: {} })
  })

  it("may have its arguments as null or as a JSON string, in both eras", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    for (const params of [null, '{"per_page": "3"}'].map((args) => ({ name: "contact_list", arguments: args }))) {
      expect((await session.rpc("tools/call", params)).result.isError).toBe(false)
      expect((await statelessRpc(base, tokens, "tools/call", params)).result.isError).toBe(false)
    }
  })

  it("without a session gets the same answer by the short way as through the SDK", async () => {
    const { base, tokens } = await startWithAccount({}, TEST_CLOCK)
    const calls = [{ name: "prime" }, { name: "contact_get" }, { name: "contact_create" }, { name: "teleport" }, {}]
    for (const params of calls) {
      const answer = (_meta) => statelessRpc(base, tokens, "tools/call", { ...params, _meta }, { elicitation: {} })
      expect(await answer({})).toEqual(await answer({ progressToken: 1 }))
    }
  })

  it.each(ERAS)("that is cancelled halfway is rolled back (%s)", async (era) => {
    const { base, tokens } = await startWithAccount()
    const { call, attempt } = await connect(base, tokens, { era })
    const content = `First Name,Last Name\n${Array.from({ length: 20_000 }, (_, n) => `Ilse${n},Brandt${n}`).join("\n")}`
    const cancel = new AbortController()
    await expect(
      attempt("data_import", { content }, { signal: cancel.signal, onprogress: () => cancel.abort() })
    ).rejects.toThrow()
    expect(await call("data_statistics")).toMatchObject({ total_contacts: 0 })
  })

  it("is told when its session ends under it, and writes nothing", async () => {
    const { mob, base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    const release = holdWrites(mob.dataDir)
    const call = session.post({ id: "held", method: "tools/call", params: ADD_ILSE })
    await vi.waitUntil(async () => (await session.post({ id: "held", method: "ping" })).status === 400, {
      timeout: 10_000
    })
    await session.http("DELETE")
    expect((await (await call).json()).error.code).toBe(-32001)
    release()
    expect(await (await openSession(base, tokens)).call("contact_list")).toMatchObject({ total: 0 })
  })
})

describe("a guest", () => {
  const guestWithContact = async () => {
    const mob = await startServer({ forgetful: true }, TEST_CLOCK)
    const tokens = await signIn(mob.base)
    const session = await openSession(mob.base, tokens)
    await session.rpc("tools/call", ADD_ILSE)
    return { mob, tokens, session }
  }

  it("loses their CRM and its jobs with their last session, and keeps their token", async () => {
    const { mob, tokens, session } = await guestWithContact()
    const last = await openSession(mob.base, tokens)
    const { taskId } = (await last.rpc("tools/call", { name: "data_export", task: {} })).result.task
    await last.rpc("tasks/result", { taskId })
    await session.http("DELETE")
    expect(await last.call("contact_list")).toMatchObject({ total: 1 })
    await last.http("DELETE")
    const next = await openSession(mob.base, tokens)
    expect(await next.call("contact_list")).toMatchObject({ total: 0 })
    expect((await next.rpc("tasks/get", { taskId })).error.code).toBe(-32602)
  })

  it("loses it a minute after their event stream", async () => {
    const { mob, session } = await guestWithContact()
    const stopListening = vi.spyOn(Session.prototype, "stopListening")
    await (await listening(session)).drop()
    await vi.waitUntil(() => stopListening.mock.calls.length > 0, { timeout: 10_000 })
    stopListening.mockRestore()
    await mob.run(TestClock.adjust("60 seconds"))
    expect(await session.call("contact_list")).toMatchObject({ total: 0 })
  })
})
