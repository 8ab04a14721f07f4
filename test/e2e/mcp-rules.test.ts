import { describe, expect, it } from "vitest"
import { MOST_LARGE_AT_ONCE } from "../../src/http/large-requests.ts"
import { movableClock } from "../fixtures/clock.ts"
import { eventsOf, holdWrites, openSession, startWithAccount, statelessRpc, wire } from "../fixtures/mcp.ts"
import { signIn, signUp } from "../fixtures/oauth.ts"

const FORMS = { elicitation: { form: {} } }
const accept = (content) => ({ action: "accept", content })
const BATCH = { name: "batch_create_contacts", arguments: { contacts: [{ first_name: "Ilse" }] }, task: {} }

describe("a session", () => {
  it("is not opened by a notification", async () => {
    const { base, tokens } = await startWithAccount()
    const params = { protocolVersion: "2025-11-25", capabilities: {}, clientInfo: { name: "test", version: "1" } }
    const response = await wire(base, tokens).post({ method: "initialize", params })
    expect([response.status, response.headers.get("mcp-session-id")]).toEqual([400, null])
  })

  it("refuses text that is not UTF-8, and skips a byte order mark", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    const params = { name: "contact_create", arguments: { first_name: "Renée" } }
    const body = JSON.stringify({ jsonrpc: "2.0", id: "a", method: "tools/call", params })
    const answerTo = async (bytes) => (await session.http("POST", bytes)).json()
    expect((await answerTo(Buffer.from(body, "latin1"))).error.code).toBe(-32700)
    expect((await answerTo(`\ufeff${body}`)).result.structuredContent.name).toBe("Renée")
  })

  it("refuses a log level that MCP does not have as an invalid parameter", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    expect((await session.rpc("logging/setLevel", { level: "loud" })).error.code).toBe(-32602)
  })

  it("makes room only when it is the longest unused and has no stream, also after a restart", async () => {
    const { mob, base, tokens } = await startWithAccount()
    const open = () => openSession(base, tokens)
    const [listening, used, idle] = [await open(), await open(), await open()]
    await listening.http("GET")
    for (let count = 0; count < 97; count++) await open()
    await used.rpc("ping")
    await mob.restart()
    await open()
    const statusOf = async (session) => (await session.send("ping")).status
    expect(await Promise.all([listening, used, idle].map(statusOf))).toEqual([200, 200, 404])

    await listening.http("GET")
    for (let count = 0; count < 100; count++) await open()
    expect(await Promise.all([listening, used].map(statusOf))).toEqual([200, 404])
  })

  it("does not fill a form with the answer to one from before a restart", async () => {
    const { mob, base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens, { capabilities: FORMS })
    const openForm = async () => {
      const events = eventsOf(await session.send("tools/call", { name: "contact_create" }))
      return { events, id: (await events.nextMessage()).id }
    }
    const stale = await openForm()
    await mob.restart()
    const fresh = await openForm()
    await session.post({ id: stale.id, result: accept({ first_name: "Stale" }) })
    await session.post({ id: fresh.id, result: accept({ first_name: "Fresh" }) })
    expect((await fresh.events.nextMessage()).result.structuredContent.name).toBe("Fresh")
  })

  it.each([0, "", "0", 1.5e9])("cancels the call with the id %j", async (id) => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens, { capabilities: FORMS })
    const events = eventsOf(await session.post({ id, method: "tools/call", params: { name: "contact_create" } }))
    const form = await events.nextMessage()
    await session.post({ method: "notifications/cancelled", params: { requestId: id } })
    await session.post({ id: form.id, result: accept({ first_name: "Ilse" }) })
    expect(await (await session.post({ id, method: "ping" })).json()).toEqual({ jsonrpc: "2.0", id, result: {} })
    expect(await session.call("data_statistics")).toMatchObject({ total_contacts: 0 })
  })

  it("refuses a request under its own id", async () => {
    const { base, tokens } = await startWithAccount()
    for (const headers of [{}, { "mcp-session-id": "ended" }])
      expect(await wire(base, tokens, headers).rpc("ping")).toMatchObject({ id: 1, error: {} })
  })

  it("pushes nothing of a hidden prime", async () => {
    const { base, tokens } = await startWithAccount({ disable: ["tool:prime"] })
    const session = await openSession(base, tokens)
    const events = eventsOf(await session.http("GET"))
    await session.call("data_statistics")
    await session.http("DELETE")
    expect(await events.nextMessage()).toBeUndefined()
  })

  it.each(["tools", "prompts", "resources", "resources/templates", "tasks"])("has no cursor for %s", async (list) => {
    const { base, tokens } = await startWithAccount()
    const { rpc } = await openSession(base, tokens)
    expect((await rpc(`${list}/list`, { cursor: "page 2" })).error.code).toBe(-32602)
    for (const cursor of ["", null]) expect((await rpc(`${list}/list`, { cursor })).result).toBeDefined()
  })
})

