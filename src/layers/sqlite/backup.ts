import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Equal from "effect/Equal"
import { rmSync, statSync } from "node:fs"
import type { Account } from "../../domain/access/account.ts"
import { StorageError } from "../../domain/errors.ts"
import { giveWay } from "../../services/chunks.ts"
import { writeDataFolder } from "./backup-folder.ts"
import { copyPages } from "./check/file.ts"
import { mend } from "./check/mend.ts"
import { connect, type SqliteDatabase } from "./connection.ts"
import { typingStorageErrors } from "./failures.ts"
import { accountFile, systemFile } from "./data-folder.ts"

/** A database that could not be copied. */
class Uncopied extends Data.TaggedError("Uncopied")<{ readonly path: string; readonly cause: StorageError }> {
  override readonly message = `${this.path}: ${this.cause.message}`
}

type Holder = Pick<Account, "id" | "email">

/** Opens a database as it is. `openDatabase` would create a missing one and migrate an old one. */
const reading = <A>(path: string, use: (database: SqliteDatabase) => Effect.Effect<A, StorageError>) =>
  Effect.suspend(() =>
    statSync(path, { throwIfNoEntry: false })?.size
      ? Effect.scoped(Effect.flatMap(connect(path), use))
      : new StorageError({ reason: "damaged" })
  ).pipe(
    typingStorageErrors,
    // A lack of room is the destination's, and ends the whole backup.
    Effect.mapError((cause) => (cause.reason === "full" ? cause : new Uncopied({ path, cause })))
  )

/** Says whether the copy had to be mended: damage that spares the records does not keep them out of a backup. */
const copy = (from: string, to: string) => {
  const discard = Effect.sync(() => rmSync(to, { force: true }))
  const mendedCopy = discard.pipe(Effect.zipRight(copyPages(from, to)), Effect.zipRight(mend(to)))
  return reading(from, ({ copyTo }) =>
    Effect.catchIf(
      Effect.as(copyTo(to), false),
      ({ reason }) => reason === "damaged",
      () => Effect.as(mendedCopy, true)
    )
  ).pipe(Effect.onError(() => discard))
}

const accountsIn = (dataDir: string) =>
  reading(systemFile(dataDir), ({ sql, all, read }) => read(all(sql<Holder>`SELECT id, email FROM accounts`)))

/** Accounts come and go meanwhile, so the copy of the system database has the last word on which belong. */
const copyDatabases = Effect.fnUntraced(function* (source: string, target: string) {
  const outcomes = new Map<string, Either.Either<boolean, Uncopied>>()
  const copyAccounts = Effect.fnUntraced(function* (accounts: ReadonlyArray<Holder>) {
    for (const { id } of accounts.filter((account) => !outcomes.has(account.id))) {
      const outcome = yield* copy(accountFile(source, id), accountFile(target, id)).pipe(
        Effect.map(Either.right),
        Effect.catchTag("Uncopied", (problem) => Effect.succeed(Either.left(problem)))
      )
      outcomes.set(id, outcome)
      yield* giveWay
    }
  })

  yield* copyAccounts(yield* accountsIn(source))
  const isSystemMended = yield* copy(systemFile(source), systemFile(target))
  const accounts = yield* accountsIn(target)
  yield* copyAccounts(accounts)
  const kept = new Set(accounts.map(({ id }) => id))
  for (const id of outcomes.keys()) if (!kept.has(id)) rmSync(accountFile(target, id), { force: true })

  const gaps = accounts.flatMap(({ id, email }) => {
    const outcome = outcomes.get(id)
    return outcome && Either.isLeft(outcome) ? [`${email} is not in this backup. ${outcome.left.message}`] : []
  })
  const mended = [
    ...(isSystemMended ? [systemFile(source)] : []),
    ...accounts
      .filter(({ id }) => Equal.equals(outcomes.get(id), Either.right(true)))
      .map(({ id }) => accountFile(source, id))
  ]
  return { copied: accounts.length - gaps.length, gaps, mended }
})

/** Copies a data folder, which a server may be using. An account that cannot be read is a gap, and does not stop the others. */
export const backUp = (source: string, target: string) =>
  writeDataFolder(target, (staging) => copyDatabases(source, staging))
