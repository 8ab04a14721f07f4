import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js"
import Database from "better-sqlite3"
import { buildSync } from "esbuild"
import { execFile, spawnSync } from "node:child_process"
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { setTimeout } from "node:timers/promises"
import { promisify } from "node:util"
import { describe, expect, it } from "vitest"
import { crmMigrations } from "../../src/layers/sqlite/migrations/crm/index.ts"
import { connect, holdWrites, sdkClient, SESSION_ERA } from "../fixtures/mcp.ts"
import { bearer, signUp } from "../fixtures/oauth.ts"
import { spawnServer } from "../fixtures/server-process.ts"
import { scratchFolder } from "../fixtures/server.ts"

const range = (count) => Array.from({ length: count }, (_, index) => index)
const vcards = (count) =>
  range(count)
    .map((index) => `BEGIN:VCARD\r\nVERSION:3.0\r\nN:Number${index};Card;;;\r\nEND:VCARD\r\n`)
    .join("")
const addNote = (crm, body) => crm.call("note_manage", { action: "create", contact_id: "Ilse", body })
const counts = (crm) => crm.call("data_statistics")

/** A server with one account, which holds Ilse. */
const running = async (options?) => {
  const mob = await spawnServer(undefined, options)
  const tokens = await signUp(mob.base)
  const crm = await connect(mob.base, tokens)
  await crm.call("contact_create", { first_name: "Ilse" })
  const accounts = join(mob.dataDir, "accounts")
  const file = join(
    accounts,
    readdirSync(accounts).find((name) => name.endsWith(".db"))
  )
  return { mob, tokens, crm, file }
}

const expectSound = (file) => {
  const database = new Database(file)
  expect([database.pragma("integrity_check", { simple: true }), database.pragma("foreign_key_check")]).toEqual([
    "ok",
    []
  ])
  database.close()
}

const restarted = async ({ mob, tokens, file }) => {
  const crm = await connect((await spawnServer(mob.dataDir)).base, tokens)
  await counts(crm)
  expectSound(file)
  return crm
}

/** Kills the server once it has held the file's write lock for a moment, which is in the middle of a transaction. */
const killWhileWriting = async ({ mob, file }) => {
  const database = new Database(file, { timeout: 0 })
  const isLocked = () => {
    try {
      return !database.exec("BEGIN IMMEDIATE; ROLLBACK")
    } catch (error) {
      return error.code === "SQLITE_BUSY"
    }
  }
  while (!isLocked()) await setTimeout(2)
  database.close()
  await setTimeout(20)
  await mob.stop("SIGKILL")
}

describe("kill -9", () => {
  it("during writes loses none that was acknowledged", async () => {
    const account = await running()
    const acknowledged = []
    const writers = range(4).map(async () => {
      for (const index of range(10_000)) acknowledged.push((await addNote(account.crm, `note ${index}`)).id)
    })
    const settled = Promise.allSettled(writers)
    await expect.poll(() => acknowledged.length, { timeout: 30_000 }).toBeGreaterThan(60)
    await account.mob.stop("SIGKILL")
    await account.crm.client.close()
    await settled
    const crm = await restarted(account)
    for (const id of acknowledged) await crm.call("note_manage", { action: "get", id })
    expect((await crm.call("global_search", { query: "note" })).total).toBe((await counts(crm)).total_notes)
  })

  it("during a merge leaves it wholly done or not begun", async () => {
    const account = await running()
    const { id } = await account.crm.call("contact_create", { first_name: "Illy" })
    const activities = range(50).map(() => ({ type: "email", participant_contact_ids: [id] }))
    for (let batch = 0; batch < 30; batch++) await account.crm.call("batch_create_activities", { activities })
    account.crm.attempt("contact_merge", { primary_contact_id: "Ilse", secondary_contact_id: id }).catch(() => {})
    await killWhileWriting(account)
    const crm = await restarted(account)
    const moved = (await crm.call("activity_list", { contact_id: "Ilse" })).total
    expect([(await counts(crm)).total_contacts, moved]).toBeOneOf([
      [2, 0],
      [1, 1500]
    ])
  })

  it("during an import leaves all of it or none", async () => {
    const account = await running()
    fetch(`${account.mob.base}/import`, { method: "POST", headers: bearer(account.tokens), body: vcards(5000) }).catch(
      () => {}
    )
    await killWhileWriting(account)
    const crm = await restarted(account)
    const found = (await crm.call("global_search", { query: "card" })).total
    expect([(await counts(crm)).total_contacts, found]).toBeOneOf([
      [1, 0],
      [5001, 5000]
    ])
  })

  it("during a migration leaves the database as it was, beside its copy", async () => {
    const account = await running()
    await addNote(account.crm, "Restores accordions")
    await account.mob.stop("SIGTERM")
    const upgrade = `
      import * as Effect from "effect/Effect"
      import { crmMigrations } from "./src/layers/sqlite/migrations/crm/index.ts"
      import { openDatabase } from "./src/layers/sqlite/open-database.ts"
      const fatal = ({ script }) =>
        Effect.tap(script("PRAGMA cache_size = 1;\\nDROP TABLE notes;"), () => process.kill(process.pid, "SIGKILL"))
      Effect.runPromise(Effect.scoped(openDatabase({ path: ${JSON.stringify(account.file)} }, [...crmMigrations, fatal])))`
    const [bundle] = buildSync({
      stdin: { contents: upgrade, resolveDir: "." },
      bundle: true,
      platform: "node",
      external: ["better-sqlite3"],
      write: false
    }).outputFiles
    expect(spawnSync(process.execPath, { input: bundle.text }).signal).toBe("SIGKILL")
    expect(existsSync(`${account.file}.v${crmMigrations.length}.bak`)).toBe(true)
    expect((await (await restarted(account)).call("note_list")).data).toMatchObject([{ body: "Restores accordions" }])
  })
})

