import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { inCrm, runCommand } from "../fixtures/cli.ts"
import { call } from "../fixtures/crm.ts"
import { openSession } from "../fixtures/mcp.ts"
import { signUp } from "../fixtures/oauth.ts"
import { signedInVisitor } from "../fixtures/visitor.ts"

const filesHolding = (dataDir, text) =>
  readdirSync(dataDir, { recursive: true }).filter((name) => {
    const path = join(dataDir, name)
    // Closing a -shm file would drop the locks that this process holds on it, and it has no text.
    return !name.endsWith("-shm") && statSync(path).isFile() && readFileSync(path).includes(text)
  })

/** Someone whose name is in a job's result, behind a download link, and in a file that waits. */
const withCopies = async () => {
  const scene = await signedInVisitor()
  const session = await openSession(scene.base, scene.owner)
  const batch = { name: "batch_create_contacts", arguments: { contacts: [{ first_name: "Quillon" }] }, task: {} }
  const { task } = (await session.rpc("tools/call", batch)).result
  const [{ id }] = (await session.rpc("tasks/result", task)).result.structuredContent.data
  for (const body of ["a".repeat(20_000), "b".repeat(20_000)])
    await session.call("note_manage", { action: "create", contact_id: id, body })
  const { download_url } = await session.call("data_export")
  const preview = await scene.visitor.upload("/account/import", new File(["Name\nQuillon"], "one.csv"))
  const copies = async () => ({
    job: (await session.rpc("tasks/get", task)).error === undefined,
    link: (await fetch(download_url)).ok,
    upload: (await scene.visitor.post("/account/import/preview", { upload: preview.value("upload") })).status === 200
  })
  expect(filesHolding(scene.server.dataDir, "Quillon").join()).toContain("system.db")
  return { ...scene, dataDir: scene.server.dataDir, session, id, copies }
}

const NO_PROCESS = 2 ** 30
const NONE = { job: false, link: false, upload: false }

describe("erasing", () => {
  it.each([
    ["an app", ({ session }, args) => session.call("contact_delete", args)],
    ["a command", ({ dataDir }, args) => inCrm(dataDir, call("contact_delete", args))]
  ])("a contact through %s drops the CRM's copies, and leaves the name in no file", async (_, remove) => {
    const scene = await withCopies()
    const { dataDir, id, copies } = scene
    const [file] = readdirSync(join(dataDir, "accounts"))
    for (const copy of ["damaged-1.bak", `check-${NO_PROCESS}-wal`, `v4.bak.${NO_PROCESS}.partial`])
      writeFileSync(join(dataDir, "accounts", `${file}.${copy}`), "Quillon")
    await remove(scene, { contact_id: id })
    expect(await copies()).toEqual({ job: true, link: true, upload: true })
    await remove(scene, { contact_id: id, permanent: true })
    expect(await copies()).toEqual(NONE)
    expect(filesHolding(dataDir, "Quillon")).toEqual([])
  })

  it("the history drops them too, but neither a refused erasure nor another account's does", async () => {
    const { base, session, id, copies } = await withCopies()
    const forget = { action: "forget", all: true }
    expect(await (await openSession(base, await signUp(base))).call("change_manage", forget)).toMatchObject({
      success: true
    })
    expect((await session.call("contact_delete", { contact_id: id, permanent: true })).error).toBeDefined()
    expect(await copies()).toEqual({ job: true, link: true, upload: true })
    await session.call("change_manage", forget)
    expect(await copies()).toEqual(NONE)
  })

  it.each([
    ["its page", ({ visitor, owner }) => visitor.post("/account/delete", owner.person)],
    [
      "a command",
      ({ dataDir, owner }) => runCommand(["account", "delete", owner.person.email, "--yes", "--data-dir", dataDir])
    ]
  ])("an account through %s leaves nothing of it, while the server runs on", async (_, remove) => {
    const scene = await withCopies()
    const { email, name } = scene.owner.person
    await remove(scene)
    for (const text of [email, name, "Quillon"]) expect(filesHolding(scene.dataDir, text)).toEqual([])
  })
})
