import Sqlite from "better-sqlite3"
import { Effect } from "effect"
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { version } from "../../package.json"
import { banner } from "../../src/cli/terminal/banner.ts"
import { COMMANDS } from "../../src/cli/root-command.ts"
import { DEFAULT_OPTIONS } from "../../src/services/system/config.ts"
import { inCrm, runCommand, startCommand } from "../fixtures/cli.ts"
import { scratchFolder, startServer } from "../fixtures/server.ts"

const bannerOf = async (args, env = {}) => {
  const { shows, stop } = startCommand(args, { env: { MOB_DATA_DIR: scratchFolder(), ...env } })
  await shows("stdout", "is running")
  const { code, stdout } = await stop()
  expect(code).toBe(0)
  return stdout
}

describe("the command line", () => {
  it("takes flags before, between and after the other words", async () => {
    const folder = scratchFolder()
    const file = join(folder, "one.vcf")
    writeFileSync(file, "BEGIN:VCARD\nVERSION:3.0\nFN:Ines Varga\nEND:VCARD\n")
    for (const args of [
      ["import", file, "--dry-run", "--json", "--data-dir", folder],
      ["--json", "--data-dir", folder, "import", "--dry-run", file],
      ["import", `--data-dir=${folder}`, "--dry-run=true", "--json", "--", file]
    ])
      expect(JSON.parse((await runCommand(args)).stdout)).toMatchObject({ created: 1 })
  })

  it("serves when no command is named, and takes the last of a repeated flag", async () => {
    expect(await bannerOf(["--port", "no", "--port=0", "--signup", "closed"])).toMatch(
      /127.0.0.1:[1-9].*sign-up closed/s
    )
  })

  it("does not take a flag's value for a command", async () => {
    expect((await runCommand(["--signup", "backup"])).stderr).toContain("--signup must be one of")
  })

  it("reads variables, which flags overrule, and ignores empty ones", async () => {
    const env = {
      PORT: "0",
      MOB_HOST: "",
      MOB_FORGETFUL: "1",
      MOB_READ_ONLY: "true",
      MOB_BASE_URL: "https://Mob.Example.test/"
    }
    expect(await bannerOf([], env)).toMatch(/https:\/\/mob.example.test\/mcp /)
    expect(await bannerOf(["--read-only=false"], { ...env, MOB_PORT: "0", PORT: "no" })).toMatch(/Mode +forgetful\n/)
  })

  it.each([
    [["serv", "--out"], 'There is no command "serv". Did you mean serve?'],
    [["account"], "mob account needs one of: add, list, passwd, app-password, delete, channel add"],
    [["--prot", "1"], "mob serve has no flag --prot. Did you mean --port?"],
    [["export", "--port=1"], "mob export has no flag --port."],
    [["--port"], "--port needs a value"],
    [["--data-dir", "--forgetful"], "--data-dir needs a value"],
    [["--data-dir="], "--data-dir must be"],
    [["--port", "65536"], '--port must be a whole number from 0 to 65535, not "65536".'],
    [["--rate-limit", "-1"], "--rate-limit must be"],
    [["--forgetful-ttl=0"], "--forgetful-ttl must be"],
    [["--host", "localhost:80"], "--host must be"],
    [["--base-url", "mob.example.test"], "--base-url must be"],
    [["--base-url", "https://example.test/mob"], "--base-url must be"],
    [["--allow-origin", "*", "--allow-origin", "https://a.test"], "--allow-origin must be"],
    [["chat", "--llm-url", "ftp://127.0.0.1"], "--llm-url must be"],
    [["--only", "tool:nothing"], "--only has the unknown key"],
    [["--port", "1", "export"], "Put the command before its flags"],
    [["--demo"], "--demo needs --forgetful"],
    [["backup"], "mob backup needs DIR."],
    [["backup", "one", "two"], 'mob backup did not expect "two".']
  ])("refuses %j in one line", async (args, sentence) => {
    const { code, stdout, stderr } = await runCommand(args, { env: { MOB_DATA_DIR: scratchFolder(), PORT: "0" } })
    expect(stderr).toContain(sentence)
    expect({ code, stdout, lines: stderr.trim().split("\n").length }).toEqual({ code: 2, stdout: "", lines: 1 })
  })

  it("names the variable that is wrong", async () => {
    expect(await runCommand([], { env: { MOB_FORGETFUL: "maybe" } })).toMatchObject({
      code: 2,
      stderr: 'MOB_FORGETFUL must be true or false, not "maybe".\n'
    })
  })

  it("describes every command and flag, in its help and in the docs", async () => {
    const docs = readFileSync("docs/configuration.md", "utf8")
    const overview = (await runCommand(["--help"])).stdout
    for (const { name, load } of COMMANDS) {
      const { stdout } = await runCommand(["help", ...name.split(" ")])
      expect(overview).toMatch(new RegExp(`\n  ${name}( \\[?[A-Z]+\\]?)*\\s\\s+[A-Z]`))
      expect(docs).toContain(`mob ${name}`)
      for (const flag of (await Effect.runPromise(load)).flags) {
        expect(stdout).toContain(`[MOB${flag.name.slice(1).toUpperCase().replaceAll("-", "_")}`)
        expect(docs).toContain(`\`${flag.name}`)
      }
    }
    expect((await runCommand(["account", "-h"])).stdout).toContain("account passwd EMAIL")
    expect(await runCommand(["--version"])).toMatchObject({ code: 0, stdout: `${version}\n` })
  })
})

