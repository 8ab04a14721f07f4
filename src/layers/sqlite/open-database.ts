import * as Effect from "effect/Effect"
import { existsSync, readdirSync, renameSync, rmSync, statSync } from "node:fs"
import { basename, dirname, join } from "node:path"
import { StorageError } from "../../domain/errors.ts"
import type { Database } from "../../services/database.ts"
import { isAlive } from "../../services/processes.ts"
import { connect, createPrivateFile, type SqliteDatabase } from "./connection.ts"
import { typingStorageErrors, waitingForLock } from "./failures.ts"

/** The nth in a list takes a database to version n. One that has been released is never edited. */
export type Migration = (database: Database) => Effect.Effect<void>

export type Location =
  | {
      readonly path: string
      /** Set where a missing or empty file means lost data, which a new database would hide. */
      readonly mustExist?: boolean
    }
  | { readonly path?: undefined; readonly mostBytes?: number }

const MEMORY_PAGE_BYTES = 1024

// FULL, because NORMAL can lose the last commits in a power cut. secure_delete leaves no erased text in the file.
const FILE_PRAGMAS = `
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = FULL;
  PRAGMA secure_delete = ON;
  PRAGMA journal_size_limit = 8388608;`

const memoryPragmas = (mostBytes = 2 ** 32) => `
  PRAGMA page_size = ${MEMORY_PAGE_BYTES};
  PRAGMA max_page_count = ${Math.floor(mostBytes / MEMORY_PAGE_BYTES)};`

const versionOf = ({ sql, first }: Database) =>
  Effect.map(first(sql<{ user_version: number }>`PRAGMA user_version`), (row) => row?.user_version ?? 0)

const prepareFile = (path: string, mustExist = false) =>
  Effect.suspend(() => {
    const size = statSync(path, { throwIfNoEntry: false })?.size
    // SQLite would take a file of one byte for an empty one, and write over it.
    if (size === 1 || (mustExist && !size)) return Effect.fail(new StorageError({ reason: "damaged" }))
    // Another process may create it in the same moment.
    return size === undefined
      ? Effect.catchAllDefect(createPrivateFile(path), (defect) =>
          existsSync(path) ? Effect.void : Effect.die(defect)
        )
      : Effect.void
  })

/** The copy gets its name only when it is whole, so a crash never leaves a half that looks like a backup. */
const keepCopy = Effect.fnUntraced(function* (database: SqliteDatabase, path: string) {
  const partial = `${path}.${process.pid}.partial`
  const discard = Effect.sync(() => rmSync(partial, { force: true }))
  yield* discard
  yield* Effect.onError(database.copyTo(partial), () => discard)
  renameSync(partial, path)
})

/** What an upgrade or a check left behind when its process was killed. */
const isAbandoned = (name: string) => {
  const [, checker, upgrader] = /\.check-(\d+)|\.(\d+)\.partial/.exec(name) ?? []
  const processId = checker ?? upgrader
  return processId !== undefined && !isAlive(Number(processId))
}

/** The copies that were kept before upgrades and repairs hold whatever has been erased since. */
const eraseCopies = (path: string) =>
  Effect.try(() => {
    const copies = readdirSync(dirname(path)).filter(
      (name) => name.startsWith(`${basename(path)}.`) && (name.endsWith(".bak") || isAbandoned(name))
    )
    for (const name of copies) rmSync(join(dirname(path), name), { force: true })
  }).pipe(Effect.catchAll(() => Effect.logWarning("a copy from before an upgrade or a repair could not be erased")))

const migrate = (database: Database, migrations: ReadonlyArray<Migration>) =>
  database.write(
    Effect.gen(function* () {
      // Asked again under the lock, in case another process has just done this.
      const pending = migrations.slice(yield* versionOf(database))
      for (const migration of pending) yield* migration(database)
      if (pending.length > 0) yield* database.script(`PRAGMA user_version = ${migrations.length};`)
    })
  )

/** Opens a database in a file or in memory for the life of the scope, and brings it to the latest version. */
export const openDatabase = (location: Location, migrations: ReadonlyArray<Migration>) =>
  Effect.gen(function* () {
    const { path } = location
    if (path !== undefined) yield* prepareFile(path, location.mustExist)
    const hasLog = path !== undefined && Boolean(statSync(`${path}-wal`, { throwIfNoEntry: false })?.size)
    const database = yield* path === undefined ? connect(":memory:") : connect(path, eraseCopies(path))
    const patiently = <A>(effect: Effect.Effect<A>) => waitingForLock(typingStorageErrors(effect))

    yield* database.script("PRAGMA busy_timeout = 0;")
    const version = yield* patiently(
      Effect.zipRight(database.script("SELECT count(*) FROM sqlite_schema;"), versionOf(database))
    )
    if (version > migrations.length) return yield* new StorageError({ reason: "newer" })

    const pragmas = path === undefined ? memoryPragmas(location.mostBytes) : FILE_PRAGMAS
    yield* patiently(database.script(`${pragmas}\nPRAGMA foreign_keys = ON;\nPRAGMA temp_store = MEMORY;`))
    // Its last process may have been killed between an erasure and the emptying of the log.
    if (hasLog) yield* database.emptyLog
    if (version < migrations.length) {
      if (path !== undefined && version > 0) yield* keepCopy(database, `${path}.v${version}.bak`)
      yield* migrate(database, migrations)
    }
    return database
  }).pipe(typingStorageErrors)
