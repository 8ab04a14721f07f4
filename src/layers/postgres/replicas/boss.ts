import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import * as Runtime from "effect/Runtime"
import { type ConstructorOptions, PgBoss } from "pg-boss"
import { Postgres } from "../postgres.ts"
import { reaching } from "./own-connection.ts"

/** pg-boss, for as long as the scope lasts. */
export const openBoss = Effect.fnUntraced(function* (options: ConstructorOptions) {
  const run = Runtime.runFork(yield* Effect.runtime())
  const boss = new PgBoss({
    connectionString: Redacted.value((yield* Postgres).directUrl),
    schema: "mob_queue",
    schedule: false,
    registerInstance: false,
    ...options
  })
  // It tries again by itself, and calls already say when the database is down.
  boss.on("error", () => run(Effect.logDebug("a queue could not reach the database")))

  // Stopping hands the jobs in progress back to the queue, and aborts their signals.
  yield* Effect.addFinalizer(() => Effect.ignore(reaching(() => boss.stop({ graceful: false }))))
  return yield* reaching(() => boss.start())
})
