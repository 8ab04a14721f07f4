import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import pg from "pg"
import { StorageError } from "../../domain/errors.ts"
import { CrmDatabase, SystemDatabase } from "../../services/database.ts"
import { makeDatabase } from "./database.ts"
import { Postgres } from "./postgres.ts"
import { postgresTextIndex } from "./text-index.ts"
import { settingsFor } from "./views.ts"

/** The CRMs in the database, by their accounts' ids. */
export class Crms extends Effect.Service<Crms>()("Crms", {
  effect: Effect.gen(function* () {
    const { crmPool } = yield* Postgres
    const { sql, all, lookUp, read } = yield* SystemDatabase

    const numberOf = (accountId: string) =>
      Effect.flatMap(lookUp(sql<{ number: number }>`SELECT number FROM crms WHERE account_id = ${accountId}`), (row) =>
        row ? Effect.succeed(row.number) : new StorageError({ reason: "erased" })
      )

    const databaseOf = (accountId: string, crm: number) =>
      makeDatabase(crmPool, {
        // An open CRM remembers its number, which is another account's if the database has been restored meanwhile.
        settings: `${settingsFor(crm)} SELECT confirm_owner(${crm}, ${pg.escapeLiteral(accountId)});`,
        lock: `UPDATE crms SET revision = pg_current_xact_id() WHERE number = ${crm}`,
        revision: `SELECT revision::text || (revision = pg_current_xact_id_if_assigned() IS TRUE) AS revision
          FROM crms WHERE number = current_setting('mob.crm')::int`,
        // The journal belongs to the CRM and not to a transaction.
        concurrentReads: false
      })

    const eraseRows = Effect.fnUntraced(function* (accountId: string) {
      const crm = yield* numberOf(accountId)
      const { write, script } = databaseOf(accountId, crm)
      // A table refers only to those made before it.
      const tables = yield* read(
        all(sql<{ name: string }>`SELECT relname AS name FROM pg_class
          WHERE relnamespace = 'mob_shared'::regnamespace AND relkind = 'r' ORDER BY oid DESC`)
      )
      const deletions = tables.map(({ name }) => `DELETE FROM ${name};`).join("\n")
      yield* write(script(`SET CONSTRAINTS ALL DEFERRED; ${deletions} DELETE FROM crms WHERE number = ${crm};`))
    })

    /** All of a CRM, in one transaction. */
    const erase = (accountId: string) =>
      Effect.catchIf(
        eraseRows(accountId),
        ({ reason }) => reason === "erased" || reason === "replaced",
        () => Effect.void
      )

    const orphans = sql<{ account_id: string }>`SELECT account_id FROM crms
      WHERE created_at < now() - interval '1 hour' AND NOT EXISTS (SELECT 1 FROM accounts WHERE id = account_id)`

    return {
      /** A CRM with no rows yet. */
      add: (accountId: string) => Effect.asVoid(lookUp(sql`INSERT INTO crms (account_id) VALUES (${accountId})`)),

      storageOf: (accountId: string) =>
        Layer.unwrapEffect(
          Effect.map(numberOf(accountId), (crm) =>
            Layer.provideMerge(postgresTextIndex(crm), Layer.succeed(CrmDatabase, databaseOf(accountId, crm)))
          )
        ),

      erase,

      /** Those that a process left behind by stopping while it made or deleted their accounts. */
      eraseOrphans: Effect.flatMap(
        read(all(orphans)),
        Effect.forEach(({ account_id }) => erase(account_id), { discard: true })
      )
    }
  })
}) {}
