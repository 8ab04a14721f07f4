/** Checks and repairs what Mob keeps in PostgreSQL. The server's own files are for `pg_amcheck`. */
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Redacted from "effect/Redacted"
import { join } from "node:path"
import { CrmDatabase, SystemDatabase } from "../../services/database.ts"
import { crmOver } from "../crm.ts"
import { type Checker, derivedFaultsIn, type Holder, rebuildDerived, treat } from "../sqlite/check/check.ts"
import { disagreement } from "../sqlite/check/findings.ts"
import { crmMigrations } from "../sqlite/migrations/crm/index.ts"
import { systemMigrations } from "../sqlite/migrations/system/index.ts"
import { Crms } from "./crms.ts"
import { fillFile, scratchFolder } from "./moving/copy.ts"
import { copyTables, readTable, tablesMadeBy } from "./moving/tables.ts"
import { postgresLayer } from "./postgres.ts"

const TEXT_INDEX = "search_index"

const unindexed = Effect.flatMap(CrmDatabase, ({ sql, all }) =>
  all(sql<{ count: number }>`
    SELECT count(*) FROM search_documents d FULL JOIN search_index i ON i.number = d.number
    WHERE i.number IS NULL OR d.number IS NULL HAVING count(*) > 0`)
).pipe(Effect.map((rows) => rows.map(({ count }) => disagreement(TEXT_INDEX, count))))

const make = Effect.fnUntraced(function* (place: string) {
  const system = yield* SystemDatabase
  const { sql, all, read } = system
  const { storageOf } = yield* Crms
  const [systemTables, crmTables] = [yield* tablesMadeBy(systemMigrations), yield* tablesMadeBy(crmMigrations)]

  const readSystem = read(Effect.forEach(systemTables, (table) => readTable(system, table, () => Effect.void)))

  /** The rebuild is tried on a copy in SQLite, so that the check writes nothing here and no replica waits for it. */
  const examine = (holder: Holder) =>
    Effect.gen(function* () {
      const crm = yield* CrmDatabase
      const copy = join(yield* scratchFolder, "crm.db")
      const copying = fillFile(copy, crmMigrations, (file) => copyTables(crm, file, crmTables))
      const inIndex = yield* crm.read(Effect.zipRight(copying, unindexed))
      return [...inIndex, ...(yield* derivedFaultsIn(copy, holder, [TEXT_INDEX]))]
    }).pipe(
      Effect.scoped,
      Effect.provide(storageOf(holder.id)),
      Effect.catchIf(
        ({ reason }) => reason === "erased",
        () => Effect.succeed([{ text: "The account's CRM is missing. Restore it from a backup." }])
      )
    )

  const checker: Checker = {
    holders: read(all(sql<Holder>`SELECT id, email, name, timezone FROM accounts ORDER BY email`)),
    system: (repairs) => treat({ path: place, examine: Effect.as(readSystem, []), rebuild: Effect.void }, repairs),
    crm: (holder, repairs) => {
      const rebuild = Effect.provide(rebuildDerived, crmOver(storageOf(holder.id), holder))
      return treat({ path: place, examine: examine(holder), rebuild }, repairs)
    }
  }
  return checker
})

/** Connected for the life of the scope. `place` is how its findings name the database. */
export const hostedChecker = (url: Redacted.Redacted, place: string) =>
  Effect.flatMap(Layer.build(Layer.provideMerge(Crms.Default, postgresLayer(url, { mustExist: true }))), (context) =>
    Effect.provide(make(place), context)
  )
