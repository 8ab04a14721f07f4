import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { StorageError } from "../../../domain/errors.ts"
import { CrmDatabase, SystemDatabase } from "../../../services/database.ts"
import { endOf, CurrentPass } from "../../../services/pass.ts"
import { Progress, type ProgressUpdate } from "../../../services/progress.ts"
import { type BeforeCommit, CANCELLED, endingOf, type JobWork } from "../../../services/system/jobs/job-runner.ts"
import { Passes } from "../../../services/system/passes.ts"
import { endRow, type JobRows } from "./job-rows.ts"

const MILLIS_BETWEEN_REPORTS = 200

/**
 * Gives what makes one attempt at a job. A write ends the job's row in its own transaction, so the row says `completed`
 * exactly if the write was committed, however many workers try it and wherever they die.
 */
export const makeJobWorker = Effect.fnUntraced(function* (rows: JobRows, work: JobWork) {
  const { sql, lookUp } = yield* SystemDatabase
  const passes = yield* Passes

  const reporterFor = (jobId: string) => {
    let lastAt = -Infinity
    const report = Effect.fnUntraced(function* (update: ProgressUpdate) {
      const now = yield* Clock.currentTimeMillis
      if (now - lastAt < MILLIS_BETWEEN_REPORTS && update.progress !== update.total) return
      lastAt = now
      yield* Effect.ignore(lookUp(sql`UPDATE job_orders SET progress = ${JSON.stringify(update)} WHERE id = ${jobId}`))
      yield* rows.progress.tell({ ...update, jobId })
    })
    return { report }
  }

  const untilEnded = (id: string) => {
    const isWorking = lookUp(sql`SELECT 1 FROM jobs WHERE id = ${id} AND status = 'working'`)
    return Effect.repeat(Effect.zipRight(rows.pause(id), isWorking), { until: (row) => row === undefined })
  }

  const endWithWrite =
    (id: string): BeforeCommit =>
    ({ text }) =>
      Effect.flatMap(CrmDatabase, (crm) => endRow(crm, id, { status: "completed", result: text })).pipe(
        Effect.option,
        Effect.flatMap((wasWorking) => (Option.contains(wasWorking, true) ? Effect.void : Effect.interrupt))
      )

  return Effect.fnUntraced(function* (id: string) {
    const order = yield* lookUp(sql<{ body: string; pass_id: string }>`
      SELECT body, pass_id FROM job_orders JOIN jobs USING (id) WHERE id = ${id} AND status = 'working'`)
    // If the job has ended already, as when a worker died just after its commit, this only tidies up.
    if (!order || !(yield* passes.check(order.pass_id))) return yield* rows.end(id, CANCELLED)
    const pass = passes.of(order.pass_id)
    const performing = work(order.body, endWithWrite(id)).pipe(
      Effect.filterOrFail(
        ({ wasCutShort }) => !wasCutShort,
        () => new StorageError({ reason: "unreachable" })
      ),
      Effect.flatMap(endingOf),
      Effect.provideService(Progress, reporterFor(id)),
      Effect.provideService(CurrentPass, pass)
    )
    const stopped = Effect.as(Effect.raceFirst(endOf(pass), untilEnded(id)), CANCELLED)
    yield* rows.end(id, yield* Effect.raceFirst(performing, stopped))
  })
})
