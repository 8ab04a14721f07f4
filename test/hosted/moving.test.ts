import Sqlite from "better-sqlite3"
import { Effect, Redacted } from "effect"
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { inCrm, runCommand } from "../fixtures/cli.ts"
import { call, manage } from "../fixtures/crm.ts"
import { scratchDatabase } from "../fixtures/engine.ts"
import { seedEveryRecord } from "../fixtures/every-record.ts"
import { connect, openSession, wire } from "../fixtures/mcp.ts"
import { bearer, newPerson, signIn, signUp } from "../fixtures/oauth.ts"
import { query } from "../fixtures/postgres/cluster.js"
import { scratchFolder, startServer } from "../fixtures/server.ts"

const RELEASES = join(import.meta.dirname, "../fixtures/releases")

const on = (url, ...args) => runCommand([...args, `--database-url=${url}`])
const serve = (url) => startServer({ databaseUrl: Redacted.make(url) })
const failure = (words) => ({ code: 1, stderr: expect.stringContaining(words) })

const recordsIn = ({ exported_at, format_version, ...records }) => records
const exportOf = async ({ base }, tokens) =>
  recordsIn(await (await fetch(`${base}/export`, { headers: bearer(tokens) })).json())

const filesIn = (dataDir) => [
  "system.db",
  ...readdirSync(join(dataDir, "accounts"))
    .filter((name) => name.endsWith(".db"))
    .map((name) => `accounts/${name}`)
]

const inFile = (path, use) => {
  const file = new Sqlite(path)
  try {
    return use(file)
  } finally {
    file.close()
  }
}

/** Every row of every table in a data folder, but for the search index, whose entries are numbered anew. */
const rowsIn = (dataDir) =>
  filesIn(dataDir).flatMap((name) =>
    inFile(join(dataDir, name), (file) =>
      file
        .prepare(
          "SELECT name FROM pragma_table_list WHERE type = 'table' AND name NOT GLOB 'search_*' AND name NOT GLOB 'sqlite_*'"
        )
        .pluck()
        .all()
        .flatMap((table) =>
          file
            .prepare(`SELECT * FROM ${table}`)
            .all()
            .map((row) => JSON.stringify([name, table, row]))
        )
        .sort()
    )
  )

const releasedFolder = (release = "0.1.0") => {
  const dataDir = scratchFolder()
  cpSync(join(RELEASES, release, "data"), dataDir, { recursive: true })
  return dataDir
}

/** More rows than one statement takes, and more bytes. */
const crowd = Effect.gen(function* () {
  const { contact } = yield* seedEveryRecord
  const people = Array.from({ length: 260 }, (_, n) => `Singer ${n},choir`)
  yield* call("data_import", { content: ["Name,Tags", ...people].join("\n") })
  for (const letter of "雪雨風雲")
    yield* manage("note", "create", { contact_id: contact.id, body: `${letter.repeat(9)} `.repeat(2400) })
})

