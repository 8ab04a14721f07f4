import { once } from "node:events"
import { request } from "node:http"
import { describe, expect, it } from "vitest"
import { runCommand } from "../fixtures/cli.ts"
import { eventsOf, holdWrites, openSession, statelessRpc } from "../fixtures/mcp.ts"
import { bearer, postForm, signIn } from "../fixtures/oauth.ts"
import { newVisitor, signedInVisitor } from "../fixtures/visitor.ts"

const NEW_PASSWORD = "reeds along the towpath"
const cards = (count) =>
  Array.from({ length: count }, (_, n) => `BEGIN:VCARD\nVERSION:3.0\nFN:Guest${n} Marsh${n}\nEND:VCARD\n`).join("")

/** Each ends the owner's grant, and gives the password that holds afterwards. */
const ENDINGS = {
  "the app revokes its token": async ({ base, owner }) => {
    await postForm(`${base}/revoke`, { token: owner.refresh_token })
    return owner.person.password
  },
  "the password is changed": async ({ visitor, owner }) => {
    await visitor.post("/account/password", { password: owner.person.password, new_password: NEW_PASSWORD })
    return NEW_PASSWORD
  },
  "the operator sets a password": async ({ server, owner }) => {
    const args = ["account", "passwd", owner.person.email, "--data-dir", server.dataDir]
    expect(await runCommand(args, { input: NEW_PASSWORD })).toMatchObject({ code: 0 })
    return NEW_PASSWORD
  }
}

const anotherApp = async ({ base, owner }, password) =>
  openSession(base, await signIn(base, { ...owner.person, password }))

describe.each(Object.entries(ENDINGS))("when %s", (name, end) => {
  it("its jobs and calls write nothing, even if they were about to commit", async () => {
    const scene = await signedInVisitor()
    const { base, owner, server } = scene
    const session = await openSession(base, owner)
    await session.call("prime")
    const release = holdWrites(server.dataDir)
    const importing = { name: "data_import", arguments: { content: cards(2) } }
    const tasks = []
    for (let count = 0; count < 2; count++)
      tasks.push((await session.rpc("tools/call", { ...importing, task: {} })).result.task)
    const calls = [
      session.rpc("tools/call", importing),
      statelessRpc(base, owner, "tools/call", importing),
      fetch(`${base}/import`, { method: "POST", headers: bearer(owner), body: cards(2) })
    ]
    await session.rpc("ping")
    const password = await end(scene)
    release()
    for (const { status, error, result } of await Promise.all(calls))
      expect(status >= 400 || error !== undefined || result.isError).toBe(true)

    const other = await anotherApp(scene, password)
    for (const { taskId } of tasks) {
      await other.rpc("tasks/result", { taskId })
      expect((await other.rpc("tasks/get", { taskId })).result.status).toBe("cancelled")
    }
    expect(await other.call("data_statistics")).toMatchObject({ total_contacts: 0 })
  })

  it("its event stream, open form, half-sent file, session and download link end", async () => {
    const scene = await signedInVisitor()
    const { base, owner } = scene
    const session = await openSession(base, owner, { capabilities: { elicitation: { form: {} } } })
    await session.call("data_import", { content: cards(300) })
    const { download_url } = await session.call("data_export")
    expect((await fetch(download_url)).status).toBe(200)
    const upload = request(`${base}/import`, { method: "POST", headers: bearer(owner) })
    const answered = once(upload, "response")
    upload.write(cards(1))
    const streams = [await session.http("GET"), await session.send("tools/call", { name: "contact_create" })]

    const password = await end(scene)
    expect((await fetch(download_url)).status).toBe(404)
    for (const events of streams.map(eventsOf)) while (await events.next());
    expect((await answered)[0].statusCode).toBe(401)
    upload.destroy()
    expect((await (await anotherApp(scene, password)).send("ping", {}, session.headers)).status).toBe(404)
  })

  if (name.includes("password"))
    it("a file that waits for its confirmation is dropped", async () => {
      const scene = await signedInVisitor()
      const preview = await scene.visitor.upload("/account/import", new File([cards(1)], "guests.vcf"))
      const browser = newVisitor(scene.base)
      await browser.signIn({ ...scene.owner.person, password: await end(scene) })
      const page = await browser.post("/account/import/commit", { upload: preview.value("upload") })
      expect(page.text).toContain("no longer waiting")
    })
})

it("revoking one app leaves another's job and link alone", async () => {
  const scene = await signedInVisitor()
  const other = await anotherApp(scene, scene.owner.person.password)
  await other.call("data_import", { content: cards(300) })
  const { download_url } = await other.call("data_export")
  const release = holdWrites(scene.server.dataDir)
  const call = { name: "batch_create_contacts", arguments: { contacts: [{ first_name: "Ilse" }] }, task: {} }
  const { taskId } = (await other.rpc("tools/call", call)).result.task
  await ENDINGS["the app revokes its token"](scene)
  release()
  expect((await other.rpc("tasks/result", { taskId })).result.isError).toBe(false)
  expect((await fetch(download_url)).status).toBe(200)
})
