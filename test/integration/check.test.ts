import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync
} from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, beforeAll, describe, expect, it } from "vitest"
import { seedDemo } from "../../src/services/demo/seed.ts"
import { inCrm, runCommand } from "../fixtures/cli.ts"
import { addPerson, listed } from "../fixtures/crm.ts"
import { damagePage, inFile } from "../fixtures/damage.ts"
import { openSession } from "../fixtures/mcp.ts"
import { signIn } from "../fixtures/oauth.ts"
import { scratchFolder, startServer } from "../fixtures/server.ts"

const template = mkdtempSync(join(tmpdir(), "mob-test-"))
beforeAll(async () => {
  await inCrm(template, seedDemo)
  await inCrm(template, addPerson("Ines Varga", { note: "Keeps quails", tags: ["allotment"], birthday: "1980-04-02" }))
})
afterAll(() => rmSync(template, { recursive: true }))

const setUp = () => {
  const dataDir = scratchFolder()
  cpSync(template, dataDir, { recursive: true })
  const accounts = join(dataDir, "accounts")
  const mob = (...args) => runCommand([...args, "--data-dir", dataDir])
  return { dataDir, accounts, file: join(accounts, readdirSync(accounts)[0]), mob }
}

const recordsIn = async (dataDir) => {
  const out = join(scratchFolder(), "crm.json")
  await runCommand(["export", "--out", out, "--data-dir", dataDir])
  const { exported_at, ...records } = JSON.parse(readFileSync(out, "utf8"))
  return records
}
const keepersIn = (dataDir) => inCrm(dataDir, listed("global_search", { query: "quails" }, "contact_name"))

const page = (name, harm?) => (file) => damagePage(file, name, harm)
const statement = (text) => (file) => inFile(file, (database) => database.exec(`PRAGMA foreign_keys = OFF; ${text}`))
const oneCellLess = (bytes) => bytes.writeUInt16BE(bytes.readUInt16BE(3) - 1, 3)

const DAMAGED_PAGES = {
  "a page of the search index": page("search_index_data"),
  "the search index's settings": page("search_index_config"),
  "the search index's text": page("search_index_content", (bytes) => bytes.fill(0)),
  "the search entries": page("search_documents"),
  "the name keys": page("contact_keys"),
  "an ordinary index": page("notes_by_contact"),
  "a primary key's index": page("sqlite_autoindex_contacts_1"),
  "an index of a table without rowids": page("contact_tags_reversed")
}

