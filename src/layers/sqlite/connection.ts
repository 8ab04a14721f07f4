import * as Reactivity from "@effect/experimental/Reactivity"
import * as SqliteClient from "@effect/sql-sqlite-node/SqliteClient"
import type { Statement } from "@effect/sql/Statement"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Predicate from "effect/Predicate"
import * as Schedule from "effect/Schedule"
import { writeFileSync } from "node:fs"
import { StorageError } from "../../domain/errors.ts"
import { giveWayInTime } from "../../services/chunks.ts"
import type { Database, Transaction } from "../../services/database.ts"
import { openTransactions } from "../open-transactions.ts"
import { commitWrite } from "./large-commit.ts"

export interface SqliteDatabase extends Database {
  /** Writes a consistent copy to a new file. */
  readonly copyTo: (path: string) => Effect.Effect<void, StorageError>
}

const REASONS: ReadonlyArray<readonly [RegExp, StorageError["reason"]]> = [
  [/^SQLITE_(BUSY|LOCKED|PROTOCOL)/, "locked"],
  [/^(SQLITE_FULL|SQLITE_IOERR_(WRITE|SHMSIZE)|ENOSPC|EDQUOT)/, "full"],
  [/^SQLITE_(CORRUPT|NOTADB)/, "damaged"],
  [/^(SQLITE_(CANTOPEN|READONLY|IOERR|PERM)|EACCES|EPERM|EROFS|ENOENT|EEXIST|EISDIR|ENOTDIR)/, "unavailable"]
]

const reasonFor = (defect: unknown): StorageError["reason"] | undefined => {
  const code = Predicate.hasProperty(defect, "code") && Predicate.isString(defect.code) ? defect.code : ""
  const reason = REASONS.find(([pattern]) => pattern.test(code))?.[1]
  return reason ?? (Predicate.hasProperty(defect, "cause") ? reasonFor(defect.cause) : undefined)
}

/** Gives a type to the failures of SQLite and the file system that someone can act on. */
export const typingStorageErrors: Transaction = Effect.catchAllDefect((defect) => {
  const reason = reasonFor(defect)
  return reason === undefined ? Effect.die(defect) : Effect.fail(new StorageError({ reason }))
})

const isLocked = (error: unknown) => error instanceof StorageError && error.reason === "locked"

/** SQLite's own wait for a lock would stop the whole process, and with it every other account. */
export const waitingForLock = <A, E, R>(attempt: Effect.Effect<A, E, R>) =>
  Effect.retry(attempt, {
    while: isLocked,
    schedule: Schedule.spaced("10 millis").pipe(Schedule.jittered, Schedule.upTo("15 seconds"))
  })

/** Creates an empty file that only its owner can read. SQLite gives its side files the same mode. */
export const createPrivateFile = (path: string) =>
  Effect.sync(() => writeFileSync(path, "", { flag: "wx", mode: 0o600 }))

/** SQLite plans a statement anew each time a bare parameter for its LIMIT is bound, which costs more than running it. */
const withStablePlan = ([text, parameters]: readonly [string, ReadonlyArray<unknown>]) =>
  [text.replaceAll("LIMIT ?", "LIMIT +?"), parameters] as const

/**
 * One connection, closed with the scope. It does not use the client's `withTransaction`, which sends a second client's
 * statements to the first one's database, takes the write lock too late, and does not roll back a failed commit.
 */
