import { describe, expect, it } from "@effect/vitest"
import { Deferred, Effect, Fiber, Layer, TestClock } from "effect"
import { spawnSync } from "node:child_process"
import { ForgetfulMode } from "../../src/layers/forgetful.ts"
import { giveWay } from "../../src/services/chunks.ts"
import { Contacts } from "../../src/services/crm/records/contacts.ts"
import { Statistics } from "../../src/services/crm/reports/statistics.ts"
import { Transactions } from "../../src/services/crm/store/transactions.ts"
import { Progress } from "../../src/services/progress.ts"
import { DEFAULT_OPTIONS } from "../../src/services/system/config.ts"
import { JobStore } from "../../src/services/system/jobs/job-store.ts"
import { Jobs, MOST_UNFINISHED } from "../../src/services/system/jobs/jobs.ts"
import { Sessions } from "../../src/services/system/sessions/sessions.ts"
import { configLayer, newGrant } from "../fixtures/system.ts"

/** Here an order is a place in this list. */
const works = []
const orderFor = (work) => String(works.push(work) - 1)

const layer = Jobs.Default((order, beforeCommit) => works[order](beforeCommit(DONE))).pipe(
  Layer.provideMerge(ForgetfulMode),
  Layer.provideMerge(configLayer())
)
const test = (name, body) =>
  it.effect(name, () =>
    Effect.provide(
      Effect.flatMap(Jobs, (jobs) =>
        Effect.gen(() => body({ ...jobs, start: (crmId, work, kept) => jobs.start(crmId, orderFor(work), kept) }))
      ),
      layer
    )
  )

const DONE = { isError: false, text: "{}" }
const settle = Effect.repeatN(giveWay, 10)

/** A job that adds a contact, and pauses before or after its point of no return. */
const pausedJob = Effect.fnUntraced(function* (jobs, pausesBefore) {
  const { crmId } = yield* newGrant()
  const { use } = yield* Sessions
  const [paused, resume] = [yield* Deferred.make(), yield* Deferred.make()]
  const pause = Effect.zipRight(Deferred.succeed(paused, true), Deferred.await(resume))
  const work = (beforeCommit) =>
    Effect.gen(function* () {
      yield* (yield* Contacts).create({ first_name: "Ilse" })
      yield* (yield* Progress).report({ progress: 1, total: 2 })
      yield* Effect.all(pausesBefore ? [pause, beforeCommit] : [beforeCommit, pause])
      return DONE
    })
  const { id } = yield* jobs.start(crmId, (beforeCommit) =>
    use(
      crmId,
      Effect.flatMap(Transactions, ({ write }) => write(work(beforeCommit)))
    )
  )
  yield* Deferred.await(paused)
  const contacts = use(
    crmId,
    Effect.flatMap(Statistics, ({ get }) => Effect.map(get, (counts) => counts.total_contacts))
  )
  return { crmId, id, contacts, resume: Deferred.succeed(resume, true) }
})

describe("a job", () => {
  test("shows its progress, and is rolled back when cancelled", function* (jobs) {
    const { crmId, id, contacts } = yield* pausedJob(jobs, true)
    expect(yield* jobs.get(crmId, id)).toMatchObject({ status: "working", progress: { progress: 1, total: 2 } })
    expect(yield* jobs.cancel(crmId, id)).toMatchObject({ status: "cancelled" })
    expect(yield* contacts).toBe(0)
  })

  test("that has begun to commit completes, whoever cancels it", function* (jobs) {
    const { crmId, id, contacts, resume } = yield* pausedJob(jobs, false)
    const cancelling = yield* Effect.fork(jobs.cancel(crmId, id))
    yield* Effect.zipRight(settle, resume)
    expect(yield* Fiber.join(cancelling)).toMatchObject({ status: "completed", result: "{}" })
    expect(yield* contacts).toBe(1)
  })

  test("ends with its forgetful CRM, and leaves nothing", function* (jobs) {
    const { crmId, contacts } = yield* pausedJob(jobs, true)
    yield* (yield* Sessions).disconnected(crmId)
    expect(yield* (yield* JobStore).list(crmId)).toEqual([])
    expect(yield* contacts).toBe(0)
  })

  test("waits for its CRM's earlier jobs, and for a free slot", function* (jobs) {
    const started = []
    const gate = yield* Deferred.make()
    const start = (crmId) =>
      jobs.start(crmId, () => Effect.suspend(() => (started.push(crmId), Effect.as(Deferred.await(gate), DONE))))
    const all = yield* Effect.forEach("aabcde", start)
    yield* settle
    expect(started).toEqual([..."abcde"].slice(0, DEFAULT_OPTIONS.workers))
    yield* Deferred.succeed(gate, true)
    for (const { crm_id, id } of all) expect(yield* jobs.await(crm_id, id)).toMatchObject({ status: "completed" })
  })

  test("is refused when its CRM has too many unfinished", function* (jobs) {
    const start = (crmId) => jobs.start(crmId, () => Effect.never)
    yield* Effect.repeatN(start("busy"), MOST_UNFINISHED - 1)
    expect(yield* Effect.flip(start("busy"))).toMatchObject({ code: "limit_exceeded" })
    expect(yield* start("quiet")).toMatchObject({ status: "working" })
  })

  test("expires when asked, or after a day at most, and is then erased", function* (jobs) {
    const [brief, lasting] = yield* Effect.forEach([5000, 1e15], (kept) =>
      jobs.start("crm", () => Effect.succeed(DONE), kept)
    )
    yield* jobs.await("crm", lasting.id)
    yield* TestClock.adjust("5 seconds")
    expect(yield* Effect.flip(jobs.get("crm", brief.id))).toMatchObject({ code: "not_found" })
    expect(yield* jobs.list("crm")).toMatchObject([{ id: lasting.id, expires_at: 24 * 3_600_000 }])
    yield* TestClock.adjust("1 minute")
    expect(yield* (yield* JobStore).list("crm")).toMatchObject([{ id: lasting.id }])
  })

  test("left working by a process that has gone is interrupted, but not one whose process lives", function* (jobs) {
    const store = yield* JobStore
    const processes = { gone: spawnSync(process.execPath, ["--version"]).pid, reused: process.pid, alive: process.ppid }
    const job = { crm_id: "crm", status: "working", created_at: 0, updated_at: 0, expires_at: 1000, result: null }
    for (const [id, process_id] of Object.entries(processes)) yield* store.add({ ...job, id, process_id })
    const statuses = yield* Effect.forEach(Object.keys(processes), (id) =>
      Effect.map(jobs.get("crm", id), ({ status }) => status)
    )
    expect(statuses).toEqual(["interrupted", "interrupted", "working"])
    expect(yield* Effect.flip(jobs.cancel("crm", "alive"))).toMatchObject({ code: "conflict" })

    const waiting = yield* Effect.fork(jobs.await("crm", "alive"))
    yield* settle
    yield* store.finish({ ...job, id: "alive", status: "completed", result: "{}" })
    yield* TestClock.adjust("250 millis")
    expect(yield* Fiber.join(waiting)).toMatchObject({ status: "completed" })
  })
})