describe("mob check", () => {
  it("finds a sound folder sound, and leaves it as it was", async () => {
    const { accounts, file, mob } = setUp()
    const before = [readdirSync(accounts), readFileSync(file).toString("base64")]
    const stdout = "System: ok\nme@localhost: ok\nEvery database is sound.\n"
    for (const flags of [[], ["--repair"]]) expect(await mob("check", ...flags)).toMatchObject({ code: 0, stdout })
    expect([readdirSync(accounts), readFileSync(file).toString("base64")]).toEqual(before)
  })

  it.each(
    Object.entries({
      ...DAMAGED_PAGES,
      "an index that lacks a row": page("notes_by_contact", oneCellLess),
      "an index that has a row twice": page("notes_by_contact", (bytes) => {
        const count = bytes.readUInt16BE(3)
        bytes.copy(bytes, 8 + 2 * count, 8, 10)
        bytes.writeUInt16BE(count + 1, 3)
      }),
      "the list of free pages": (file) => {
        statement("CREATE TABLE filler AS SELECT zeroblob(50000); DROP TABLE filler")(file)
        const bytes = readFileSync(file)
        const start = (bytes.readUInt32BE(32) - 1) * 4096
        writeFileSync(file, bytes.fill(0xa5, start, start + 4096))
      },
      "garbled words in the search index": statement("UPDATE search_index_data SET block = zeroblob(40) WHERE id > 10"),
      "a missing search entry": statement("DELETE FROM search_index WHERE search_index MATCH 'quail*'"),
      "a name key of nobody": statement("INSERT INTO contact_keys VALUES ('ines', 'gone', 0)"),
      "a wrong total": statement("UPDATE totals SET count = count + 1"),
      "a missing share of the totals": statement("DELETE FROM total_shares"),
      "missing name keys": statement("DELETE FROM contact_keys"),
      "a wrong derived column": statement("UPDATE contacts SET sort_name = 'x', last_interaction_at = NULL")
    })
  )("finds and repairs %s, and no record changes", async (_, harm) => {
    const { dataDir, file, mob } = setUp()
    const records = await recordsIn(dataDir)
    harm(file)
    expect(await mob("check")).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("me@localhost: NOT OK"),
      stderr: expect.stringContaining("mob check --repair")
    })
    expect(await mob("check", "--repair")).toMatchObject({ code: 0, stdout: expect.stringContaining(": repaired") })
    expect(await recordsIn(dataDir)).toEqual(records)
    expect(await keepersIn(dataDir)).toEqual(["Ines Varga"])
  })

  it.each(
    Object.entries({
      "a page of notes": page("notes"),
      "a page that has lost a note": page("notes", oneCellLess),
      "a note of nobody": statement("UPDATE notes SET contact_id = 'gone'"),
      "half a file": (file) => truncateSync(file, statSync(file).size / 2),
      "an empty file": (file) => truncateSync(file),
      "a newer Mob's file": statement("PRAGMA user_version = 9999")
    })
  )("reports %s, and does not touch it", async (_, harm) => {
    const { file, mob } = setUp()
    harm(file)
    const before = readFileSync(file)
    expect(await mob("check", "--repair")).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(`NOT OK\n  ${file}`)
    })
    expect(readFileSync(file).equals(before)).toBe(true)
  })

  it.each(["search_index_data", "search_index_config"])(
    "repairs %s under a running server, and keeps a private copy of the damaged file",
    async (table) => {
      const { dataDir, file, mob } = setUp()
      const person = { email: "me@localhost", password: "a long password" }
      await runCommand(["account", "passwd", person.email, "--data-dir", dataDir], { input: person.password })
      damagePage(file, table)
      const { base } = await startServer({ dataDir })
      const { call } = await openSession(base, await signIn(base, person))
      expect((await call("global_search", { query: "quails" })).error.message).toContain("mob check --repair")

      const [, copy] = /kept as (.*)\.\n/.exec((await mob("check", "--repair")).stdout)
      expect(statSync(copy).mode & 0o777).toBe(0o600)
      expect(readFileSync(copy).includes(Buffer.alloc(4096, 0xa5))).toBe(true)
      await call("note_manage", { action: "create", contact_id: "Ines", body: "Sold the quails" })
      expect(await call("global_search", { query: "quails" })).toMatchObject({ total: 2 })
      expect((await mob("check")).code).toBe(0)
    }
  )

  it("repairs an index of the system database, and checks the accounts even without that", async () => {
    const { dataDir, mob } = setUp()
    damagePage(join(dataDir, "system.db"), "sqlite_autoindex_accounts_2")
    expect(await mob("check", "--repair")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^System: repaired/)
    })
    damagePage(join(dataDir, "system.db"), "accounts")
    expect(await mob("check")).toMatchObject({ code: 1, stdout: expect.stringContaining("An unknown account: ok") })
  })

  it("names a missing file, and does not make one", async () => {
    const { file, mob } = setUp()
    rmSync(file)
    expect(await mob("check", "--repair")).toMatchObject({ code: 1, stdout: expect.stringContaining("is missing") })
    expect(existsSync(file)).toBe(false)
  })
})

describe("mob backup", () => {
  it.each(["a page of the search index", "a primary key's index"])(
    "keeps every record in spite of %s",
    async (name) => {
      const { dataDir, file, mob } = setUp()
      const records = await recordsIn(dataDir)
      DAMAGED_PAGES[name](file)
      const [before, target] = [readFileSync(file), scratchFolder()]
      expect(await mob("backup", target)).toMatchObject({
        code: 0,
        stderr: expect.stringContaining("mob check --repair")
      })
      expect(readFileSync(file).equals(before)).toBe(true)
      expect(await recordsIn(target)).toEqual(records)
      expect(await keepersIn(target)).toEqual(["Ines Varga"])
    }
  )

  it("does not pass off an account with damaged records as whole", async () => {
    const { file, mob } = setUp()
    damagePage(file, "notes")
    expect(await mob("backup", scratchFolder())).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("not in this backup")
    })
  })
})