describe("a data folder", () => {
  it("moves in and out with every row of every table, and its apps stay signed in", async () => {
    const local = await startServer()
    const [wren, other] = [await signUp(local.base), await signUp(local.base)]
    const { dataDir } = local
    await inCrm(dataDir, crowd, wren.person.email)
    const channel = [
      "account",
      "channel",
      "add",
      "ntfy",
      "https://ntfy.example.test/wren",
      `--account=${other.person.email}`
    ]
    expect(await runCommand([...channel, `--data-dir=${dataDir}`])).toMatchObject({ code: 0 })
    const session = await openSession(local.base, wren)
    const before = await exportOf(local, wren)
    await local.stop()

    const url = await scratchDatabase()
    expect(await on(url, "restore", dataDir)).toMatchObject({ code: 0, stdout: expect.stringContaining("2 accounts") })
    const back = scratchFolder()
    expect(await on(url, "backup", back)).toMatchObject({ code: 0 })
    for (const { person } of [wren, other]) await inCrm(back, Effect.void, person.email)
    expect(rowsIn(back)).toEqual(rowsIn(dataDir))

    const hosted = await serve(url)
    expect(await exportOf(hosted, wren)).toEqual(before)
    const { call } = wire(hosted.base, wren, session.headers)
    expect(await call("global_search", { query: "accordion" })).toMatchObject({ total: 1 })
    const stranger = await connect(hosted.base, await signIn(hosted.base, other.person))
    expect(await stranger.call("global_search", { query: "accordion" })).toMatchObject({ total: 0 })
    expect(await call("contact_create", { first_name: "Odile" })).toHaveProperty("change_id")
  })

  it.each(readdirSync(RELEASES))("of release %s moves in, is left as it was, and exports the same", async (release) => {
    const [dataDir, url] = [releasedFolder(release), await scratchDatabase()]
    const bytes = () => filesIn(dataDir).map((name) => readFileSync(join(dataDir, name)).toString("base64"))
    const original = bytes()
    expect(await on(url, "restore", dataDir)).toMatchObject({ code: 0 })
    expect(bytes()).toEqual(original)

    const hosted = await serve(url)
    const tokens = await signIn(hosted.base, newPerson({ email: "wren@example.test" }))
    const exported = recordsIn(JSON.parse(readFileSync(join(RELEASES, release, "export.json"), "utf8")))
    expect(await exportOf(hosted, tokens)).toMatchObject(exported)
    expect(await on(url, "restore", dataDir)).toMatchObject(failure("already has accounts"))
  })

  it("moves in whole or not at all", async () => {
    const [dataDir, url] = [releasedFolder(), await scratchDatabase()]
    const crm = join(dataDir, filesIn(dataDir)[1])
    inFile(crm, (file) => file.exec("PRAGMA foreign_keys = OFF; UPDATE gifts SET contact_id = 'nobody'"))
    expect(await on(url, "restore", dataDir)).toMatchObject(failure("mob check"))
    rmSync(crm)
    expect(await on(url, "restore", dataDir)).toMatchObject(failure("wren@example.test"))
    expect(await on(url, "restore", scratchFolder())).toMatchObject(failure("no data"))
    expect(await query(url, "SELECT id FROM accounts UNION SELECT id FROM mob_shared.contacts")).toEqual([])
    expect(await runCommand(["restore", dataDir])).toMatchObject({ code: 2 })
  })
})

it("neither backs up nor checks a database that is not Mob's, and leaves it empty", async () => {
  const [url, target] = [await scratchDatabase(), join(scratchFolder(), "new")]
  expect(await on(url, "backup", target)).toMatchObject(failure("no data"))
  expect(await on(url, "check")).toMatchObject(failure("no data"))
  expect([existsSync(target), await query(url, "SELECT 1 FROM pg_tables WHERE schemaname = 'public'")]).toEqual([
    false,
    []
  ])
})

it("checks what is derived, repairs it, and says when a CRM is missing", async () => {
  const url = await scratchDatabase()
  await on(url, "restore", releasedFolder())
  expect(await on(url, "check")).toMatchObject({ code: 0, stdout: expect.stringContaining("wren@example.test: ok") })

  await query(
    url,
    "DELETE FROM mob_shared.search_index WHERE number = -1; UPDATE mob_shared.contacts SET interaction_count = 99"
  )
  const { code, stdout } = await on(url, "check")
  expect([code, stdout.match(/(?<=In )\w+/g)]).toEqual([1, ["search_index", "contacts"]])
  expect(await on(url, "check", "--repair")).toMatchObject({ code: 0, stdout: expect.stringContaining("repaired") })

  await query(url, "DELETE FROM crms")
  expect(await on(url, "check")).toMatchObject({ code: 1, stdout: expect.stringContaining("CRM is missing") })
  expect(await on(url, "backup", scratchFolder())).toMatchObject(failure("wren@example.test is not in this backup"))
})