describe("a task", () => {
  it("is cancelled by a read-only app only if it is that app's own", async () => {
    const { mob, base, tokens } = await startWithAccount()
    const writer = await openSession(base, tokens)
    const reader = await openSession(base, await signIn(base, { ...tokens.person, read_only: "on" }))
    await writer.call("prime")
    const release = holdWrites(mob.dataDir)
    const others = (await writer.rpc("tools/call", BATCH)).result.task
    const own = (await reader.rpc("tools/call", { name: "data_export", task: {} })).result.task
    expect((await reader.rpc("tasks/cancel", others)).error.data.code).toBe("forbidden")
    expect((await reader.rpc("tasks/cancel", own)).result.status).toBe("cancelled")
    release()
    expect((await writer.rpc("tasks/result", others)).result.isError).toBe(false)
  })

  it("is named in its progress", async () => {
    const { base, tokens } = await startWithAccount({ disable: ["tool:prime"] })
    const session = await openSession(base, tokens)
    const events = eventsOf(await session.http("GET"))
    const { taskId } = (await session.rpc("tools/call", { ...BATCH, _meta: { progressToken: 1 } })).result.task
    expect((await events.nextMessage()).params._meta).toEqual({ "io.modelcontextprotocol/related-task": { taskId } })
  })
})

describe("a call without a session", () => {
  const NOTE = { name: "note_manage", arguments: { action: "create", contact_id: "Jo", body: "Fences" } }

  const askedWhichJo = async (layer?) => {
    const { mob, base, tokens } = await startWithAccount({}, layer)
    const send = (params, who = tokens) => statelessRpc(base, who, "tools/call", params, FORMS)
    const create = async (last_name) =>
      (await send({ name: "contact_create", arguments: { first_name: "Jo", last_name } })).result.structuredContent.id
    const ids = [await create("Brandt"), await create("Reyes")]
    const { inputRequests, requestState } = (await send(NOTE)).result
    const inputResponses = { [Object.keys(inputRequests)[0]]: accept({ contact_id: ids[0] }) }
    return { mob, base, tokens, send, ids, again: { ...NOTE, inputResponses, requestState } }
  }

  it("goes on after a restart, with its arguments in any order, ignoring what was not asked", async () => {
    const { mob, send, again } = await askedWhichJo()
    await mob.restart()
    const { result } = await send({
      ...again,
      arguments: { body: "Fences", contact_id: "Jo", action: "create" },
      inputResponses: { ...again.inputResponses, roots: { roots: [] }, other: { action: "decline" } }
    })
    expect(result.structuredContent.contact_name).toBe("Jo Brandt")
  })

  it("refuses state that is altered, another call's, another account's or an hour old", async () => {
    const clock = movableClock()
    const { base, tokens, send, again } = await askedWhichJo(clock.layer)
    const stranger = await signUp(base)
    const answers = [
      await send({ ...again, requestState: again.requestState.replace(/^./, "f") }),
      await send({ ...again, arguments: { ...NOTE.arguments, body: "Rows" } }),
      await send(again, stranger)
    ]
    clock.advanceMinutes(61)
    answers.push(await send(again, await signIn(base, tokens.person)))
    expect(answers.map(({ error }) => error.code)).toEqual([-32602, -32602, -32602, -32602])
  })

  it("takes no pick for a name that was never in doubt", async () => {
    const { send, ids } = await askedWhichJo()
    const { result } = await send({
      name: "contact_get",
      arguments: { contact_id: "Reyes" },
      inputResponses: { "contact_id=Reyes": accept({ contact_id: ids[0] }) }
    })
    expect(result.structuredContent.name).toBe("Jo Reyes")
  })
})

it("an account's large requests wait their turn, and hold up neither its small ones nor another account's", async () => {
  const { base, tokens } = await startWithAccount()
  const [session, other] = [
    await openSession(base, tokens, { capabilities: FORMS }),
    await openSession(base, await signUp(base))
  ]
  const large = { _meta: { padding: "x".repeat(70_000) } }
  const open = []
  while (open.length < MOST_LARGE_AT_ONCE)
    open.push(eventsOf(await session.send("tools/call", { name: "contact_create", ...large })))
  let isAnswered = false
  const waiting = session.rpc("ping", large).then(() => (isAnswered = true))
  for (const answer of [await other.rpc("ping", large), await session.rpc("ping")]) expect(answer.result).toEqual({})
  expect(isAnswered).toBe(false)
  const { id } = await open[0].nextMessage()
  await session.post({ id, result: { action: "cancel" } })
  await waiting
})
