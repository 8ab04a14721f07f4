import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { inject } from "vitest"
import { crmMigrations } from "../../src/layers/sqlite/migrations/crm/index.ts"
import { systemMigrations } from "../../src/layers/sqlite/migrations/system/index.ts"
import { openDatabase } from "../../src/layers/sqlite/open-database.ts"
import { CrmDatabase } from "../../src/services/database.ts"
import { withCrm } from "../fixtures/crm.ts"
import { query } from "../fixtures/postgres/cluster.js"

const TYPES = { TEXT: "text C", INTEGER: "bigint", REAL: "double precision", BLOB: "bytea" }

const described = ({ table, name, type, required }) => `${table}.${name} ${type}${required ? " NOT NULL" : ""}`

const sqliteColumns = (migrations) =>
  Effect.flatMap(openDatabase({}, migrations), ({ sql, all }) =>
    all(sql`SELECT t.name AS "table", c.name, c.type, c."notnull" OR c.pk AS required
      FROM pragma_table_list t, pragma_table_info(t.name) c WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite_%'`)
  ).pipe(
    Effect.map((columns) => columns.map((column) => described({ ...column, type: TYPES[column.type] })).sort()),
    Effect.scoped
  )

const select = (text) => Effect.promise(() => query(inject("sharedUrl"), text))

const postgresColumns = (schema) =>
  select(`SELECT table_name AS table, column_name AS name, concat_ws(' ', data_type, collation_name) AS type, is_nullable = 'NO' AS required
    FROM information_schema.columns WHERE table_schema = '${schema}' AND column_name <> 'crm' AND table_name <> 'search_index'`).pipe(
    Effect.map((columns) => columns.map(described).sort())
  )

it.effect(
  "gives a CRM the same columns on both engines",
  withCrm(function* () {
    expect(yield* postgresColumns("mob_shared")).toEqual(yield* sqliteColumns(crmMigrations))
  })
)

it.effect(
  "gives the system every column that it has on SQLite, and no other that a backup would have to hold",
  withCrm(function* () {
    const hosted = yield* postgresColumns("public")
    const isHostingOnly = /^(mob_version|crms|rate_windows|shelf|shelf_pieces|job_orders)\./
    expect(hosted.filter((column) => !isHostingOnly.test(column))).toEqual(yield* sqliteColumns(systemMigrations))
  })
)

it.effect("starts a CRM with the same types on both engines", () => {
  const types = function* () {
    const { sql, all } = yield* CrmDatabase
    return yield* Effect.forEach(["activity_types", "relationship_types"], (table) =>
      all(sql`SELECT * FROM ${sql(table)} ORDER BY id`)
    )
  }
  return Effect.zipWith(withCrm(types)(), withCrm(types, { location: {} })(), (hosted, local) =>
    expect(hosted).toEqual(local)
  )
})

it.effect(
  "puts the CRM first in every key and index, and lets every reference wait for the end of a move",
  withCrm(function* () {
    expect(
      yield* select(`SELECT indexdef FROM pg_indexes WHERE schemaname = 'mob_shared' AND indexdef !~ 'btree \\(crm|gin'
        UNION ALL SELECT conname FROM pg_constraint WHERE contype = 'f' AND NOT condeferrable AND conrelid::regclass::text !~ 'mob_queue'`)
    ).toEqual([])
  })
)

it.effect(
  "shows nothing through a view until a CRM is named, even to a superuser",
  withCrm(function* () {
    yield* Effect.promise(() =>
      expect(query(inject("sharedUrl"), "SELECT * FROM mob_crm.settings")).rejects.toThrow("mob.crm")
    )
  })
)
