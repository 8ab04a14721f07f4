import * as Effect from "effect/Effect"
import * as FiberSet from "effect/FiberSet"
import * as Runtime from "effect/Runtime"
import type { StorageError } from "../../../domain/errors.ts"
import { SystemDatabase } from "../../../services/database.ts"
import { logDefect } from "../../../services/defects.ts"
import { every } from "../../../services/recurring.ts"
import { LONGEST_KEPT_MILLIS } from "../../../services/system/jobs/job-store.ts"
import { openBoss } from "./boss.ts"
import { reaching } from "./own-connection.ts"

const QUEUE = "jobs"

/** An account's jobs run in turn. One whose worker falls silent is given to another, twice at most. */
const QUEUE_OPTIONS = {
  policy: "key_strict_fifo",
  notify: true,
  heartbeatSeconds: 10,
  retryLimit: 2,
  expireInSeconds: LONGEST_KEPT_MILLIS / 1000,
  deleteAfterSeconds: 3600
}

const POLLING = { pollingIntervalSeconds: 2, notifyPollingIntervalSeconds: 2, heartbeatRefreshSeconds: 2 }

interface Ticket {
  readonly jobId: string
}

interface Workers {
  readonly count: number
  /** If it fails, the job is tried again. */
  readonly attempt: (jobId: string) => Effect.Effect<void, StorageError>
  /** For a job whose every attempt has failed. */
  readonly giveUp: (jobId: string) => Effect.Effect<void, StorageError>
}

/** The queue has given the job to another worker, or is stopping. */
const takenAway = (signal: AbortSignal) =>
  Effect.async<never>((resume) => {
    signal.onabort = () => resume(Effect.interrupt)
    if (signal.aborted) resume(Effect.interrupt)
  })

/** pg-boss, which knows a job only by its id. */
export const openJobQueue = Effect.fnUntraced(function* ({ count, attempt, giveUp }: Workers) {
  const { sql, all } = yield* SystemDatabase
  const run = yield* FiberSet.makeRuntimePromise()
  const boss = yield* openBoss({
    application_name: "mob jobs",
    max: 3,
    useListenNotify: count > 0,
    superviseIntervalSeconds: 5,
    monitorIntervalSeconds: 5
  })
  yield* reaching(() => boss.createQueue(QUEUE, QUEUE_OPTIONS))

  const addWorker = reaching(async () => {
    const worker: Promise<string> = boss.work<Ticket>(QUEUE, POLLING, async (tickets) => {
      for (const { data, signal } of tickets) {
        const attempting = Effect.tapDefect(attempt(data.jobId), logDefect)
        await run(Effect.interruptible(Effect.raceFirst(attempting, takenAway(signal))))
      }
      // Nothing announces that the account's next job is free to start.
      boss.notifyWorker(await worker)
    })
    await worker
  })
  yield* Effect.replicateEffect(addWorker, count)

  /** A job that has failed for good holds up its account's others until it is deleted. */
  const unblock = Effect.gen(function* () {
    for (const key of yield* reaching(() => boss.getBlockedKeys(QUEUE))) {
      for (const { id, data, state } of yield* reaching(() => boss.findJobs<Ticket>(QUEUE, { key }))) {
        if (state === "failed")
          yield* Effect.zipRight(
            giveUp(data.jobId),
            reaching(() => boss.deleteJob(QUEUE, id))
          )
      }
    }
  })
  yield* every("5 seconds")(unblock)

  return {
    /** Part of the system transaction that is open. */
    enqueue: Effect.fnUntraced(function* (crmId: string, jobId: string) {
      const inTransaction = Runtime.runPromiseExit(yield* Effect.runtime())
      const executeSql = async (text: string, values: Array<unknown> = []) => {
        const exit = await inTransaction(all(sql.unsafe(text, values)))
        if (exit._tag === "Failure") throw new Error("The job could not be queued")
        return { rows: [...exit.value] }
      }
      const ticket: Ticket = { jobId }
      yield* reaching(() => boss.send(QUEUE, ticket, { singletonKey: crmId, db: { executeSql } }))
    })
  }
})
