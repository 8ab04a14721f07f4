/** What moves between a data folder and PostgreSQL, the same in both directions. */
import * as Effect from "effect/Effect"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import type { Database } from "../../../services/database.ts"
import { isDerived } from "../../sqlite/check/tables.ts"
import { typingStorageErrors } from "../../sqlite/failures.ts"
import { crmMigrations } from "../../sqlite/migrations/crm/index.ts"
import { systemMigrations } from "../../sqlite/migrations/system/index.ts"
import { type Migration, openDatabase } from "../../sqlite/open-database.ts"
import { copyTables, tablesMadeBy } from "./tables.ts"

export type Copy = (from: Database, to: Database) => Effect.Effect<void>

export const makeCopiers = Effect.gen(function* () {
  const systemTables = yield* tablesMadeBy(systemMigrations)
  const recordTables = (yield* tablesMadeBy(crmMigrations)).filter(({ name }) => !isDerived(name))

  /** Nobody is running the copy's jobs. */
  const copySystem: Copy = (from, to) =>
    Effect.zipRight(
      copyTables(from, to, systemTables),
      to.script("UPDATE jobs SET status = 'interrupted' WHERE status = 'working';")
    )

  /** Whoever opens the copy first fills its derived tables. */
  const copyCrm: Copy = (from, to) =>
    Effect.zipRight(copyTables(from, to, recordTables), to.script("UPDATE upkeep SET derived_version = 0;"))

  return { copySystem, copyCrm }
})

/** Makes a SQLite file, and fills it from a database that has kept its foreign keys itself. */
export const fillFile = (
  path: string,
  migrations: ReadonlyArray<Migration>,
  fill: (file: Database) => Effect.Effect<void>
) =>
  Effect.scoped(
    Effect.flatMap(openDatabase({ path }, migrations), (file) =>
      Effect.zipRight(file.script("PRAGMA foreign_keys = OFF;"), file.write(fill(file)))
    )
  )

/** Private, and gone with the scope. */
export const scratchFolder = Effect.acquireRelease(
  typingStorageErrors(Effect.sync(() => mkdtempSync(join(tmpdir(), "mob-")))),
  (folder) => Effect.sync(() => rmSync(folder, { recursive: true, force: true }))
)
