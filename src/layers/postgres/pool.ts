import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import pg from "pg"
import { type Connection, lease } from "./connection.ts"
import { explained } from "./failures.ts"

/** To connect, or for one of the pool's connections to come free. */
const CONNECT_MILLIS = 10_000
const LIFETIME_SECONDS = 1800

// As in SQLite, every number is a JavaScript number, and truth is 1 or 0.
const types = new pg.TypeOverrides()
types.setTypeParser(pg.types.builtins.INT8, Number)
types.setTypeParser(pg.types.builtins.NUMERIC, Number)
types.setTypeParser(pg.types.builtins.BOOL, (text) => Number(text === "t"))

/** At most `size` connections, made when they are needed and closed with the scope. */
export const makePool = Effect.fnUntraced(function* (url: Redacted.Redacted, size: number) {
  const connectionString = Redacted.value(url)
  // An older pooler in transaction mode does not carry them from one transaction to the next.
  const prepares = new URL(connectionString).searchParams.get("prepared_statements") !== "false"
  const driver = yield* Effect.acquireRelease(
    Effect.sync(
      () =>
        new pg.Pool({
          connectionString,
          types,
          max: size,
          pipeline: true,
          fallback_application_name: "mob",
          connectionTimeoutMillis: CONNECT_MILLIS,
          idleTimeoutMillis: 60_000,
          maxLifetimeSeconds: LIFETIME_SECONDS,
          keepAlive: true,
          keepAliveInitialDelayMillis: 10_000
        })
    ),
    (driver) => Effect.promise(() => driver.end()).pipe(Effect.interruptible, Effect.timeoutOption("1 second"))
  )
  // An error with no listener would end the process. The pool drops an idle connection, and a busy one's statement fails.
  const ignore = () => {}
  driver.on("error", ignore).on("connect", (client) => {
    // The role's own search path may lack the system's tables, or lead to another program's of the same names.
    client.on("error", ignore).query("SET search_path = public").catch(ignore)
  })

  const checkOut = Effect.async<pg.PoolClient>((resume, signal) => {
    driver.connect().then(
      (client) => (signal.aborted ? client.release() : resume(Effect.succeed(client))),
      (error) => resume(Effect.die(explained(error)))
    )
  })

  return {
    use: <A, E, R>(work: (connection: Connection) => Effect.Effect<A, E, R>) =>
      Effect.uninterruptibleMask((restore) =>
        Effect.flatMap(restore(checkOut), (client) => {
          const { connection, giveBack } = lease(client, prepares)
          return Effect.ensuring(restore(work(connection)), Effect.sync(giveBack))
        })
      )
  }
})

export type Pool = Effect.Effect.Success<ReturnType<typeof makePool>>
