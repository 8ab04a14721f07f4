import * as Effect from "effect/Effect"
import type * as Redacted from "effect/Redacted"
import { SystemDatabase } from "../../../services/database.ts"
import { type BackedUp, writeDataFolder } from "../../sqlite/backup-folder.ts"
import { accountFile, systemFile } from "../../sqlite/data-folder.ts"
import { crmMigrations } from "../../sqlite/migrations/crm/index.ts"
import { systemMigrations } from "../../sqlite/migrations/system/index.ts"
import { postgresLayer } from "../postgres.ts"
import { settingsFor } from "../views.ts"
import { fillFile, makeCopiers } from "./copy.ts"

const copyInto = Effect.fnUntraced(function* (folder: string) {
  const database = yield* SystemDatabase
  const { sql, all, script } = database
  const { copySystem, copyCrm } = yield* makeCopiers
  const accounts = yield* all(sql<{ id: string; email: string; number: number | null }>`
    SELECT id, email, number FROM accounts LEFT JOIN crms ON account_id = id`)
  yield* fillFile(systemFile(folder), systemMigrations, (file) => copySystem(database, file))

  const gaps: Array<string> = []
  for (const { id, email, number } of accounts) {
    if (number === null) gaps.push(`${email} is not in this backup. The database has no CRM for this account.`)
    else {
      yield* script(settingsFor(number))
      yield* fillFile(accountFile(folder, id), crmMigrations, (file) => copyCrm(database, file))
    }
  }
  const result: BackedUp = { copied: accounts.length - gaps.length, gaps, mended: [] }
  return result
})

/** Writes the whole database, as of one instant, as a data folder. No replica waits for it. */
export const moveOut = (url: Redacted.Redacted, target: string) =>
  Effect.flatMap(SystemDatabase, ({ read }) => writeDataFolder(target, (folder) => read(copyInto(folder)))).pipe(
    Effect.provide(postgresLayer(url, { mustExist: true }))
  )
