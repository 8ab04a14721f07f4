import { Effect } from "effect"
import { readdirSync } from "node:fs"
import { createInterface } from "node:readline"
import { PassThrough } from "node:stream"
import { describe, expect, it, onTestFinished } from "vitest"
import { withLocalCrm } from "../../src/cli/local.ts"
import { serveStdio } from "../../src/mcp/stdio.ts"
import { ERAS, sdkClient, SESSION_ERA } from "../fixtures/mcp.ts"
import { scratchFolder } from "../fixtures/server.ts"

const serving = (options = {}) => {
  const [input, output] = [new PassThrough(), new PassThrough()]
  const done = Effect.runPromise(
    withLocalCrm({ dataDir: scratchFolder(), account: undefined, ...options }, serveStdio(input, output))
  )
  onTestFinished(() => (input.end(), done))
  return { input, done, lines: createInterface(output) }
}

const connected = async (era, options, onForm?) => {
  const { input, lines } = serving(options)
  const transport = {
    start: async () => void lines.on("line", (line) => transport.onmessage(JSON.parse(line))),
    send: async (message) => void input.write(`${JSON.stringify(message)}\n`),
    close: async () => transport.onclose?.()
  }
  const connection = sdkClient(era, { onForm })
  await connection.client.connect(transport)
  return connection
}

/** All that Mob writes when these lines are its whole input. */
const answersTo = async (...messages) => {
  const { input, done, lines } = serving()
  const written = []
  lines.on("line", (line) => written.push(JSON.parse(line)))
  input.end(
    messages
      .map((message) => (typeof message === "string" ? message : JSON.stringify({ jsonrpc: "2.0", ...message })))
      .join("\n")
  )
  await done
  return written
}

const initialize = (capabilities = {}) => ({
  id: 0,
  method: "initialize",
  params: { protocolVersion: SESSION_ERA, capabilities, clientInfo: { name: "test", version: "1" } }
})

describe.each(ERAS)("over stdio, the official client of %s", (era) => {
  it("calls tools, fills in forms and reads resources", async () => {
    const { client, call } = await connected(era, {}, () => ({ action: "accept", content: { first_name: "Ilse" } }))
    const { id } = await call("contact_create", { last_name: "Brandt" })
    expect((await client.readResource({ uri: `mob://contacts/${id}` })).contents[0].text).toContain("# Ilse Brandt")
  })

  it("can have a forgetful CRM, which leaves the data folder empty", async () => {
    const dataDir = scratchFolder()
    const { call } = await connected(era, { dataDir, forgetful: true, demo: true })
    expect(await call("note_manage", { action: "create", contact_id: "Mike", body: "Sails" })).toMatchObject({
      body: "Sails"
    })
    expect(readdirSync(dataDir)).toEqual([])
  })

  it("is held to the flags", async () => {
    const { client, refused } = await connected(era, {
      only: ["tag:gifts", "tag:debts"],
      disable: ["tool:gift_list"],
      readOnly: true
    })
    expect((await client.listTools()).tools).toMatchObject([{ name: "debt_manage" }])
    await refused("forbidden", "debt_manage", { action: "create" })
  })
})

describe("when the input ends", () => {
  it("all that was asked is answered first", async () => {
    const add = (id) => ({
      id,
      method: "tools/call",
      params: { name: "contact_create", arguments: { first_name: `Ilse${id}` } }
    })
    const answers = await answersTo(initialize(), add(1), add(2))
    expect(answers.map(({ result }) => result.structuredContent?.name).sort()).toEqual(["Ilse1", "Ilse2", undefined])
  })

  it("a call that needs a form is cancelled rather than awaited", async () => {
    const answers = await answersTo(initialize({ elicitation: {} }), {
      id: 1,
      method: "tools/call",
      params: { name: "contact_create" }
    })
    expect(answers.at(-1).result.structuredContent.error.code).toBe("cancelled")
  })

  it("each bad line has had its error, and has harmed no other", async () => {
    const bad = [
      "{oops",
      "",
      '{"id":7,"method":"ping"}',
      "[".repeat(40) + "]".repeat(40),
      `"${"x".repeat(4 * 2 ** 20)}"`
    ]
    const answers = await answersTo(...bad, { id: 8, method: "ping" })
    expect(answers.map(({ id, error }) => [id, error?.code])).toEqual([
      [null, -32700],
      [7, -32600],
      [null, -32600],
      [null, -32600],
      [8, undefined]
    ])
  })
})
