import { describe, expect, it } from "vitest"
import { eventsOf, openSession, statelessRpc } from "../fixtures/mcp.ts"
import { obtainCode, postForm } from "../fixtures/oauth.ts"
import { query } from "../fixtures/postgres/cluster.js"
import { holdLock, startReplicas, untilBlocked } from "../fixtures/postgres/replicas.ts"
import { newVisitor } from "../fixtures/visitor.ts"

const FORMS = { elicitation: { form: {} } }
const accept = (content) => ({ action: "accept", content })
const listen = async (replica) => eventsOf(await replica.http("GET"))
const ended = async (stream) => {
  while ((await stream.next()) !== undefined);
}

/** A call on `here` that waits for a form, and the answer to that, sent to `there`. */
const answerElsewhere = async ({ here, there }, content) => {
  const call = eventsOf(await here.send("tools/call", { name: "contact_create" }))
  const { id } = await call.nextMessage()
  expect((await there.post({ id, result: accept(content) })).status).toBe(202)
  return (await call.nextMessage()).result.structuredContent
}

/** A download link that one replica makes, at the address of another. */
const largeExport = async ({ call }, base) => {
  const { id } = await call("contact_create", { first_name: "Quillon" })
  for (const letter of "ab")
    await call("note_manage", { action: "create", contact_id: id, body: letter.repeat(20_000) })
  return base + new URL((await call("data_export")).download_url).pathname
}

describe("a session on two replicas", () => {
  it("takes a form's answer on the one that did not ask, however long it is", async () => {
    const replicas = await startReplicas({}, { capabilities: FORMS })
    expect(await answerElsewhere(replicas, { first_name: "Ilse" })).toMatchObject({ name: "Ilse" })
    const long = { work_notes: "雪".repeat(9000), first_name: "Yuki" }
    expect(await answerElsewhere(replicas, long)).toMatchObject({ name: "Yuki" })

    const { here, there, tokens } = replicas
    const call = { name: "contact_create" }
    const { inputRequests, requestState } = (await statelessRpc(here.base, tokens, "tools/call", call, FORMS)).result
    const inputResponses = { [Object.keys(inputRequests)[0]]: accept({ first_name: "Odile" }) }
    const again = await statelessRpc(there.base, tokens, "tools/call", { ...call, requestState, inputResponses }, FORMS)
    expect(again.result.structuredContent).toMatchObject({ name: "Odile" })
  })

  it("hears from the other again after its connections were cut", async () => {
    const replicas = await startReplicas({}, { capabilities: FORMS })
    const listeners = `FROM pg_stat_activity WHERE datname = current_database() AND query = 'LISTEN mob'`
    const cut = await query(replicas.url, `SELECT pid, pg_terminate_backend(pid) ${listeners}`)
    const fresh = `SELECT pid ${listeners} AND state = 'idle' AND pid NOT IN (${cut.map(({ pid }) => pid)})`
    await expect.poll(() => query(replicas.url, fresh), { timeout: 20_000 }).toHaveLength(2)
    expect(await answerElsewhere(replicas, { first_name: "Ilse" })).toMatchObject({ name: "Ilse" })
  })

  it("rolls back a call on one that is cancelled on the other", async () => {
    const { url, here, there } = await startReplicas()
    await here.call("prime")
    const release = await holdLock(url, "LOCK mob_shared.contacts IN SHARE MODE")
    const params = { name: "contact_create", arguments: { first_name: "Ilse" } }
    const call = here.post({ id: 0, method: "tools/call", params })
    await untilBlocked(url, "contacts")
    await there.post({ method: "notifications/cancelled", params: { requestId: 0 } })
    expect(await eventsOf(await call).nextMessage()).toBeUndefined()
    await release()
    expect(await there.call("data_statistics")).toMatchObject({ total_contacts: 0 })
  })

  it("has one event stream and one log level, and ends on both", async () => {
    const { here, there } = await startReplicas()
    const first = await listen(here)
    expect((await first.nextMessage()).method).toBe("notifications/message")
    await here.rpc("logging/setLevel", { level: "error" })
    const second = await listen(there)
    expect((await second.nextMessage()).method).toBe("notifications/mob/pending")
    await ended(first)
    await here.http("DELETE")
    await ended(second)
    expect((await there.rpc("ping")).status).toBe(404)
  })

  it("is not evicted by one while its stream is on the other", async () => {
    const { here, there, tokens } = await startReplicas()
    await listen(there)
    const unused = await openSession(here.base, tokens)
    for (let count = 0; count < 100; count++) await openSession(here.base, tokens)
    expect([(await here.rpc("ping")).status, (await unused.rpc("ping")).status]).toEqual([200, 404])
  })
})

describe("two replicas", () => {
  it("share codes, tokens and their revocation, which ends a stream and a link on the other", async () => {
    const { here, there, tokens } = await startReplicas()
    const code = await obtainCode(here.base, { answers: tokens.person })
    const app = await (await postForm(`${there.base}/token`, code)).json()
    const session = await openSession(here.base, app)
    const stream = await listen(session)
    const link = await largeExport(session, there.base)
    expect((await (await fetch(link)).json()).contacts).toHaveLength(1)
    await postForm(`${there.base}/revoke`, { token: app.refresh_token })
    await ended(stream)
    expect([(await fetch(link)).status, (await session.rpc("ping")).status]).toEqual([404, 401])
  })

  it("count calls and guesses at a password together", async () => {
    const { here, there, tokens } = await startReplicas({ rateLimit: 5 })
    const calls = await Promise.all([here, there].flatMap((one) => [1, 2, 3, 4].map(() => one.call("prime"))))
    expect(calls.filter(({ error }) => error?.code === "rate_limited")).toHaveLength(3)
    const guess = ({ base }) => newVisitor(base).signIn({ ...tokens.person, password: "not the right one" })
    for (let count = 0; count < 5; count++) await Promise.all([guess(here), guess(there)])
    expect((await guess(here)).status).toBe(429)
  })

  it("import an upload once when both are asked to, and drop it and the links with an erasure", async () => {
    const { url, here, there, tokens } = await startReplicas()
    const [browser, same] = [newVisitor(here.base), newVisitor(there.base)]
    await browser.signIn(tokens.person)
    for (const pair of browser.cookies) same.cookies.set(...pair)
    await same.open("/account")
    // The last card lies beyond the first piece in which a file is kept.
    const cards = ["Ilse", "Odile"].map((name) => `BEGIN:VCARD\nVERSION:3.0\nFN:${name}\nEND:VCARD\n`)
    const file = new File([cards.join(`${" ".repeat(1023)}\n\n`.repeat(1100))], "choir.vcf")
    const fields = { upload: (await browser.upload("/account/import", file)).value("upload") }
    const reports = await Promise.all([same, browser].map((one) => one.post("/account/import/commit", fields)))
    expect(reports.map((page) => page.value("import_id"))).toEqual([expect.any(String), reports[0].value("import_id")])
    expect(await there.call("data_statistics")).toMatchObject({ total_contacts: 2 })

    const link = await largeExport(here, there.base)
    await there.call("change_manage", { action: "forget", all: true })
    expect((await fetch(link)).status).toBe(404)
    expect(await query(url, "SELECT key FROM shelf UNION SELECT key FROM shelf_pieces")).toEqual([])
  })
})
