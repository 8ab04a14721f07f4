import { Logger, Redacted } from "effect"
import { describe, expect, it, onTestFinished } from "vitest"
import { runCommand } from "../fixtures/cli.ts"
import { scratchDatabase } from "../fixtures/engine.ts"
import { openSession } from "../fixtures/mcp.ts"
import { signUp } from "../fixtures/oauth.ts"
import { query, startCluster } from "../fixtures/postgres/cluster.js"
import { startRelay } from "../fixtures/postgres/relay.js"
import { scratchFolder, startServer } from "../fixtures/server.ts"

const PASSWORD = "heron-at-the-weir"
const withPassword = (url) => Object.assign(new URL(url), { password: new URL(url).password || PASSWORD }).href

const serve = async (url) => {
  const log = []
  const logger = Logger.replace(
    Logger.defaultLogger,
    Logger.map(Logger.jsonLogger, (line) => log.push(line))
  )
  const { base } = await startServer({ databaseUrl: Redacted.make(withPassword(url)) }, logger)
  const health = async () => (await fetch(`${base}/health`)).status
  return { log, health, ...(await openSession(base, await signUp(base))) }
}

const behindRelay = async () => {
  const url = await scratchDatabase()
  const relay = await startRelay(url)
  onTestFinished(relay.close)
  return { url, relay }
}

describe("when the database", () => {
  it("crashes, Mob says so, and then goes on with all that it had acknowledged", async () => {
    const cluster = await startCluster()
    onTestFinished(cluster.remove)
    // Unlike the other tests' user, this one is no superuser.
    for (const statement of ["CREATE USER club", "CREATE DATABASE club OWNER club"]) await query(cluster.url, statement)
    const { log, health, call, send, rpc } = await serve(
      Object.assign(new URL(cluster.url), { username: "club", pathname: "club" })
    )
    await call("contact_create", { first_name: "Ilse" })

    await cluster.stop()
    const refused = await send("tools/call", { name: "contact_create", arguments: { first_name: "Odile" } })
    const answer = await refused.text()
    expect([await health(), refused.status, answer]).toEqual([
      503,
      503,
      expect.stringContaining("The database is down")
    ])

    await cluster.start()
    expect(await health()).toBe(200)
    const batch = { name: "batch_create_contacts", arguments: { contacts: [{ first_name: "Yuki" }] }, task: {} }
    await rpc("tasks/result", (await rpc("tools/call", batch)).result.task)
    expect((await call("contact_list")).data.map(({ name }) => name)).toEqual(["Ilse", "Yuki"])
    expect([answer, ...log].join()).not.toMatch(new RegExp(`${PASSWORD}|unexpected failure`))
  })

  it("falls silent, /health does not wait for it", async () => {
    const { relay } = await behindRelay()
    const { health } = await serve(relay.url)
    relay.state = "silent"
    expect(await health()).toBe(503)
    relay.state = "open"
    relay.cut()
    await expect.poll(health).toBe(200)
  })

  it.each([
    ["before a write's commit, nothing has changed", "INSERT INTO search_index", "Nothing was changed", 0],
    ["during a write's commit, Mob does not claim to know", "COMMIT", "Check whether the change was made", 1]
  ])("is cut off %s", async (_, statement, words, count) => {
    const { url, relay } = await behindRelay()
    const { call } = await serve(`${relay.url}?prepared_statements=false`)
    await call("prime")
    let writer
    relay.onSent = (bytes, cut) => {
      if (bytes.includes("Ilse")) writer ??= cut
      if (cut === writer && bytes.includes(statement)) cut()
    }
    expect((await call("contact_create", { first_name: "Ilse" })).error.message).toContain(words)
    await expect.poll(() => query(url, "SELECT 1 FROM mob_shared.contacts WHERE is_me = 0")).toHaveLength(count)
  })

  it("refuses a statement that was not waited for, none of the write is kept", async () => {
    const url = await scratchDatabase()
    const { call, log } = await serve(url)
    await query(url, "ALTER TABLE mob_shared.search_index ADD CHECK (number > 0) NOT VALID")
    expect((await call("contact_create", { first_name: "Ilse" })).error.code).toBe("internal")
    expect(log.join()).toContain("23514")
    expect(await call("data_statistics")).toMatchObject({ total_contacts: 0 })
  })

  it("cannot be reached, each command names it, without the password", async () => {
    const { relay } = await behindRelay()
    relay.state = "refusing"
    const env = { MOB_DATABASE_URL: withPassword(relay.url) }
    const commands = [
      ["serve", "--port=0"],
      ["worker"],
      ["export"],
      ["check"],
      ["deliver"],
      ["account", "list"],
      ["backup", scratchFolder()],
      ["restore", "test/fixtures/releases/0.1.0/data"]
    ]
    const { host, pathname } = new URL(relay.url)
    const stderr = `PostgreSQL at ${host}${pathname}: The database is down, cannot be reached or is too busy. Nothing was changed; try again shortly.\n`
    for (const args of commands)
      expect(await runCommand(args, { env }), args[0]).toEqual({ code: 1, stdout: "", stderr })
  })
})

it("repeats no password that it was given in the wrong place or form", async () => {
  const url = `postgres://mob:${PASSWORD}@127.0.0.1/mob`
  for (const args of [
    [url],
    ["--port", url],
    ["--database-url", url.replace("@", "/@")],
    ["--database-url", url, "--forgetful"]
  ]) {
    const { code, stderr } = await runCommand(args)
    expect([code, stderr]).toEqual([2, expect.not.stringContaining(PASSWORD)])
  }
})

it("leaves a database untouched that is another program's, or a newer Mob's", async () => {
  const url = await scratchDatabase()
  const list = async () => (await runCommand(["account", "list", `--database-url=${url}`])).stderr
  await query(url, "CREATE TABLE accounts (iban text)")
  expect(await list()).toContain("a database of its own")
  expect(await query(url, "SELECT tablename FROM pg_tables WHERE schemaname ~ 'public|mob'")).toHaveLength(1)
  await query(url, "CREATE TABLE mob_version AS SELECT 1000 AS version")
  expect(await list()).toContain("newer version")
})
