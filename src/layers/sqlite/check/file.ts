/** A database file as SQLite itself sees it. These calls block, so only commands make them, never the server. */
import Sqlite from "better-sqlite3"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { rmSync, statSync } from "node:fs"
import { StorageError } from "../../../domain/errors.ts"
import { createPrivateFile } from "../connection.ts"
import { typingStorageErrors } from "../failures.ts"

export type File = Sqlite.Database

const LOCK_WAIT_MILLIS = 15_000
const ALL_PAGES = 2 ** 31 - 1

/** Opens a file as it is, for the life of the scope: it is neither created nor migrated. */
const open = (path: string) =>
  Effect.acquireRelease(
    Effect.suspend(() =>
      (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > 1
        ? Effect.sync(() => new Sqlite(path, { fileMustExist: true, timeout: LOCK_WAIT_MILLIS }))
        : new StorageError({ reason: "damaged" })
    ),
    (file) => Effect.sync(() => file.close())
  )

export const withFile = <A>(path: string, use: (file: File) => A) =>
  typingStorageErrors(Effect.scoped(Effect.map(open(path), use)))

/** A copy as of one instant. It goes page by page and reads no table, so damage is copied like anything else. */
export const copyPages = (from: string, to: string) =>
  Effect.gen(function* () {
    const file = yield* open(from)
    yield* createPrivateFile(to)
    yield* Effect.promise(() => file.backup(to, { progress: () => ALL_PAGES })).pipe(
      Effect.onError(() => Effect.sync(() => rmSync(to, { force: true }))),
      Effect.uninterruptible
    )
  }).pipe(Effect.scoped, typingStorageErrors)

export const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`

/** The first column of each row. */
export const textsOf = (file: File, query: string, ...parameters: ReadonlyArray<string>) =>
  file
    .prepare(query)
    .pluck()
    .all(...parameters)
    .map(String)

/** What `read` gives, or SQLite's words if the file's content stops it. */
export const unlessDamaged = <A>(read: () => A): A | { readonly damage: string } => {
  try {
    return read()
  } catch (error) {
    const code = Predicate.hasProperty(error, "code") ? String(error.code) : ""
    if (error instanceof Error && /^SQLITE_(CORRUPT|NOTADB|ERROR|CONSTRAINT|TOOBIG|NOMEM)/.test(code))
      return { damage: error.message }
    throw error
  }
}
