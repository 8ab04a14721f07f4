import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import { SystemDatabase } from "../../../services/database.ts"
import { onDemand } from "../../../services/on-demand.ts"
import { CurrentPass } from "../../../services/pass.ts"
import { Progress } from "../../../services/progress.ts"
import { everyMinute } from "../../../services/recurring.ts"
import { Bus } from "../../../services/system/bus.ts"
import { ServerConfig } from "../../../services/system/config.ts"
import {
  CANCELLED,
  type Job,
  JobRunner,
  type JobWork,
  type Runner,
  runsElsewhere
} from "../../../services/system/jobs/job-runner.ts"
import { JobStore, LONGEST_KEPT_MILLIS, NO_PROCESS, type StoredJob } from "../../../services/system/jobs/job-store.ts"
import { Passes } from "../../../services/system/passes.ts"
import { Postgres } from "../postgres.ts"
import { makeJobRows, Update } from "./job-rows.ts"
import { makeJobWorker } from "./job-worker.ts"

const queueModule = onDemand(() => import("./job-queue.ts"))

const decodeUpdate = Schema.decodeSync(Schema.parseJson(Update))

const start = Effect.fnUntraced(function* (work: JobWork) {
  const { sql, all, read, run, write } = yield* SystemDatabase
  const store = yield* JobStore
  const rows = yield* makeJobRows
  const queue = yield* (yield* queueModule).openJobQueue({
    count: (yield* ServerConfig).workers,
    attempt: yield* makeJobWorker(rows, work),
    giveUp: (id) => rows.end(id, { status: "interrupted", result: null })
  })

  /** Who wants the progress of the jobs that were started here. */
  const audiences = new Map<string, { readonly listener: Progress["Type"]; readonly since: number }>()
  yield* rows.progress.listen((update) => audiences.get(update.jobId)?.listener.report(update) ?? Effect.void)
  yield* rows.onEnd((id) => Effect.sync(() => audiences.delete(id)))
  yield* everyMinute(
    Effect.map(Clock.currentTimeMillis, (now) => {
      for (const [id, { since }] of audiences) if (since + LONGEST_KEPT_MILLIS <= now) audiences.delete(id)
    })
  )

  const current = Effect.fnUntraced(function* (jobs: ReadonlyArray<StoredJob>) {
    const ids = jobs.filter(({ status }) => status === "working").map(({ id }) => id)
    if (ids.length === 0) return jobs
    const orders = yield* read(
      all(sql<{ id: string; pass_id: string; progress: string | null }>`
        SELECT id, pass_id, progress FROM job_orders WHERE id IN ${sql.in(ids)}`)
    )
    return jobs.map((job): Job => {
      const order = orders.find(({ id }) => id === job.id)
      return { ...job, passId: order?.pass_id, progress: order?.progress ? decodeUpdate(order.progress) : undefined }
    })
  })

  const runner: Runner = {
    submit: Effect.fnUntraced(function* (fields, body) {
      const job = { ...fields, process_id: NO_PROCESS }
      const order = { id: job.id, pass_id: (yield* CurrentPass).id, body }
      audiences.set(job.id, { listener: yield* Progress, since: job.created_at })
      yield* write(
        Effect.all([
          store.add(job),
          run(sql`INSERT INTO job_orders ${sql.insert(order)}`),
          queue.enqueue(job.crm_id, job.id)
        ])
      )
      return job
    }, Effect.uninterruptible),

    current,

    watch: ({ crm_id, id }) => Effect.zipRight(rows.pause(id), store.find(crm_id, id)),

    cancel: Effect.fnUntraced(function* (job) {
      // A command runs its own jobs, and does not look at their rows before it commits.
      if (job.process_id !== NO_PROCESS) return yield* runsElsewhere()
      yield* rows.end(job.id, CANCELLED)
      return (yield* store.find(job.crm_id, job.id)) ?? { ...job, ...CANCELLED }
    })
  }
  return runner
})

/** Runs each job on whichever replica or worker is free. */
export const QueuedJobRunner = Layer.effect(
  JobRunner,
  Effect.map(Effect.context<Bus | JobStore | Passes | Postgres | ServerConfig | SystemDatabase>(), (context) => {
    const services = Context.pick(Bus, JobStore, Passes, Postgres, ServerConfig, SystemDatabase)(context)
    return { start: (work) => Effect.provide(start(work), services) }
  })
)