describe("a fault in one account's storage gets a clear error, and others carry on", () => {
  const expectOthersCarryOn = async (base) => {
    const other = await connect(base, await signUp(base))
    expect(await other.call("contact_create", { first_name: "Teo" })).toMatchObject({ name: "Teo" })
  }

  it("no room to write", async () => {
    const account = await running({ fileBlocks: 4096 })
    const contacts = range(50).map((index) => ({
      first_name: `Card ${index}`,
      work_notes: "long ".repeat(4900),
      note: "longer ".repeat(3500)
    }))
    expect((await account.crm.refused("limit_exceeded", "batch_create_contacts", { contacts })).message).toMatch(
      /disk is full/
    )
    await expectOthersCarryOn(account.mob.base)
    await addNote(account.crm, "A short one still fits")
    await account.mob.stop("SIGKILL")
    expect(await counts(await restarted(account))).toMatchObject({ total_contacts: 1, total_notes: 1 })
  })

  it("a lock that is never released", async () => {
    const { mob, crm } = await running()
    const release = holdWrites(mob.dataDir)
    let isAnswered = false
    const refusal = crm.refused("conflict", "contact_create", { first_name: "Teo" }).finally(() => (isAnswered = true))
    await expectOthersCarryOn(mob.base)
    expect([(await counts(crm)).total_contacts, isAnswered]).toEqual([1, false])
    expect((await refusal).message).toMatch(/locked/)
    release()
    await addNote(crm, "Works again")
  })

  it("a damaged file, which is never overwritten", async () => {
    const { mob, tokens, file } = await running()
    await mob.stop("SIGTERM")
    const damaged = readFileSync(file).fill(0x5a, 100, 20_000)
    writeFileSync(file, damaged)
    const again = await spawnServer(mob.dataDir)
    const crm = await connect(again.base, tokens)
    expect((await crm.refused("internal", "contact_create", { first_name: "Teo" })).message).toMatch(/damaged/)
    await expectOthersCarryOn(again.base)
    await again.stop("SIGTERM")
    expect(readFileSync(file).equals(damaged)).toBe(true)
  })
})

it("the server, mob stdio and mob import write to one account at once", async () => {
  const { mob, crm, file } = await running()
  const cards = join(scratchFolder(), "cards.vcf")
  writeFileSync(cards, vcards(1500))
  const local = sdkClient(SESSION_ERA)
  await local.client.connect(
    new StdioClientTransport({ command: process.execPath, args: ["dist/main.js", "stdio", "--data-dir", mob.dataDir] })
  )

  let isImporting = true
  const importing = promisify(execFile)(process.execPath, [
    "dist/main.js",
    "import",
    cards,
    "--data-dir",
    mob.dataDir
  ]).finally(() => (isImporting = false))
  const keepWriting = async (writer) => {
    let written = 0
    while (isImporting || written < 10) await addNote(writer, `note ${written++}`).then(() => setTimeout(5))
    return written
  }
  const [overHttp, overStdio] = await Promise.all([keepWriting(crm), keepWriting(local), importing])
  expect(await counts(crm)).toMatchObject({ total_contacts: 1501, total_notes: overHttp + overStdio })
  expectSound(file)
})
