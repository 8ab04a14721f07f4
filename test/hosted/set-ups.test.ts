// Databases, roles and URLs as the people who host Mob have them.
import { Redacted } from "effect"
import { randomUUID } from "node:crypto"
import { describe, expect, inject, it, onTestFinished } from "vitest"
import { explained } from "../../src/layers/postgres/failures.ts"
import { runCommand } from "../fixtures/cli.ts"
import { scratchDatabase } from "../fixtures/engine.ts"
import { openSession } from "../fixtures/mcp.ts"
import { signUp } from "../fixtures/oauth.ts"
import { query } from "../fixtures/postgres/cluster.js"
import { startRelay } from "../fixtures/postgres/relay.js"
import { startServer } from "../fixtures/server.ts"

const on = (url, ...args) => runCommand([...args, `--database-url=${url}`], { input: "a long walk by the weir\n" })
const nameIn = (url) => new URL(url).pathname.slice(1)

const serve = async (url) => {
  const { base } = await startServer({ databaseUrl: Redacted.make(url) })
  return async () => openSession(base, await signUp(base))
}

const namesIn = async ({ call }) => (await call("contact_list")).data?.map(({ name }) => name)

describe("a role", () => {
  it("that is no superuser needs only to own its database, whatever its search path", async () => {
    const role = `mob_${randomUUID().slice(0, 8)}`
    await query(inject("postgresUrl"), `CREATE ROLE ${role} LOGIN PASSWORD 'reeds'`)
    onTestFinished(() => query(inject("postgresUrl"), `DROP ROLE ${role}`))
    const admin = await scratchDatabase()
    const url = Object.assign(new URL(admin), { username: role, password: "reeds" }).href
    expect((await on(url, "account", "list")).stderr).toContain("that the user owns it")

    await query(admin, `ALTER DATABASE ${nameIn(url)} OWNER TO ${role}`)
    await query(
      url,
      `CREATE SCHEMA bank; CREATE TABLE bank.accounts (iban text); ALTER ROLE ${role} SET search_path = bank`
    )
    const wren = await (await serve(url))()
    const batch = { name: "batch_create_contacts", arguments: { contacts: [{ first_name: "Yuki" }] }, task: {} }
    await wren.rpc("tasks/result", (await wren.rpc("tools/call", batch)).result.task)
    expect(await namesIn(wren)).toEqual(["Yuki"])
    expect(await on(url, "check")).toMatchObject({ code: 0 })
  })
})

