import { once } from "node:events"
import { readdirSync } from "node:fs"
import { connect } from "node:net"
import { describe, expect, it } from "vitest"
import { spawnCommand } from "../fixtures/cli.ts"
import { connect as connectClient } from "../fixtures/mcp.ts"
import { begins, says, scriptedEndpoint } from "../fixtures/model-endpoint.ts"
import { signUp } from "../fixtures/oauth.ts"
import { scratchFolder } from "../fixtures/server.ts"

const chatWith = async (script, env?) => {
  const { url, requests } = await scriptedEndpoint(script)
  return { ...spawnCommand(["chat", "--llm-url", url, "--data-dir", scratchFolder()], env), requests }
}

describe("the mob process", () => {
  it.each(["SIGTERM", "SIGINT"])("ends with 0 on %s, with a request half sent, and writes nothing", async (signal) => {
    const dataDir = scratchFolder()
    const { child, seen, shows, ended } = spawnCommand([], { PORT: "0", MOB_FORGETFUL: "1", MOB_DATA_DIR: dataDir })
    await shows("stdout", "/mcp")
    const socket = connect(Number(seen.stdout.match(/1:(\d+)/)[1]), "127.0.0.1").on("error", () => {})
    await once(socket, "connect")
    socket.write("POST /token HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: 50\r\n\r\n")
    child.kill(signal)
    expect((await ended).code).toBe(0)
    expect(readdirSync(dataDir)).toEqual([])
  })

  it("logs JSON lines that name a tool call and hold nothing personal or secret", async () => {
    const { seen, shows } = spawnCommand(["--port=0", "--verbose", "--data-dir", scratchFolder()])
    await shows("stdout", "/mcp")
    const [base] = /http:\/\/127\.0\.0\.1:\d+/.exec(seen.stdout)
    const tokens = await signUp(base)
    await (await connectClient(base, tokens)).refused("not_found", "contact_get", { contact_id: "Ilse" })
    await shows("stderr", "contact_get")
    const entries = seen.stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
    expect(entries).toContainEqual(expect.objectContaining({ tool: "contact_get", outcome: "not_found" }))
    for (const text of ["Ilse", tokens.access_token, tokens.person.email, tokens.person.name, tokens.person.password])
      expect(seen.stderr).not.toContain(text)
  })

  it("ends with 2 for a usage mistake", async () => {
    expect(await spawnCommand(["--port=x"]).ended).toMatchObject({ code: 2, stdout: "" })
  })

  it("does not report success for a command that a signal cut short", async () => {
    const { child, shows, ended } = await chatWith([begins({ content: "Once" })])
    child.stdin.write("A story\n")
    await shows("stdout", "Once")
    child.kill("SIGTERM")
    expect((await ended).code).toBe(130)
  })

  it("says so when its output is closed", async () => {
    const { child, ended } = await chatWith([says("Hello.")])
    child.stdout.destroy()
    child.stdin.write("Hi\n")
    expect(await ended).toMatchObject({ code: 1, stderr: "The output was closed before Mob had finished.\n" })
  })

  it("sends no OpenAI settings to another endpoint", async () => {
    const env = { OPENAI_API_KEY: "private", OPENAI_ORG_ID: "private", OPENAI_CUSTOM_HEADERS: "X-Key: private" }
    const { child, ended, requests } = await chatWith([says("Hello.")], env)
    child.stdin.end("Hi\n")
    expect(await ended).toMatchObject({ code: 0, stdout: "Hello.\n" })
    expect(JSON.stringify(requests[0].headers)).not.toContain("private")
  })
})
