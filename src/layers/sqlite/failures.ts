import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schedule from "effect/Schedule"
import { StorageError } from "../../domain/errors.ts"
import type { Transaction } from "../../services/database.ts"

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

export const isLocked = (error: unknown) => error instanceof StorageError && error.reason === "locked"

/** SQLite's own wait for a lock would stop the whole process, and with it every other account. */
export const waitingForLock = <A, E, R>(attempt: Effect.Effect<A, E, R>) =>
  Effect.retry(attempt, {
    while: isLocked,
    schedule: Schedule.spaced("10 millis").pipe(Schedule.jittered, Schedule.upTo("15 seconds"))
  })
