import { CallToolResultSchema } from "@modelcontextprotocol/sdk/types.js"
import { describe, expect, it } from "vitest"
import {
  connect,
  ERAS,
  holdWrites,
  openSession,
  startWithAccount,
  STATELESS_ERA,
  statelessRpc
} from "../fixtures/mcp.ts"
import { signUp } from "../fixtures/oauth.ts"

const TWO_PEOPLE = {
  name: "batch_create_contacts",
  arguments: { contacts: [{ first_name: "Ilse" }, { first_name: "Oona" }] }
}
const NOBODY = { name: "batch_tag_contacts", arguments: { tag_name: "Choir", contact_ids: ["Nobody"] } }
const WITH_TASKS = { era: STATELESS_ERA, hasTasks: true }

describe("a task of 2025", () => {
  const start = async (session, call, task = {}) => (await session.rpc("tools/call", { ...call, task })).result.task

  it("is created, polled and answered through the official client", async () => {
    const { base, tokens } = await startWithAccount()
    const { client } = await connect(base, tokens)
    const { tools } = await client.listTools()
    expect(tools.filter(({ execution }) => execution?.taskSupport === "optional")).toHaveLength(6)
    const messages = []
    for await (const message of client.experimental.tasks.callToolStream(TWO_PEOPLE, CallToolResultSchema))
      messages.push(message)
    expect(messages[0]).toMatchObject({ type: "taskCreated", task: { status: "working", ttl: 3_600_000 } })
    expect(messages.at(-1)).toMatchObject({ type: "result", result: { structuredContent: { total: 2 } } })
    expect((await client.experimental.tasks.listTasks()).tasks).toMatchObject([{ status: "completed" }])
  })

  it("is its account's alone, and keeps its result over a restart", async () => {
    const { mob, base, tokens } = await startWithAccount()
    const [session, stranger] = [await openSession(base, tokens), await openSession(base, await signUp(base))]
    const { taskId } = await start(session, TWO_PEOPLE)
    const { result } = await session.rpc("tasks/result", { taskId })
    for (const method of ["tasks/get", "tasks/result", "tasks/cancel"]) {
      expect((await stranger.rpc(method, { taskId })).error.message).toContain("not found")
    }
    expect((await stranger.rpc("tasks/list")).result.tasks).toEqual([])
    await mob.restart()
    expect((await session.rpc("tasks/result", { taskId })).result).toEqual(result)
    expect((await session.rpc("tasks/cancel", { taskId })).error.message).toContain("already completed")
  })

  it("fails with the tool's error as its result", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    for (const [code, call] of [
      ["not_found", NOBODY],
      ["invalid_input", { name: "batch_create_contacts" }]
    ]) {
      const { taskId } = await start(session, call)
      const { isError, structuredContent } = (await session.rpc("tasks/result", { taskId })).result
      expect([isError, structuredContent.error.code]).toEqual([true, code])
      expect((await session.rpc("tasks/get", { taskId })).result).toMatchObject({
        status: "failed",
        statusMessage: structuredContent.error.message
      })
    }
  })

  it("writes nothing when it is cancelled, or cut short by a shutdown", async () => {
    const { mob, base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    const release = holdWrites(mob.dataDir)
    const [cancelled, cutShort] = [await start(session, TWO_PEOPLE), await start(session, TWO_PEOPLE)]
    expect((await session.rpc("tasks/cancel", { taskId: cancelled.taskId })).result.status).toBe("cancelled")
    await mob.restart()
    release()
    expect((await session.rpc("tasks/get", { taskId: cutShort.taskId })).result.status).toBe("failed")
    expect(await session.call("contact_list")).toMatchObject({ total: 0 })
  })

  it("is not made for any other tool, prompt or resource, which answer inline", async () => {
    const { base, tokens } = await startWithAccount()
    const session = await openSession(base, tokens)
    expect((await session.rpc("tools/call", { name: "prime", task: {} })).result).toHaveProperty("content")
    expect((await session.rpc("prompts/get", { name: "daily_briefing", task: {} })).result).toHaveProperty("messages")
    expect((await session.rpc("resources/read", { uri: "mob://today", task: {} })).result).toHaveProperty("contents")
  })
})

describe("a client with the tasks extension", () => {
  it("always gets a task from a job, even one that is refused, and never from another tool", async () => {
    const { base, tokens } = await startWithAccount()
    const { tasks } = await connect(base, tokens, WITH_TASKS)
    const finished = async (call) => tasks.waitFor((await tasks.callTool(call)).task.taskId, { pollIntervalMs: 10 })
    expect(await finished(TWO_PEOPLE)).toMatchObject({
      status: "completed",
      result: { structuredContent: { total: 2 } }
    })
    expect(await finished({ name: "batch_create_contacts" })).toMatchObject({
      status: "completed",
      result: { isError: true }
    })
    expect((await tasks.callTool({ name: "prime" })).kind).toBe("result")
  })

  it("is asked about an ambiguous name before the task starts", async () => {
    const { base, tokens } = await startWithAccount()
    const onForm = ({ requestedSchema }) => ({
      action: "accept",
      content: { contact_ids: requestedSchema.properties.contact_ids.oneOf[1].const }
    })
    const { tasks, call } = await connect(base, tokens, { ...WITH_TASKS, onForm })
    for (const last_name of ["Brandt", "Reyes"]) await call("contact_create", { first_name: "Jo", last_name })
    const { task } = await tasks.callTool({
      name: "batch_tag_contacts",
      arguments: { tag_name: "Choir", contact_ids: ["Jo"] }
    })
    await tasks.waitFor(task.taskId, { pollIntervalMs: 10 })
    expect((await call("contact_list", { tags: "Choir" })).data).toMatchObject([{ name: "Jo Reyes" }])
  })

  it("cancels a task, and finds one failed after a shutdown", async () => {
    const { mob, base, tokens } = await startWithAccount()
    const { tasks, call } = await connect(base, tokens, WITH_TASKS)
    const release = holdWrites(mob.dataDir)
    const [cancelled, cutShort] = [(await tasks.callTool(TWO_PEOPLE)).task, (await tasks.callTool(TWO_PEOPLE)).task]
    await tasks.update(cancelled.taskId, {})
    await tasks.cancel(cancelled.taskId)
    await mob.restart()
    release()
    expect(await tasks.get(cancelled.taskId)).toMatchObject({ status: "cancelled" })
    expect(await tasks.get(cutShort.taskId)).toMatchObject({ status: "failed", error: { code: -32603 } })
    expect(await call("contact_list")).toMatchObject({ total: 0 })
    expect(await statelessRpc(base, tokens, "tasks/get", { taskId: cutShort.taskId })).toMatchObject({
      status: 400,
      error: { code: -32021 }
    })
  })
})

it.each(ERAS)("a job called plainly answers inline, with progress (%s)", async (era) => {
  const { base, tokens } = await startWithAccount()
  const { call } = await connect(base, tokens, { era })
  const updates = []
  const onprogress = ({ progress, total }) => updates.push([progress, total])
  await call("contact_find_duplicates", {}, { onprogress })
  expect(updates.splice(0).length).toBeGreaterThan(0)
  expect(await call(TWO_PEOPLE.name, TWO_PEOPLE.arguments, { onprogress })).toMatchObject({ total: 2 })
  expect(updates).toEqual([
    [1, 2],
    [2, 2]
  ])
})
