import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Equal from "effect/Equal"
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import type { Account } from "../../domain/access/account.ts"
import { Conflict, StorageError } from "../../domain/errors.ts"
import { giveWay } from "../../services/chunks.ts"
import { copyPages } from "./check/file.ts"
import { mend } from "./check/mend.ts"
import { connect, type SqliteDatabase, typingStorageErrors } from "./connection.ts"
import { accountFile, accountsFolder, prepareDataFolder, systemFile } from "./data-folder.ts"
import { flushFolder, makeFolder } from "./folders.ts"

/** A database that could not be copied. */
export class Uncopied extends Data.TaggedError("Uncopied")<{ readonly path: string; readonly cause: StorageError }> {
  override readonly message = `${this.path}: ${this.cause.message}`
}

type Holder = Pick<Account, "id" | "email">

export interface BackedUp {
  /** How many accounts. */
  readonly copied: number
  /** A sentence for each account that is left out. */
  readonly gaps: ReadonlyArray<string>
  /** The damaged files whose records were all saved. */
  readonly mended: ReadonlyArray<string>
}

/** In a backup that lacks some accounts' files, the note that names them. */
export const GAPS_FILE = "INCOMPLETE.txt"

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

/** Inside the target, which may be a disk of its own. Making it also keeps a second backup out. */
const stagingFolderIn = (target: string) =>
  Effect.acquireRelease(
    Effect.suspend(() => {
      if (!statSync(target).isDirectory() || readdirSync(target).some((name) => name !== "lost+found"))
        return new Conflict({
          message: `${target} is not an empty folder. Name a new one: a backup overwrites nothing.`
        })
      const staging = join(target, "unfinished")
      mkdirSync(staging, { mode: 0o700 })
      return Effect.succeed(staging)
    }),
    (staging) => Effect.sync(() => rmSync(staging, { recursive: true, force: true }))
  )

/** Makes a data folder of a new or empty one. The files take their places only once all are whole, the system database last. */
export const writeDataFolder = <E, R>(target: string, fill: (staging: string) => Effect.Effect<BackedUp, E, R>) =>
  Effect.gen(function* () {
    yield* makeFolder(target)
    const staging = yield* stagingFolderIn(target)
    yield* makeFolder(accountsFolder(staging))
    const result = yield* fill(staging)

    yield* flushFolder(accountsFolder(staging))
    yield* Effect.sync(() => {
      if (result.gaps.length > 0) writeFileSync(join(target, GAPS_FILE), `${result.gaps.join("\n")}\n`, { mode: 0o600 })
      renameSync(accountsFolder(staging), accountsFolder(target))
      renameSync(systemFile(staging), systemFile(target))
    })
    yield* prepareDataFolder(target)
    yield* flushFolder(target)
    return result
  }).pipe(Effect.scoped, typingStorageErrors)

/** Copies a data folder, which a server may be using. An account that cannot be read is a gap, and does not stop the others. */
export const backUp = (source: string, target: string) =>
  writeDataFolder(target, (staging) => copyDatabases(source, staging))