export const connect = Effect.fnUntraced(function* (filename: string, eraseCopies: Effect.Effect<void> = Effect.void) {
  const sql = yield* Effect.provideServiceEffect(
    SqliteClient.make({ filename, disableWAL: true, prepareCacheSize: 400 }),
    Reactivity.Reactivity,
    Reactivity.make
  )
  const connection = yield* Effect.orDie(Effect.scoped(sql.reserve))
  const exclusively = (yield* Effect.makeSemaphore(1)).withPermits(1)

  const { insideOr, within, oncePerTransaction } = openTransactions()

  const execute = (text: string, parameters: ReadonlyArray<unknown> = []) =>
    Effect.orDie(connection.execute(text, parameters, undefined))
  const executeOnce = (text: string) =>
    Effect.orDie(Effect.suspend(() => connection.executeUnprepared(text, [], undefined)))
  const inTurn = <A>(statement: Effect.Effect<A>) =>
    insideOr(
      () => statement,
      () => exclusively(statement)
    )
  const all = <Row>(statement: Statement<Row>): Effect.Effect<ReadonlyArray<Row>> =>
    // eslint-disable-next-line @typescript-eslint/no-unsafe-return -- as in @effect/sql, a statement declares its row type
    inTurn(Effect.zipRight(giveWayInTime, execute(...withStablePlan(statement.compile()))))
  const first = <Row>(statement: Statement<Row>) => Effect.map(all(statement), (rows) => rows[0])

  const scope = yield* Effect.scope
  let isScrubDue = false
  // The log holds the earlier versions of pages until it is emptied, which another process's reader can put off.
  const emptyLog = all(sql<{ busy: number }>`PRAGMA wal_checkpoint(TRUNCATE)`).pipe(
    Effect.exit,
    Effect.map((exit) => Exit.isSuccess(exit) && exit.value[0]?.busy === 0)
  )
  const keepTrying = Effect.repeat(emptyLog, { until: (isEmpty) => isEmpty, schedule: Schedule.spaced("200 millis") })
  const scrubNow = Effect.gen(function* () {
    yield* eraseCopies
    if (!(yield* emptyLog)) yield* Effect.forkIn(Effect.interruptible(keepTrying), scope)
  })
  const scrubIfDue = Effect.suspend(() => (isScrubDue ? scrubNow : Effect.void))

  const attempt = <A, E, R>(begin: string, effect: Effect.Effect<A, E, R>) =>
    Effect.uninterruptibleMask((restore) => {
      isScrubDue = false
      const work = execute(begin).pipe(
        Effect.zipRight(restore(effect)),
        Effect.zipLeft(begin === "BEGIN" ? execute("COMMIT") : commitWrite(filename, executeOnce)),
        Effect.zipLeft(scrubIfDue),
        // After some failures SQLite has rolled back already, and then this one fails.
        Effect.onError(() => Effect.exit(execute("ROLLBACK")))
      )
      return within({}, work)
    }).pipe(exclusively, typingStorageErrors)

  const transaction =
    (begin: string): Transaction =>
    <A, E, R>(effect: Effect.Effect<A, E, R>) =>
      insideOr<A, E | StorageError, R>(
        () => effect,
        () => Effect.catchIf(attempt(begin, effect), isLocked, () => waitingForLock(attempt("BEGIN IMMEDIATE", effect)))
      )

  // Waits for the open transaction, so that the connection never closes under one.
  yield* Effect.addFinalizer(() => exclusively(Effect.void))

  const database: SqliteDatabase = {
    sql,
    all,
    first,
    lookUp: (statement) => {
      const attempt = typingStorageErrors(first(statement))
      return Effect.catchIf(attempt, isLocked, () => waitingForLock(attempt))
    },
    run: (statement) => Effect.asVoid(all(statement)),
    script: (statements) =>
      inTurn(
        Effect.forEach(
          statements.split(/;\s*$/m).filter((text) => text.trim() !== ""),
          executeOnce,
          { discard: true }
        )
      ),
    read: transaction("BEGIN"),
    write: transaction("BEGIN IMMEDIATE"),
    oncePerTransaction,
    revision: Effect.map(
      all(
        sql<{ revision: string }>`SELECT data_version || ':' || total_changes() AS revision FROM pragma_data_version`
      ),
      (rows) => rows[0]?.revision ?? ""
    ),
    scrub: Effect.sync(() => void (isScrubDue = true)),
    copyTo: (path) =>
      Effect.zipRight(createPrivateFile(path), waitingForLock(typingStorageErrors(all(sql`VACUUM INTO ${path}`)))).pipe(
        typingStorageErrors,
        Effect.asVoid
      )
  }
  return database
})
