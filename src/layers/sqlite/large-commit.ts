/** A commit syncs the log and copies it into the database. For a large one, other threads wait for the disk. */
import * as Effect from "effect/Effect"
import { statSync } from "node:fs"
import { open } from "node:fs/promises"
import { createRequire } from "node:module"
import { Worker } from "node:worker_threads"

/** Past `journal_size_limit`, so only the open transaction can have made the log this long. */
const LARGE_LOG_BYTES = 12 * 1024 * 1024
const DEFAULT_CHECKPOINT_PAGES = 1000

const CHECKPOINT = `
  const { driver, path } = require("node:worker_threads").workerData
  const database = new (require(driver))(path, { fileMustExist: true, timeout: 0 })
  database.pragma("synchronous = FULL")
  database.pragma("wal_checkpoint(TRUNCATE)")
  database.close()`

/** Closing a file drops the process's locks on it, but SQLite holds none on the log. */
const syncLog = (log: string) =>
  Effect.acquireUseRelease(
    Effect.tryPromise(() => open(log, "r+")),
    (file) => Effect.tryPromise(() => file.datasync()),
    (file) => Effect.ignore(Effect.tryPromise(() => file.close()))
  )

const checkpointInThread = (path: string) =>
  Effect.async<void, Error>((resume) => {
    const driver = createRequire(import.meta.url).resolve("better-sqlite3")
    new Worker(CHECKPOINT, { eval: true, execArgv: [], workerData: { driver, path } })
      .on("error", (error) => resume(Effect.fail(error)))
      .on("exit", () => resume(Effect.void))
  })

/** Commits the open write. Where another thread fails at its part, SQLite does that part by itself. */
export const commitWrite = (path: string, execute: (statement: string) => Effect.Effect<unknown>) =>
  Effect.suspend(() => {
    const log = `${path}-wal`
    if ((statSync(log, { throwIfNoEntry: false })?.size ?? 0) < LARGE_LOG_BYTES) return execute("COMMIT")
    const checkpointAt = (pages: number) => execute(`PRAGMA wal_autocheckpoint = ${pages}`)
    return Effect.all([Effect.ignore(syncLog(log)), checkpointAt(0), execute("COMMIT")]).pipe(
      Effect.zipRight(Effect.exit(checkpointInThread(path))),
      Effect.ensuring(checkpointAt(DEFAULT_CHECKPOINT_PAGES))
    )
  })
