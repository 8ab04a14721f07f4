import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Redacted from "effect/Redacted"
import { tmpdir } from "node:os"
import type { Account } from "../../../domain/access/account.ts"
import { Conflict, type StorageError } from "../../../domain/errors.ts"
import { CrmDatabase, SystemDatabase } from "../../../services/database.ts"
import { crmLayer, crmOver } from "../../crm.ts"
import { backUp } from "../../sqlite/backup.ts"
import { accountFile, systemFile } from "../../sqlite/data-folder.ts"
import { systemMigrations } from "../../sqlite/migrations/system/index.ts"
import { openDatabase } from "../../sqlite/open-database.ts"
import { Crms } from "../crms.ts"
import { codeOf } from "../failures.ts"
import { postgresLayer } from "../postgres.ts"
import { settingsFor } from "../views.ts"
import { type Copy, makeCopiers, scratchFolder } from "./copy.ts"

const BROKEN_CONSTRAINT = /^23/

const refusal = (...lines: Array<string>) => new Conflict({ message: ["Nothing was restored.", ...lines].join("\n") })

const refuseIfUsed = Effect.flatMap(SystemDatabase, ({ sql, lookUp }) =>
  Effect.filterOrFail(
    lookUp(sql`SELECT 1 FROM accounts LIMIT 1`),
    (row) => row === undefined,
    () => refusal("The database already has accounts. Name an empty one: a restore overwrites nothing.")
  )
)

/** A copy, so that a server may be using the folder, and bringing it up to date leaves the original as it was. */
const snapshotOf = (source: string) =>
  Effect.gen(function* () {
    const folder = yield* scratchFolder
    const { gaps } = yield* backUp(source, folder)
    return gaps.length > 0
      ? yield* refusal(...gaps, "Put back the file, or delete the account, and try again.")
      : folder
  }).pipe(
    Effect.catchTag("StorageError", () =>
      refusal(`The temporary folder ${tmpdir()} cannot take a copy of ${source}. Name another in TMPDIR.`)
    )
  )

const naming = (path: string) => (error: StorageError) => refusal(`${path}: ${error.message}`)

const addCrm = Effect.fnUntraced(function* (source: string, folder: string, account: Account, copyCrm: Copy) {
  const database = yield* SystemDatabase
  const { sql, all, run, script } = database
  const original = accountFile(source, account.id)
  // What an unfinished deletion has left of the same account is set aside, to be swept up.
  yield* run(sql`UPDATE crms SET account_id = 'left ' || number WHERE account_id = ${account.id}`)
  for (const { number } of yield* all(
    sql<{ number: number }>`INSERT INTO crms (account_id) VALUES (${account.id}) RETURNING number`
  ))
    yield* script(`${settingsFor(number)} SET CONSTRAINTS ALL DEFERRED;`)

  yield* Effect.flatMap(CrmDatabase, (file) => copyCrm(file, database)).pipe(
    Effect.provide(crmLayer({ path: accountFile(folder, account.id), mustExist: true }, account)),
    Effect.mapError(naming(original)),
    Effect.zipRight(script("SET CONSTRAINTS ALL IMMEDIATE;")),
    Effect.catchAllDefect((defect) =>
      BROKEN_CONSTRAINT.test(codeOf(defect) ?? "")
        ? refusal(`${original} has rows that contradict each other. Run mob check on its folder.`)
        : Effect.die(defect)
    )
  )
})

const addAll = Effect.fnUntraced(function* (source: string, folder: string) {
  const database = yield* SystemDatabase
  const { copySystem, copyCrm } = yield* makeCopiers
  const opening = openDatabase({ path: systemFile(folder), mustExist: true }, systemMigrations)
  const file = yield* Effect.mapError(opening, naming(systemFile(source)))
  const accounts = yield* file.all(file.sql<Account>`SELECT id, name, email, timezone, created_at FROM accounts`)

  // Bringing an old file up to date may take minutes, in which PostgreSQL hears nothing.
  yield* database.script("SET LOCAL idle_in_transaction_session_timeout = 0; SET CONSTRAINTS ALL DEFERRED;")
  yield* copySystem(file, database)
  for (const account of accounts) yield* addCrm(source, folder, account, copyCrm)
  return accounts
}, Effect.scoped)

/** Only spares each account's first call the wait, and so may fail. */
const prepareForUse = Effect.fnUntraced(function* (accounts: ReadonlyArray<Account>) {
  const { storageOf } = yield* Crms
  const { script, write } = yield* SystemDatabase
  for (const account of accounts) yield* Effect.scoped(Layer.build(crmOver(storageOf(account.id), account)))
  yield* write(script("ANALYZE (SKIP_LOCKED);"))
}, Effect.ignore)

/** Copies a data folder into a database that has no accounts, in one transaction. Gives the number of accounts. */
export const moveIn = (source: string, url: Redacted.Redacted) =>
  Effect.gen(function* () {
    const { write } = yield* SystemDatabase
    yield* refuseIfUsed
    const accounts = yield* Effect.scoped(
      Effect.flatMap(snapshotOf(source), (folder) => write(Effect.zipRight(refuseIfUsed, addAll(source, folder))))
    )
    yield* prepareForUse(accounts)
    return accounts.length
  }).pipe(Effect.provide(Layer.provideMerge(Crms.Default, postgresLayer(url))))
