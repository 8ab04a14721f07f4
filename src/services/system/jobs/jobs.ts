import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { Forbidden, LimitExceeded, NotFound } from "../../../domain/errors.ts"
import { newId } from "../../../domain/schema/ids.ts"
import { CurrentPass } from "../../pass.ts"
import { everyMinute } from "../../recurring.ts"
import { Sessions } from "../sessions/sessions.ts"
import { type Job, JobRunner, type JobWork } from "./job-runner.ts"
import { JobStore, LONGEST_KEPT_MILLIS } from "./job-store.ts"

export const MOST_UNFINISHED = 64
const HOUR = 3_600_000

const isWorking = ({ status }: Job) => status === "working"

const notFound = () => new NotFound({ message: "Task not found. It may have expired." })

/** Work that goes on after the request that asked for it. */
export class Jobs extends Effect.Service<Jobs>()("Jobs", {
  scoped: Effect.fnUntraced(function* (work: JobWork) {
    const store = yield* JobStore
    const runner = yield* (yield* JobRunner).start(work)

    const unexpired = (jobs: ReadonlyArray<Job>) =>
      Effect.map(Clock.currentTimeMillis, (now) => jobs.filter((job) => isWorking(job) || job.expires_at > now))

    const list = (crmId: string) => store.list(crmId).pipe(Effect.flatMap(runner.current), Effect.flatMap(unexpired))

    const get = Effect.fnUntraced(function* (crmId: string, id: string) {
      const stored = yield* store.find(crmId, id)
      const [job] = yield* unexpired(yield* runner.current(stored ? [stored] : []))
      return job ?? (yield* notFound())
    })

    /** The newest goes first, so that none begins because an earlier one has stopped. */
    const dropAllOf = Effect.fnUntraced(function* (crmId: string) {
      for (const job of (yield* list(crmId)).filter(isWorking)) yield* runner.cancel(job)
      yield* store.removeAllOf(crmId)
    })

    yield* (yield* Sessions).onDestroy((crmId) => Effect.ignoreLogged(dropAllOf(crmId)))
    yield* everyMinute(Effect.flatMap(Clock.currentTimeMillis, store.removeExpired))

    return {
      get,
      list,

      start: Effect.fnUntraced(function* (crmId: string, order: string, keptMillis: number = HOUR) {
        if ((yield* list(crmId)).filter(isWorking).length >= MOST_UNFINISHED) {
          const message = `The limit is ${MOST_UNFINISHED} unfinished background jobs. Wait for one to finish.`
          return yield* new LimitExceeded({ message })
        }
        const now = yield* Clock.currentTimeMillis
        const expires_at = now + Math.min(Math.ceil(keptMillis), LONGEST_KEPT_MILLIS)
        const times = { created_at: now, updated_at: now, expires_at }
        return yield* runner.submit({ id: newId(now), crm_id: crmId, status: "working", result: null, ...times }, order)
      }),

      /** The job once it has finished. */
      await: Effect.fnUntraced(function* (crmId: string, id: string) {
        let job = yield* get(crmId, id)
        while (isWorking(job)) job = (yield* runner.watch(job)) ?? (yield* notFound())
        return job
      }),

      /** The job afterwards: cancelled and rolled back, unless it finished first. */
      cancel: Effect.fnUntraced(function* (crmId: string, id: string, isReadOnly: boolean = false) {
        const job = yield* get(crmId, id)
        if (!isWorking(job)) return job
        if (isReadOnly && job.passId !== (yield* CurrentPass).id) {
          return yield* new Forbidden({ message: "Another app started this task, and this connection is read-only." })
        }
        return yield* runner.cancel(job)
      })
    }
  })
}) {}