describe("a database", () => {
  it("that has a schema of the same name as Mob's views keeps it", async () => {
    const url = await scratchDatabase()
    await query(url, "CREATE SCHEMA mob_crm; CREATE TABLE mob_crm.recipes AS SELECT 'plum jam' AS name")
    expect((await on(url, "account", "list")).stderr).toContain("a database of its own")
    expect(await query(url, "SELECT name FROM mob_crm.recipes")).toHaveLength(1)
  })

  it("that numbers its CRMs anew under a running server shows nobody another's", async () => {
    const url = await scratchDatabase()
    const join = await serve(url)
    const [wren, other] = [await join(), await join()]
    await wren.call("contact_create", { first_name: "Ilse" })
    expect(await namesIn(other)).toEqual([])
    await query(
      url,
      `UPDATE crms SET account_id = '-' || account_id;
      UPDATE crms SET account_id = (SELECT id FROM accounts WHERE '-' || id <> account_id)`
    )
    expect(await other.call("contact_list")).toMatchObject({ error: { message: expect.stringContaining("restart") } })
    expect(await wren.call("contact_list")).toHaveProperty("error")
    expect(await wren.call("contact_create", { first_name: "Odile" })).toHaveProperty("error")
    expect(await query(url, "SELECT name FROM mob_shared.contacts WHERE is_me = 0")).toEqual([{ name: "Ilse" }])
  })

  it("that takes no writes for a while says so, and is written to again afterwards", async () => {
    const url = await scratchDatabase()
    const relay = await startRelay(url)
    onTestFinished(relay.close)
    const wren = await (await serve(relay.url))()
    const setReadOnly = (value) =>
      query(inject("postgresUrl"), `ALTER DATABASE ${nameIn(url)} SET default_transaction_read_only = ${value}`)
    const add = async () =>
      JSON.stringify(await wren.rpc("tools/call", { name: "contact_create", arguments: { first_name: "Ilse" } }))

    await wren.call("prime")
    await setReadOnly("on")
    relay.cut()
    await expect.poll(add, { timeout: 20_000 }).toContain("takes no writes")
    await setReadOnly("off")
    await expect.poll(add, { timeout: 20_000 }).toContain("change_id")
    expect(await namesIn(wren)).toEqual(["Ilse"])
  })

  it("that is cut off while an account is made leaves the account whole", async () => {
    const url = await scratchDatabase()
    const relay = await startRelay(url)
    onTestFinished(relay.close)
    let writer
    relay.onSent = (bytes, cut) => {
      if (bytes.includes("INSERT INTO accounts")) writer ??= cut
      if (cut === writer && bytes.includes("COMMIT")) cut()
    }
    expect((await on(relay.url, "account", "add", "wren@example.test")).stderr).toContain("Check whether")
    expect(await on(url, "check")).toMatchObject({ code: 0, stdout: expect.stringContaining("wren@example.test: ok") })
  })

  it("keeps and finds a list's text that only looks like an escape", async () => {
    const wren = await (await serve(await scratchDatabase()))()
    const { id } = await wren.call("contact_create", { first_name: "Ilse" })
    const favorite_foods = [String.raw`cow\udder`, String.raw`a\udb`, "nul\0plum", "\\\0fig"]
    expect(await wren.call("food_preferences_upsert", { contact_id: id, favorite_foods })).not.toHaveProperty("error")
    for (const query of ["udder", "fig"])
      expect(await wren.call("global_search", { query })).toMatchObject({ total: 1 })
  })
})

describe("a URL", () => {
  it("may name its host in a parameter alone, as one to a socket does", async () => {
    const { username, password, hostname, port, pathname } = new URL(await scratchDatabase())
    const url = `postgres://${username}:${password}@${pathname}?host=${hostname}&port=${port}`
    expect(await on(url, "account", "list")).toMatchObject({
      code: 0,
      stderr: `There are no accounts in PostgreSQL at ${hostname}${pathname}.\n`
    })
  })

  it.each([{ password: "100%aa" }, { search: "sslrootcert=no-such-file.pem" }])(
    "with %j is refused with the reason",
    async (parts) => {
      const { code, stderr } = await on(Object.assign(new URL(inject("postgresUrl")), parts).href, "account", "list")
      expect([code, stderr]).toEqual([1, expect.stringContaining("cannot use the database's URL")])
    }
  )

  it.each([
    [{ code: "SELF_SIGNED_CERT_IN_CHAIN" }, "untrusted"],
    [{ code: "ERR_TLS_CERT_ALTNAME_INVALID" }, "untrusted"],
    [{ message: "The server does not support SSL connections" }, "untrusted"],
    [{ message: "SASL: SCRAM-SERVER-FIRST-MESSAGE: client password must be a string" }, "denied"],
    [{ code: "ECONNREFUSED" }, "unreachable"]
  ])("that fails with %j is %s", (fields, reason) => {
    expect(explained(Object.assign(new Error("failed"), fields))).toMatchObject({ reason })
  })

  it("in the wrong place is neither repeated nor taken for a folder", async () => {
    const url = 'postgres://mob:a "heron@127.0.0.1/mob'
    for (const [args, env] of [
      [[url]],
      [["restore", url]],
      [["backup", url, "--data-dir=no-such-folder"]],
      [["account", "list", "--data-dir", url]],
      [["account", "list"], { MOB_DATA_DIR: url }]
    ]) {
      const { code, stderr } = await runCommand(args, { env })
      expect([code, stderr]).toEqual([2, expect.stringContaining("--database-url")])
      expect(stderr).not.toContain("heron")
    }
  })
})
