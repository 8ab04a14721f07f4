import { Redacted } from "effect"
import { describe, expect, it } from "vitest"
import { runCommand } from "../fixtures/cli.ts"
import { eventsOf, openSession } from "../fixtures/mcp.ts"
import { postForm, signIn } from "../fixtures/oauth.ts"
import { query } from "../fixtures/postgres/cluster.js"
import { holdLock, spawnWorker, startReplicas, untilBlocked } from "../fixtures/postgres/replicas.ts"
import { startServer } from "../fixtures/server.ts"

const queue = async (replica, name, args, _meta?) =>
  (await replica.rpc("tools/call", { name, arguments: args, task: {}, _meta })).result.task

/** Unlike an import, this would show if it were applied twice. */
const add = (replica, first_name) => queue(replica, "batch_create_contacts", { contacts: [{ first_name }] })

const statusOf = async (replica, task) => (await replica.rpc("tasks/get", task)).result.status
const resultOf = async (replica, task) => (await replica.rpc("tasks/result", task)).result.structuredContent
const namesIn = async (url) =>
  (await query(url, "SELECT first_name FROM mob_shared.contacts WHERE is_me = 0 ORDER BY created_at, id")).map(
    (row) => row.first_name
  )

const addWorkers = (url) => startServer({ databaseUrl: Redacted.make(url) })

describe("a queued job", () => {
  it("waits for a worker, runs in its turn, and reports to a stream on a third process", async () => {
    const { url, here, there } = await startReplicas({ workers: 0 })
    const stream = eventsOf(await there.http("GET"))
    const tasks = [await add(here, "Ilse"), await add(there, "Odile")]
    const imported = await queue(here, "data_import", { content: "Name\nYuki" }, { progressToken: "p" })
    const [refused, exported] = [await queue(here, "data_import", {}), await queue(here, "data_export", {})]
    expect([await statusOf(there, tasks[0]), await namesIn(url)]).toEqual(["working", []])

    await addWorkers(url)
    expect((await resultOf(there, exported)).contacts).toHaveLength(3)
    expect(await resultOf(there, imported)).toMatchObject({ created: 1 })
    expect((await resultOf(there, refused)).error.code).toBe("invalid_input")
    expect(await namesIn(url)).toEqual(["Ilse", "Odile", "Yuki"])
    let event
    do event = await stream.nextMessage()
    while (event.method !== "notifications/progress")
    expect(event.params.progressToken).toBe("p")
    await expect.poll(() => query(url, "SELECT id FROM job_orders")).toEqual([])
  })

  it("is cancelled from any replica, by revocation too, whether it waits or runs", async () => {
    const { url, here, there, tokens } = await startReplicas({ workers: 0 })
    const app = await signIn(here.base, tokens.person)
    const [running, waiting] = [await add(here, "Ilse"), await add(here, "Odile")]
    const revoked = await add(await openSession(here.base, app), "Quillon")
    const kept = await add(here, "Yuki")
    const release = await holdLock(url, "LOCK mob_shared.contacts IN SHARE MODE")
    await addWorkers(url)
    await untilBlocked(url, "contacts")

    const reader = await openSession(there.base, await signIn(here.base, { ...tokens.person, read_only: "on" }))
    expect((await reader.rpc("tasks/cancel", running)).error.data.code).toBe("forbidden")
    for (const task of [waiting, running])
      expect((await there.rpc("tasks/cancel", task)).result.status).toBe("cancelled")
    await postForm(`${there.base}/revoke`, { token: app.refresh_token })
    await release()
    await resultOf(there, kept)
    expect([await statusOf(there, revoked), await namesIn(url)]).toEqual(["cancelled", ["Yuki"]])
  })

  it.each([
    ["before its commit", "SELECT 1 FROM jobs FOR UPDATE", "UPDATE jobs", []],
    ["after its commit", "SELECT 1 FROM job_orders FOR KEY SHARE", "DELETE FROM job_orders", ["Ilse"]]
  ])("is applied once when its worker is killed %s", async (_, lock, blocked, committed) => {
    const { url, here, there } = await startReplicas({ workers: 0 })
    const task = await add(here, "Ilse")
    const release = await holdLock(url, lock)
    const doomed = await spawnWorker(url)
    await untilBlocked(url, blocked)
    await doomed.stop("SIGKILL")
    await release()
    expect(await namesIn(url)).toEqual(committed)

    // Spares the test the ten seconds after which a worker counts as dead.
    await query(url, "UPDATE mob_queue.job SET heartbeat_on = now() - interval '1 minute'")
    const next = await add(there, "Odile")
    const heir = await spawnWorker(url)
    await resultOf(here, next)
    expect((await resultOf(there, task)).data).toMatchObject([{ name: "Ilse" }])
    expect(await namesIn(url)).toEqual(["Ilse", "Odile"])
    expect(await heir.stop("SIGTERM")).toEqual([0, null])
  })

  it("is tried again when its connection is cut", async () => {
    const { url, here, there } = await startReplicas()
    await here.call("prime")
    const release = await holdLock(url, "LOCK mob_shared.contacts IN SHARE MODE")
    const task = await add(here, "Ilse")
    await untilBlocked(url, "contacts")
    await query(
      url,
      "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
    )
    await release()
    expect((await resultOf(there, task)).data).toMatchObject([{ name: "Ilse" }])
    expect(await namesIn(url)).toEqual(["Ilse"])
  })

  it("that has failed for good is given up, and no longer holds up its account", async () => {
    const { url, here, there } = await startReplicas({ workers: 0 })
    const failed = await add(here, "Ilse")
    await query(url, "UPDATE mob_queue.job SET state = 'failed', completed_on = now()")
    const next = await add(here, "Odile")
    await addWorkers(url)
    await resultOf(there, next)
    expect([await statusOf(there, failed), await namesIn(url)]).toEqual(["failed", ["Odile"]])
  })
})

it.each([[["worker"]], [["serve", "--workers=0"]]])("mob %j needs a database", async (args) => {
  expect(await runCommand(args)).toMatchObject({ code: 2, stderr: expect.stringContaining("--database-url") })
})
