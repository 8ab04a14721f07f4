import { Effect } from "effect"
import { readdirSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { localAccountsLayer } from "../../src/cli/local.ts"
import { Accounts } from "../../src/services/system/accounts/accounts.ts"
import { Devices } from "../../src/services/system/accounts/devices.ts"
import { Grants } from "../../src/services/system/oauth/grants.ts"
import { inCrm, runCommand, startCommand } from "../fixtures/cli.ts"
import { scratchFolder } from "../fixtures/server.ts"

const EMAIL = "wren@example.test"

const setUp = () => {
  const dataDir = scratchFolder()
  const run = (work) => Effect.runPromise(Effect.provide(work, localAccountsLayer({ dataDir })))
  return {
    dataDir,
    run,
    account: (args, input?) => runCommand(["account", ...args, "--data-dir", dataDir], { input }),
    atKeyboard: (...args) => startCommand(["account", ...args, "--data-dir", dataDir], { isTTY: true }),
    signIn: (email, password) =>
      run(Effect.flatMap(Accounts, ({ signIn }) => signIn({ email, password, ipAddress: "127.0.0.1" }, Effect.succeed)))
  }
}

describe("mob account", () => {
  it("prints a device password alone", async () => {
    const { account, run } = setUp()
    await account(["add", EMAIL], "long enough\n")
    const { stdout } = await account(["app-password", "--account", EMAIL, "--name", "Hall", "--read-only"])
    const credentials = { email: EMAIL, password: stdout.replace(/\n$/, ""), ipAddress: "127.0.0.1" }
    const device = await run(Effect.flatMap(Devices, ({ authenticate }) => authenticate(credentials)))
    expect(device).toMatchObject({ name: "Hall", is_read_only: 1 })
  })

  it("adds an account with a piped password, and lists it", async () => {
    const { account, signIn } = setUp()
    const args = ["add", "Wren@Example.test", "--name", "Wren \x1b[2JH", "--timezone", "Asia/Tokyo"]
    expect((await account(args, " spaces count \r\n")).code).toBe(0)
    expect(await signIn(EMAIL, " spaces count ")).toMatchObject({ timezone: "Asia/Tokyo" })
    expect((await account(["list"])).stdout).toMatch(/^wren@example.test {2}\d{4}-\d\d-\d\d {2}Wren \[2JH\n$/)
    expect(await account(["add", EMAIL])).toMatchObject({ code: 1, stderr: `There is already an account ${EMAIL}.\n` })
  })

  it.each([
    [["add", EMAIL], "short\n", "at least 8"],
    [["add", EMAIL], "", "No password"],
    [["add", "nobody"], "long enough\n", "not an email"],
    [["add", EMAIL, "--timezone=Mars"], "long enough\n", "not a time zone"],
    [["passwd", EMAIL], "long enough\n", "no data in"]
  ])("refuses %j with the input %j", async (args, input, sentence) => {
    const { account } = setUp()
    expect(await account(args, input)).toMatchObject({ code: 1, stderr: expect.stringContaining(sentence) })
    expect(await account(["list"])).toMatchObject({ code: 0, stdout: "" })
  })

  it.each([
    ["quiet words\r", 0],
    ["other words\r", 1],
    ["\x03", 130]
  ])("asks twice at a keyboard, and echoes nothing: %j", async (second, code) => {
    const { stdin, shows, ended } = setUp().atKeyboard("add", EMAIL)
    await shows("stderr", "New password: ")
    stdin.write("quiet words\r")
    await shows("stderr", "Again: ")
    stdin.write(second)
    expect((await ended).code).toBe(code)
    expect(JSON.stringify(await ended)).not.toMatch(/quiet|other/)
  })

  it("gives the local account a password, and ends its grants", async () => {
    const { account, dataDir, run, signIn } = setUp()
    await inCrm(dataDir, Effect.void)
    const [{ id }] = await run(Effect.flatMap(Accounts, ({ list }) => list))
    const grant = { accountId: id, clientId: "app", redirectUri: "app:/", codeChallenge: "c", ipAddress: "::1" }
    const grantId = await run(Effect.flatMap(Grants, ({ begin }) => begin({ ...grant, isReadOnly: false })))
    expect((await account(["passwd", "me@localhost"], "a new password")).code).toBe(0)
    expect((await signIn("me@localhost", "a new password")).id).toBe(id)
    expect(await run(Effect.flatMap(Grants, ({ isLive }) => isLive(grantId)))).toBe(false)
  })

  it.each([
    [[], "", 1],
    [[], "no\n", 1],
    [[], "y\n", 0],
    [["--yes"], "", 0]
  ])("deletes only when sure: %j, %j", async (flags, input, left) => {
    const { account, dataDir } = setUp()
    await inCrm(dataDir, Effect.void)
    expect((await account(["delete", "nobody@example.test", "--yes"])).stderr).toContain("There is no account")
    expect((await account(["delete", "me@localhost", ...flags], input)).code).toBe(left)
    expect(readdirSync(join(dataDir, "accounts"))).toHaveLength(left)
  })
})