describe("a start that fails", () => {
  const failure = async (...args) => {
    const { code, stderr } = await runCommand(args, { env: { PORT: "0" } })
    expect(code).toBe(1)
    return stderr
  }

  it("gives a defect a reference, and neither its message nor its stack", async () => {
    const { ended } = startCommand(["--forgetful", "--port=0"], { crash: Effect.die(new Error("Ines keeps bees")) })
    const { code, stderr } = await ended
    expect(stderr).toMatch(/^Mob failed unexpectedly. The log has the reference \w{8}.\n$/)
    expect(code).toBe(1)
  })

  it("names a port in use", async () => {
    const { port } = new URL((await startServer()).base)
    expect(await failure("--forgetful", "--port", port)).toContain(`127.0.0.1:${port}: the port is already in use`)
  })

  it("names a folder that cannot be made", async () => {
    const file = join(scratchFolder(), "file")
    writeFileSync(file, "")
    for (const folder of [file, join(file, "data"), ...(existsSync("/proc") ? ["/proc/mob/data"] : [])])
      for (const command of ["serve", "export"])
        expect(await failure(command, "--data-dir", folder)).toContain(`cannot write to the data folder ${folder}.`)
  })

  it("names a database that is damaged or newer", async () => {
    const dataDir = scratchFolder()
    await inCrm(dataDir, Effect.void)
    const account = join(dataDir, "accounts", readdirSync(join(dataDir, "accounts"))[0])
    writeFileSync(account, "not a database, though long enough to have a header")
    expect(await failure("export", "--data-dir", dataDir)).toContain(`${account}: The database file is damaged`)
    new Sqlite(join(dataDir, "system.db")).exec("PRAGMA user_version = 999").close()
    expect(await failure("--data-dir", dataDir)).toMatch(/system\.db: .* newer version/)
  })
})

describe("the banner", () => {
  it.each([
    ["::1", "http://[::1]:3000/mcp", false],
    ["::", "http://[::1]:3000/mcp", true],
    ["0.0.0.0", "http://127.0.0.1:3000/mcp", true]
  ])("for the host %s gives an address that works", (host, address, needsBaseUrl) => {
    const text = banner({ ...DEFAULT_OPTIONS, dataDir: "/srv/mob", host })
    expect(text).toContain(address)
    expect(text).toContain("/srv/mob")
    expect(text.includes("--base-url")).toBe(needsBaseUrl)
  })
})
