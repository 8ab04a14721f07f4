import * as Statement from "@effect/sql/Statement"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Schedule from "effect/Schedule"
import { writeFileSync } from "node:fs"
import type { StorageError } from "../../domain/errors.ts"
import { inTime } from "../../services/chunks.ts"
import type { Database, Transaction } from "../../services/database.ts"
import { openTransactions } from "../open-transactions.ts"
import { openDriver } from "./driver.ts"
import { isLocked, typingStorageErrors, waitingForLock } from "./failures.ts"
import { commitWrite } from "./large-commit.ts"

export interface SqliteDatabase extends Database {
  /** Writes a consistent copy to a new file. */
  readonly copyTo: (path: string) => Effect.Effect<void, StorageError>
  /** Now, or as soon as other processes have finished reading. */
  readonly emptyLog: Effect.Effect<void>
}

/** Creates an empty file that only its owner can read. SQLite gives its side files the same mode. */
export const createPrivateFile = (path: string) =>
  Effect.sync(() => writeFileSync(path, "", { flag: "wx", mode: 0o600 }))

/** It only builds statements. @effect/sql-sqlite-node's client would spend longer on finding one than SQLite on running it. */
const sql = Statement.make(
  Effect.dieMessage("A statement is run by its Database."),
  Statement.makeCompilerSqlite(),
  [],
  undefined
)

/** One connection, closed with the scope. */
export const connect = Effect.fnUntraced(function* (filename: string, eraseCopies: Effect.Effect<void> = Effect.void) {
  const driver = yield* openDriver(filename)
  const exclusively = (yield* Effect.makeSemaphore(1)).withPermits(1)
  const { insideOr, within, isAnyOpen, oncePerTransaction } = openTransactions()

  /** A statement from outside waits for the open transaction, or it would become part of it. */
  const inTurn = <A>(execute: () => A) => {
    const now = () => Exit.succeed(execute())
    return inTime(insideOr(now, () => (isAnyOpen() ? exclusively(Effect.sync(execute)) : now())))
  }
  const execute = (text: string) => Effect.sync(() => driver.execute(text))
  const all = <Row>(statement: Statement.Statement<Row>): Effect.Effect<ReadonlyArray<Row>> =>
    inTurn(() => driver.execute(...statement.compile()))
  const first = <Row>(statement: Statement.Statement<Row>): Effect.Effect<Row | undefined> =>
    inTurn(() => driver.execute(...statement.compile())[0])

  const scope = yield* Effect.scope
  let isScrubDue = false
  // The log holds the earlier versions of pages until it is emptied, which another process's reader can put off.
  const tryEmptying = all(sql<{ busy: number }>`PRAGMA wal_checkpoint(TRUNCATE)`).pipe(
    Effect.exit,
    Effect.map((exit) => Exit.isSuccess(exit) && exit.value[0]?.busy === 0)
  )
  const keepTrying = Effect.repeat(tryEmptying, {
    until: (isEmpty) => isEmpty,
    schedule: Schedule.spaced("200 millis")
  })
  const emptyLog = Effect.gen(function* () {
    if (!(yield* tryEmptying)) yield* Effect.forkIn(Effect.interruptible(keepTrying), scope)
  })

  const commitRead = execute("COMMIT")
  const commit = commitWrite(filename, (text) => Effect.sync(() => driver.executeOnce(text)))
  // After some failures SQLite has rolled back already, and then this one fails.
  const rollBack = Effect.exit(execute("ROLLBACK"))

  const attempt = <A, E, R>(begin: string, effect: Effect.Effect<A, E, R>) =>
    Effect.uninterruptibleMask((restore) => {
      const work = Effect.gen(function* () {
        isScrubDue = false
        driver.execute(begin)
        const result = yield* restore(effect)
        yield* begin === "BEGIN" ? commitRead : commit
        if (isScrubDue) yield* Effect.zipRight(eraseCopies, emptyLog)
        return result
      })
      return within(
        {},
        Effect.tapErrorCause(work, () => rollBack)
      )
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
    run: (statement) => inTurn(() => void driver.execute(...statement.compile())),
    script: (statements) =>
      Effect.forEach(
        statements.split(/;\s*$/m).filter((text) => text.trim() !== ""),
        (text) => inTurn(() => driver.executeOnce(text)),
        { discard: true }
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
    emptyLog,
    copyTo: (path) =>
      Effect.zipRight(createPrivateFile(path), waitingForLock(typingStorageErrors(all(sql`VACUUM INTO ${path}`)))).pipe(
        typingStorageErrors,
        Effect.asVoid
      )
  }
  return database
})
