import * as Clock from "effect/Clock"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import * as Schedule from "effect/Schedule"
import { Conflict, Forbidden, LimitExceeded, NotFound } from "../../../domain/errors.ts"
import { newId } from "../../../domain/schema/ids.ts"
import { giveWay } from "../../chunks.ts"
import { CurrentPass, type Pass } from "../../pass.ts"
import { isAlive } from "../../processes.ts"
import { Progress, type ProgressUpdate } from "../../progress.ts"
import { Sessions } from "../sessions/sessions.ts"
import { JobStore, type StoredJob } from "./job-store.ts"

export const MOST_AT_ONCE = 4
export const MOST_UNFINISHED = 64
const HOUR = 3_600_000

export interface Job extends StoredJob {
  readonly progress?: ProgressUpdate
}

/** The work runs `beforeCommit` as its transaction's last step. From then on, it is too late to stop it. */
export type JobWork<R> = (
  beforeCommit: Effect.Effect<void>
) => Effect.Effect<{ readonly isError: boolean; readonly text: string }, never, R>

type Stop = "cancelled" | "interrupted"

interface Running {
  job: Job
  readonly pass: Pass
  phase: "stoppable" | "stopping" | "committing"
  readonly stopped: Deferred.Deferred<Stop>
  readonly finished: Deferred.Deferred<Job>
}

