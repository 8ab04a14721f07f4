import { makeCompiler } from "@effect/sql-pg/PgClient"
import * as Statement from "@effect/sql/Statement"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { StorageError } from "../../domain/errors.ts"
import type { Database, Transaction } from "../../services/database.ts"
import { openTransactions } from "../open-transactions.ts"
import type { Connection, Query, Result } from "./connection.ts"
import { isFailureOf } from "./failures.ts"
import type { Pool } from "./pool.ts"

/** It only builds statements: the library's client prepares none, and its transactions are not Mob's. */
const sql = Statement.make(Effect.dieMessage("A statement is run by its Database."), makeCompiler(), [], undefined)

const BEGIN_READ = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
  SET LOCAL idle_in_transaction_session_timeout = '10min';`
// Without the first limit, a process that froze would keep its lock for good.
const BEGIN_WRITE = `BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL idle_in_transaction_session_timeout = '30s'; SET LOCAL lock_timeout = '15s';`

/** Every request begins with a statement outside any transaction, so this is how soon it hears of a silent server. */
const LONE_STATEMENT_MILLIS = 10_000
const STATEMENT_MILLIS = 120_000

const FIRST_ANALYSIS_ROWS = 1000

/** Statistics that a table has outgrown lead to plans which take quadratic time, and autovacuum sees only what is committed. */
const ANALYSE_OUTGROWN = `DO $$ DECLARE outgrown regclass; BEGIN
  FOR outgrown IN SELECT oid FROM pg_class WHERE relkind = 'r' AND relnamespace = 'mob_shared'::regnamespace
    AND pg_relation_size(oid) / 8192 > 2 * relpages + 4
  LOOP EXECUTE format('ANALYZE (SKIP_LOCKED) %s', outgrown); END LOOP;
