import * as Clock from "effect/Clock"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import * as Layer from "effect/Layer"
import { giveWay } from "../../chunks.ts"
import { endOf, CurrentPass, type Pass } from "../../pass.ts"
import { isAlive } from "../../processes.ts"
import { Progress, type ProgressUpdate } from "../../progress.ts"
import { ServerConfig } from "../config.ts"
import { endingOf, type Job, JobRunner, type JobWork, type Runner, runsElsewhere } from "./job-runner.ts"
import { JobStore, NO_PROCESS, type StoredJob } from "./job-store.ts"

type Stop = "cancelled" | "interrupted"

interface Running {
  job: Job
  readonly pass: Pass
  phase: "stoppable" | "stopping" | "committing"
  readonly stopped: Deferred.Deferred<Stop>
  readonly finished: Deferred.Deferred<Job>
}

const finishOf = ({ finished }: Running) => Deferred.await(finished)

const stop = (entries: Iterable<Running>, reason: Stop) =>
  Effect.suspend(() => {
    const all = [...entries]
    const stoppable = all.filter(({ phase }) => phase === "stoppable")
    for (const entry of stoppable) entry.phase = "stopping"
    const signal = Effect.forEach(stoppable, ({ stopped }) => Deferred.succeed(stopped, reason))
    return Effect.zipRight(Effect.uninterruptible(signal), Effect.forEach(all, finishOf))
  })

const isElsewhere = ({ process_id }: StoredJob) =>
  process_id === NO_PROCESS || (process_id !== process.pid && isAlive(process_id))

const start = Effect.fnUntraced(function* (store: JobStore["Type"], mostAtOnce: number, work: JobWork) {
  const slots = yield* Effect.makeSemaphore(mostAtOnce)
  const running = new Map<string, Running>()

  const perform = Effect.fnUntraced(function* (entry: Running, earlier: Array<Running>, order: Buffer) {
    const listener = yield* Progress
    const report = (progress: ProgressUpdate) =>
      Effect.suspend(() => {
        entry.job = { ...entry.job, progress }
        return listener.report({ ...progress, jobId: entry.job.id })
      })
    const beforeCommit = () =>
      Effect.suspend(() =>
        entry.phase === "stopping" ? Effect.never : Effect.sync(() => void (entry.phase = "committing"))
      )
    yield* Effect.forEach(earlier, finishOf)
    yield* giveWay
    const working = Effect.provideService(
      Effect.suspend(() => work(order.toString(), beforeCommit)),
      Progress,
      { report }
    )
    return yield* endingOf(yield* slots.withPermits(1)(working))
  })

  const see = Effect.fnUntraced(function* (entry: Running, earlier: Array<Running>, order: Buffer) {
    // A child of this fiber, and so gone with it.
    yield* Effect.fork(Effect.interruptible(Effect.zipRight(endOf(entry.pass), stop([entry], "cancelled"))))
    const stopped = Effect.map(Deferred.await(entry.stopped), (status) => ({ status }))
    const ending = yield* Effect.interruptible(Effect.race(perform(entry, earlier, order), stopped))
    entry.job = { ...entry.job, ...ending, progress: undefined, updated_at: yield* Clock.currentTimeMillis }
    yield* Effect.ignoreLogged(store.finish(entry.job))
    running.delete(entry.job.id)
    yield* Deferred.succeed(entry.finished, entry.job)
  })

  const current = Effect.fnUntraced(function* (job: StoredJob) {
    const live = running.get(job.id)?.job
    if (live || job.status !== "working" || isElsewhere(job)) return live ?? job
    // No process is working on it. Unless it finished after its row was read, a crash cut it short.
    const latest = (yield* store.find(job.crm_id, job.id)) ?? job
    const ended: Job = latest.status === "working" ? { ...latest, status: "interrupted" } : latest
    return ended
  })

  const reread = Effect.fnUntraced(function* ({ crm_id, id }: Job) {
    const job = yield* store.find(crm_id, id)
    return job && (yield* current(job))
  })

  yield* Effect.addFinalizer(() => stop(running.values(), "interrupted"))

  const runner: Runner = {
    submit: Effect.fnUntraced(function* (fields, order) {
      const stored = { ...fields, process_id: process.pid }
      const pass = yield* CurrentPass
      const entry: Running = {
        job: { ...stored, passId: pass.id },
        pass,
        phase: "stoppable",
        stopped: yield* Deferred.make<Stop>(),
        finished: yield* Deferred.make<Job>()
      }
      yield* store.add(stored)
      const earlier = [...running.values()].filter(({ job }) => job.crm_id === stored.crm_id)
      running.set(stored.id, entry)
      // Not in the scope, whose closing would interrupt a commit: the finalizer above stops it.
      // The order may hold a file, so it waits outside the heap.
      yield* Effect.forkDaemon(see(entry, earlier, Buffer.from(order)))
      return stored
    }, Effect.uninterruptible),

    current: (jobs) => Effect.forEach(jobs, current),

    watch: (job) =>
      Effect.suspend(() => {
        const entry = running.get(job.id)
        return entry ? finishOf(entry) : Effect.delay(reread(job), "250 millis")
      }),

    cancel: Effect.fnUntraced(function* (job) {
      const entry = running.get(job.id)
      const after = entry ? (yield* stop([entry], "cancelled"))[0] : yield* reread(job)
      return after && after.status !== "working" ? after : yield* runsElsewhere()
    })
  }
  return runner
})

/** Runs each job in the process that started it. */
export const LocalJobRunner = Layer.effect(
  JobRunner,
  Effect.map(Effect.all([JobStore, ServerConfig]), ([store, { workers }]) => ({
    start: (work) => start(store, workers, work)
  }))
)