/** Work that goes on after the request that asked for it. A CRM's jobs run in turn, and a few CRMs' at once. */
export class Jobs extends Effect.Service<Jobs>()("Jobs", {
  scoped: Effect.gen(function* () {
    const store = yield* JobStore
    const slots = yield* Effect.makeSemaphore(MOST_AT_ONCE)
    const running = new Map<string, Running>()
    const runningFor = (crmId: string) => [...running.values()].filter(({ job }) => job.crm_id === crmId)
    const finishOf = ({ finished }: Running) => Deferred.await(finished)

    const stop = (entries: Iterable<Running>, reason: Stop) =>
      Effect.suspend(() => {
        const all = [...entries]
        const stoppable = all.filter(({ phase }) => phase === "stoppable")
        for (const entry of stoppable) entry.phase = "stopping"
        const signal = Effect.forEach(stoppable, ({ stopped }) => Deferred.succeed(stopped, reason))
        return Effect.zipRight(Effect.uninterruptible(signal), Effect.forEach(all, finishOf))
      })

    const perform = Effect.fnUntraced(function* <R>(entry: Running, earlier: Array<Running>, work: JobWork<R>) {
      const listener = yield* Progress
      const report = (progress: ProgressUpdate) =>
        Effect.suspend(() => {
          entry.job = { ...entry.job, progress }
          return listener.report({ ...progress, jobId: entry.job.id })
        })
      const beforeCommit = Effect.suspend(() =>
        entry.phase === "stopping" ? Effect.never : Effect.sync(() => void (entry.phase = "committing"))
      )
      yield* Effect.forEach(earlier, finishOf)
      yield* giveWay
      const { isError, text } = yield* slots.withPermits(1)(
        Effect.provideService(work(beforeCommit), Progress, { report })
      )
      if (isError && !(yield* entry.pass.isValid)) return { status: "cancelled" } as const
      return { status: isError ? "refused" : "completed", result: text } as const
    })

    const see = Effect.fnUntraced(function* <R>(entry: Running, earlier: Array<Running>, work: JobWork<R>) {
      // A child of this fiber, and so gone with it.
      yield* Effect.fork(Effect.interruptible(Effect.zipRight(entry.pass.ended, stop([entry], "cancelled"))))
      const stopped = Effect.map(Deferred.await(entry.stopped), (status) => ({ status }))
      const outcome = yield* Effect.interruptible(Effect.race(perform(entry, earlier, work), stopped))
      entry.job = { ...entry.job, ...outcome, progress: undefined, updated_at: yield* Clock.currentTimeMillis }
      yield* Effect.ignoreLogged(store.finish(entry.job))
      running.delete(entry.job.id)
      yield* Deferred.succeed(entry.finished, entry.job)
    })

    /** A stored job that no process is working on was cut short by a crash. */
    const current = (job: StoredJob): Job => {
      const isElsewhere = job.process_id !== process.pid && isAlive(job.process_id)
      return (
        running.get(job.id)?.job ?? (job.status !== "working" || isElsewhere ? job : { ...job, status: "interrupted" })
      )
    }

    const get = Effect.fnUntraced(function* (crmId: string, id: string) {
      const live = running.get(id)?.job
      if (live?.crm_id === crmId) return live
      const job = yield* store.find(crmId, id)
      if (job && job.expires_at > (yield* Clock.currentTimeMillis)) return current(job)
      return yield* new NotFound({ message: "Task not found. It may have expired." })
    })

    yield* (yield* Sessions).onDestroy((crmId) =>
      Effect.zipRight(stop(runningFor(crmId), "cancelled"), Effect.ignoreLogged(store.removeAllOf(crmId)))
    )
    const sweep = Effect.ignoreLogged(Effect.flatMap(Clock.currentTimeMillis, store.removeExpired))
    yield* Effect.forkScoped(Effect.interruptible(Effect.schedule(sweep, Schedule.spaced("1 minute"))))
    yield* Effect.addFinalizer(() => stop(running.values(), "interrupted"))

    return {
      get,

      start: Effect.fnUntraced(function* <R>(crmId: string, work: JobWork<R>, keptMillis: number = HOUR) {
        if (runningFor(crmId).length >= MOST_UNFINISHED) {
          const message = `The limit is ${MOST_UNFINISHED} unfinished background jobs. Wait for one to finish.`
          return yield* new LimitExceeded({ message })
        }
        const now = yield* Clock.currentTimeMillis
        const job: StoredJob = {
          id: newId(now),
          crm_id: crmId,
          status: "working",
          process_id: process.pid,
          created_at: now,
          updated_at: now,
          expires_at: now + Math.min(Math.ceil(keptMillis), 24 * HOUR),
          result: null
        }
        yield* store.add(job)
        const entry: Running = {
          job,
          pass: yield* CurrentPass,
          phase: "stoppable",
          stopped: yield* Deferred.make<Stop>(),
          finished: yield* Deferred.make<Job>()
        }
        const earlier = runningFor(crmId)
        running.set(job.id, entry)
        // Not in the scope, whose closing would interrupt a commit: the finalizer above stops it.
        yield* Effect.forkDaemon(see(entry, earlier, work))
        return job
      }, Effect.uninterruptible),

      list: Effect.fnUntraced(function* (crmId: string) {
        const now = yield* Clock.currentTimeMillis
        return (yield* store.list(crmId))
          .filter(({ id, expires_at }) => expires_at > now || running.has(id))
          .map(current)
      }),

      /** The job once it has finished. */
      await: Effect.fnUntraced(function* (crmId: string, id: string) {
        for (;;) {
          const job = yield* get(crmId, id)
          if (job.status !== "working") return job
          const entry = running.get(id)
          if (entry) return yield* finishOf(entry)
          yield* Effect.sleep("250 millis")
        }
      }),

      /** The job afterwards: cancelled and rolled back, unless it finished first. */
      cancel: Effect.fnUntraced(function* (crmId: string, id: string, isReadOnly: boolean = false) {
        const job = yield* get(crmId, id)
        const entry = running.get(id)
        if (entry && isReadOnly && entry.pass.id !== (yield* CurrentPass).id) {
          return yield* new Forbidden({ message: "Another app started this task, and this connection is read-only." })
        }
        if (entry) return (yield* stop([entry], "cancelled"))[0] ?? job
        if (job.status !== "working") return job
        return yield* new Conflict({ message: "Another Mob process is running this task. Cancel it there." })
      })
    }
  })
}) {}