END $$`

/** One part of the server's database: the system's tables, or one CRM's views. */
export interface Part {
  /** Statements that begin each transaction. A part without them can run a statement with no transaction. */
  readonly settings?: string
  /** Takes the part's write lock. It gives no row if the part is gone. */
  readonly lock: string
  /** Selects a `revision` that differs after each write. */
  readonly revision: string
  readonly concurrentReads: boolean
}

interface Open {
  readonly connection: Connection
  readonly isWrite: boolean
  /** Set in a read that has tried to write. Nothing that the work makes of that failure counts. */
  needsLock: boolean
  rowsWritten: number
  nextAnalysisAt: number
}

const typingStorageErrors: Transaction = Effect.catchAllDefect((defect) =>
  defect instanceof StorageError ? Effect.fail(defect) : Effect.die(defect)
)

const step = (text: string): Query => ({ text, patienceMillis: STATEMENT_MILLIS })

const queryOf = <Row>(statement: Statement.Statement<Row>): Query => {
  const [text, parameters] = statement.compile()
  return { text, parameters, patienceMillis: STATEMENT_MILLIS }
}

/** A read has nothing to save, so nobody waits for its end. */
const commit = ({ connection, isWrite }: Open): Effect.Effect<void> => {
  if (!isWrite) return connection.post(step("COMMIT"))
  if (connection.isUnsettled()) return Effect.die(new StorageError({ reason: "unreachable" }))
  return Effect.catchAllDefect(connection.ask(step("COMMIT")), (defect) =>
    Effect.die(isFailureOf(defect, "unreachable") ? new StorageError({ reason: "unconfirmed" }) : defect)
  )
}

const rollBack = (connection: Connection) =>
  connection.isUnsettled() ? Effect.void : Effect.exit(connection.ask(step("ROLLBACK")))

const counting = (open: Open) => (result: Result) => {
  if (result.command !== "SELECT") open.rowsWritten += result.rowCount ?? 0
}

const analysingIfDue = (open: Open) =>
  Effect.suspend(() => {
    if (open.rowsWritten < open.nextAnalysisAt) return Effect.void
    open.nextAnalysisAt = 2 * open.rowsWritten
    return open.connection.post(step(ANALYSE_OUTGROWN))
  })

const askIn = (open: Open, query: Query) =>
  open.connection.ask({ ...query, isInRead: !open.isWrite }).pipe(
    Effect.tapDefect((cause) =>
      Effect.sync(() => (open.needsLock ||= !open.isWrite && isFailureOf(Cause.squash(cause), "unwritable")))
    ),
    Effect.tap(counting(open)),
    Effect.zipLeft(analysingIfDue(open))
  )

export const makeDatabase = (pool: Pool, { settings, lock, revision, concurrentReads }: Part): Database => {
  const { insideOr, within, oncePerTransaction } = openTransactions<Open>()
  // Those that wait for the lock wait here, and hold no connection meanwhile.
  const exclusively = Effect.unsafeMakeSemaphore(1).withPermits(1)

  /** Runs `effect` in a transaction, and then `instead` if it was a read that needed the lock. */
  const attempt = <A, E, R>(effect: Effect.Effect<A, E, R>, instead?: () => Effect.Effect<A, E, R>) =>
    Effect.flatten(
      pool.use((connection) => {
        const open: Open = {
          connection,
          isWrite: !instead,
          needsLock: false,
          rowsWritten: 0,
          nextAnalysisAt: FIRST_ANALYSIS_ROWS
        }
        const begin = instead
          ? connection.post(step(`${BEGIN_READ} ${settings ?? ""}`))
          : Effect.filterOrDie(
              connection.ask(step(`${BEGIN_WRITE} ${settings ?? ""} ${lock}`)),
              ({ rowCount }) => rowCount === 1,
              () => new StorageError({ reason: "erased" })
            )
        return Effect.uninterruptibleMask((restore) =>
          Effect.gen(function* () {
            const exit = yield* Effect.exit(restore(Effect.zipRight(begin, within(open, effect))))
            if (Exit.isSuccess(exit) && !open.needsLock) return yield* Effect.as(commit(open), exit)
            yield* rollBack(connection)
            const wasInterrupted = Exit.isFailure(exit) && Cause.isInterruptedOnly(exit.cause)
            return open.needsLock && !wasInterrupted && instead ? instead() : exit
          })
        )
      })
    )

  const writing = <A, E, R>(effect: Effect.Effect<A, E, R>) => exclusively(attempt(effect))
  const reading = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
    concurrentReads ? attempt(effect, () => writing(effect)) : exclusively(attempt(effect, () => attempt(effect)))

  const ask = (query: Query): Effect.Effect<Result> =>
    insideOr(
      (open) => askIn(open, query),
      () =>
        settings === undefined
          ? pool.use((connection) => connection.ask({ ...query, patienceMillis: LONE_STATEMENT_MILLIS }))
          : reading(ask(query))
    )

  /** A write goes on without the answer. If the statement fails, so does the next that is waited for, or the commit. */
  const tell = (query: Query): Effect.Effect<void> =>
    insideOr<void, never, never>(
      (open) =>
        open.isWrite
          ? Effect.zipRight(open.connection.post(query, counting(open)), analysingIfDue(open))
          : askIn(open, query),
      () => ask(query)
    )

  const all = <Row>(statement: Statement.Statement<Row>): Effect.Effect<ReadonlyArray<Row>> =>
    Effect.map(
      ask(queryOf(statement)),
      // eslint-disable-next-line @typescript-eslint/no-unsafe-return -- as in @effect/sql, a statement declares its row type
      ({ rows }) => rows
    )
  const first = <Row>(statement: Statement.Statement<Row>) => Effect.map(all(statement), (rows) => rows[0])

  const transaction =
    (outermost: typeof writing): Transaction =>
    <A, E, R>(effect: Effect.Effect<A, E, R>) =>
      insideOr<A, E | StorageError, R>(
        () => effect,
        () => typingStorageErrors(outermost(effect))
      )

  const ownRows = insideOr(
    ({ rowsWritten }) => Effect.succeed(rowsWritten),
    () => Effect.succeed(0)
  )

  return {
    sql,
    all,
    first,
    lookUp: (statement) => typingStorageErrors(first(statement)),
    run: (statement) => tell(queryOf(statement)),
    script: (statements) => Effect.asVoid(ask({ text: statements })),
    read: transaction(reading),
    write: transaction(writing),
    oncePerTransaction,
    revision: Effect.zipWith(
      first(sql<{ revision: string }>`${sql.literal(revision)}`),
      ownRows,
      (row, rows) => `${row?.revision}:${rows}`
    ),
    // The server's files are its own. It overwrites deleted rows only when it reuses their space.
    scrub: Effect.void
  }
}
