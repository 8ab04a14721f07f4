import Sqlite from "better-sqlite3"
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { inCrm, runCommand } from "../fixtures/cli.ts"
import { addPerson, listed } from "../fixtures/crm.ts"
import { scratchFolder, startServer } from "../fixtures/server.ts"

const setUp = async () => {
  const dataDir = scratchFolder()
  await inCrm(dataDir, addPerson("Ines Varga", { note: "Keeps bees" }))
  const [name] = readdirSync(join(dataDir, "accounts"))
  const target = join(scratchFolder(), "nightly", "copy")
  const backUp = (to = target) => runCommand(["backup", to, "--data-dir", dataDir])
  return { dataDir, target, backUp, name, accountFile: join(dataDir, "accounts", name) }
}

const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort()

describe("mob backup", () => {
  it("makes a private copy, beside a running server, that can be served", async () => {
    const { dataDir, target, backUp, name } = await setUp()
    await startServer({ dataDir })
    expect(await backUp()).toMatchObject({ code: 0, stdout: expect.stringContaining("1 account to") })
    const modes = ["", ...filesIn(target)].map((file) => [file, statSync(join(target, file)).mode & 0o777])
    expect(Object.fromEntries(modes)).toEqual({
      "": 0o700,
      accounts: 0o700,
      [`accounts/${name}`]: 0o600,
      "system.db": 0o600
    })
    expect(await inCrm(target, listed("global_search", { query: "bees" }, "contact_name"))).toEqual(["Ines Varga"])
  })

  it("overwrites neither a backup, nor the source, nor a file", async () => {
    const { dataDir, target, backUp, accountFile } = await setUp()
    await backUp()
    await inCrm(dataDir, addPerson("Bo Later"))
    for (const taken of [target, dataDir, accountFile])
      expect(await backUp(taken)).toMatchObject({ code: 1, stderr: expect.stringContaining("not an empty folder") })
    expect(await inCrm(target, listed("contact_list", {}, "name"))).toEqual(["Ines Varga"])
    expect(await inCrm(dataDir, listed("contact_list", {}, "name"))).toHaveLength(2)
  })

  it("creates no source", async () => {
    const folder = scratchFolder()
    const result = await runCommand(["backup", join(folder, "copy"), "--data-dir", join(folder, "typo")])
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining("no data in") })
    expect(filesIn(folder)).toEqual([])
  })

  it("migrates nothing", async () => {
    const { target, backUp, name, accountFile } = await setUp()
    new Sqlite(accountFile).exec("PRAGMA user_version = 1").close()
    const before = readFileSync(accountFile)
    expect((await backUp()).code).toBe(0)
    expect(readFileSync(accountFile).equals(before)).toBe(true)
    expect(readFileSync(join(target, "accounts", name)).readUInt32BE(60)).toBe(1)
  })

  it.each([
    ["damaged", (file) => writeFileSync(file, "not a database, though long enough to have a header")],
    ["missing", rmSync]
  ])("reports a %s account, and keeps the others", async (_, harm) => {
    const { dataDir, target, backUp, name, accountFile } = await setUp()
    await runCommand(["account", "add", "bo@example.test", "--data-dir", dataDir], { input: "a long password\n" })
    await inCrm(dataDir, addPerson("Cy Kept"), "bo@example.test")
    harm(accountFile)
    expect(await backUp()).toMatchObject({ code: 1, stderr: expect.stringContaining(accountFile) })
    expect(readFileSync(join(target, "INCOMPLETE.txt"), "utf8")).toContain("me@localhost is not in this backup")
    expect(existsSync(join(target, "accounts", name))).toBe(false)
    expect(await inCrm(target, listed("contact_list", {}, "name"), "bo@example.test")).toEqual(["Cy Kept"])
  })

  it("leaves nothing when the system database is damaged", async () => {
    const { dataDir, target, backUp } = await setUp()
    writeFileSync(join(dataDir, "system.db"), "not a database, though long enough to have a header")
    expect(await backUp()).toMatchObject({ code: 1, stderr: expect.stringMatching(/system\.db: .*damaged/) })
    expect(filesIn(target)).toEqual([])
  })

  it("names a folder that it cannot write", async () => {
    const { backUp, accountFile } = await setUp()
    expect((await backUp(join(accountFile, "copy"))).stderr).toMatch(/copy: the folder cannot be written\.\n$/)
  })
})
