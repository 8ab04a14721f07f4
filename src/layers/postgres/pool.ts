/** Connections to PostgreSQL. This is the only importer of its driver. */
import * as Effect from "effect/Effect"
import * as Redacted from "effect/Redacted"
import { hash } from "node:crypto"
import pg from "pg"
import { StorageError } from "../../domain/errors.ts"

/** To connect, or for one of the pool's connections to come free. */
const CONNECT_MILLIS = 10_000
/** A server that has frozen never closes the connection. */
const STATEMENT_MILLIS = 120_000
/** The server keeps a prepared statement for as long as its connection lasts. */
const MOST_PREPARED = 400
const MOST_PREPARED_PARAMETERS = 64
const LIFETIME_SECONDS = 1800

const REASONS: ReadonlyArray<readonly [RegExp, StorageError["reason"]]> = [
  [/^(55P03|40P01)/, "locked"],
  [/^53100/, "full"],
  [/^XX00[12]/, "damaged"],
  [/^(28|3D000|42501)/, "denied"],
  [/^(08|53300|57|25P03)/, "unreachable"]
]

export const codeOf = (error: unknown) => (error instanceof pg.DatabaseError ? error.code : undefined)

/** What is not the server's own answer is a failure to reach it, and its words may hold the URL. */
const explained = (error: unknown) => {
  const code = codeOf(error)
  const reason = code === undefined ? "unreachable" : REASONS.find(([pattern]) => pattern.test(code))?.[1]
  return reason === undefined ? error : new StorageError({ reason })
}

// As in SQLite, every number is a JavaScript number, and truth is 1 or 0.
const types = new pg.TypeOverrides()
types.setTypeParser(pg.types.builtins.INT8, Number)
types.setTypeParser(pg.types.builtins.NUMERIC, Number)
types.setTypeParser(pg.types.builtins.BOOL, (text) => Number(text === "t"))

/** PostgreSQL's text cannot hold a NUL. Dropping it could leave a required field empty. */
const withoutNuls = (value: unknown) => (typeof value === "string" ? value.replaceAll("\0", "\ufffd") : value)

export type Result = pg.QueryResult

/** One connection, for one user at a time. Its failures are defects, among them `StorageError`s. */
export interface Connection {
  readonly execute: (text: string, parameters: ReadonlyArray<unknown>) => Effect.Effect<Result>
  /** Several statements in one trip, with no limit on their time if `isLong`. Gives the result of the last. */
  readonly script: (text: string, isLong?: boolean) => Effect.Effect<Result>
  /** Whether a statement's answer is still due, or never came. */
  readonly isUnsettled: () => boolean
}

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
  driver.on("error", ignore).on("connect", (client) => client.on("error", ignore))

  const preparedOn = new WeakMap<pg.PoolClient, Map<string, string>>()
  const nameFor = (client: pg.PoolClient, text: string) => {
    const names = preparedOn.get(client) ?? new Map<string, string>()
    preparedOn.set(client, names)
    if (!names.has(text) && names.size < MOST_PREPARED) names.set(text, hash("sha1", text, "base64url"))
    return names.get(text)
  }

  const checkOut = Effect.async<pg.PoolClient>((resume, signal) => {
    driver.connect().then(
      (client) => (signal.aborted ? client.release() : resume(Effect.succeed(client))),
      (error) => resume(Effect.die(explained(error)))
    )
  })

  const lease = (client: pg.PoolClient) => {
    let unanswered = 0
    let isSpoilt = false
    let last: Promise<unknown> = Promise.resolve()
    const send = (query: pg.QueryConfig & { query_timeout?: number }) =>
      Effect.async<Result>((resume) => {
        unanswered++
        // The driver takes one statement at a time.
        last = last
          .then(() => client.query(query))
          .then(
            (result) => Effect.succeed([result].flat().at(-1) ?? result),
            (error: unknown) => {
              const defect = explained(error)
              // 0A000 is a prepared statement that a migration has outdated.
              isSpoilt ||=
                codeOf(error) === "0A000" || (defect instanceof StorageError && defect.reason === "unreachable")
              return Effect.die(defect)
            }
          )
          .then((outcome) => {
            unanswered--
            resume(outcome)
          })
      })
    const connection: Connection = {
      execute: (text, parameters) => {
        const name = prepares && parameters.length <= MOST_PREPARED_PARAMETERS ? nameFor(client, text) : undefined
        return send({ name, text, values: parameters.map(withoutNuls), query_timeout: STATEMENT_MILLIS })
      },
      script: (text, isLong) => send({ text, query_timeout: isLong ? undefined : STATEMENT_MILLIS }),
      isUnsettled: () => isSpoilt || unanswered > 0
    }
    return connection
  }

  return {
    /** For a library that brings its own statements. */
    driver,
    /** A connection that is left unsettled is closed, which also rolls back its transaction. */
    use: <A, E, R>(work: (connection: Connection) => Effect.Effect<A, E, R>) =>
      Effect.uninterruptibleMask((restore) =>
        Effect.flatMap(restore(checkOut), (client) => {
          const connection = lease(client)
          return Effect.ensuring(
            restore(work(connection)),
            Effect.sync(() => client.release(connection.isUnsettled()))
          )
        })
      )
  }
})

export type Pool = Effect.Effect.Success<ReturnType<typeof makePool>>
