import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { type Database, SystemDatabase } from "../../../services/database.ts"
import { makeTopic } from "../../../services/system/bus.ts"
import type { Ending } from "../../../services/system/jobs/job-runner.ts"

export const Update = Schema.Struct({
  progress: Schema.Number,
  total: Schema.optional(Schema.Number),
  message: Schema.optional(Schema.String)
})

/** Ends a job that is still working, and says whether it was. Whoever does that first decides how the job ended. */
export const endRow = Effect.fnUntraced(function* ({ sql, lookUp }: Database, id: string, { status, result }: Ending) {
  const now = yield* Clock.currentTimeMillis
  const ended = yield* lookUp(sql`
    UPDATE jobs SET status = ${status}, result = ${result}, updated_at = ${now}
    WHERE id = ${id} AND status = 'working' RETURNING id`)
  return ended !== undefined
})

/** What replicas and workers share of the jobs that are working. */
export const makeJobRows = Effect.gen(function* () {
  const database = yield* SystemDatabase
  const { sql, lookUp } = database
  const progress = yield* makeTopic("job progress", Schema.Struct({ ...Update.fields, jobId: Schema.String }))
  const endings = yield* makeTopic("job ended", Schema.String)

  return {
    progress,
    onEnd: endings.listen,

    /** Returns when the job is said to have ended, or sooner, since that news can be lost. */
    pause: (id: string) =>
      Effect.gen(function* () {
        const hasEnded = yield* Effect.makeLatch()
        yield* endings.listen((other) => (other === id ? hasEnded.open : Effect.void))
        yield* Effect.timeoutOption(hasEnded.await, "500 millis")
      }).pipe(Effect.scoped),

    /** Its order may hold a whole address book, and goes at once. */
    end: Effect.fnUntraced(function* (id: string, ending: Ending) {
      yield* endRow(database, id, ending)
      yield* lookUp(sql`DELETE FROM job_orders WHERE id = ${id}`)
      yield* endings.tell(id)
    })
  }
})

export type JobRows = Effect.Effect.Success<typeof makeJobRows>
