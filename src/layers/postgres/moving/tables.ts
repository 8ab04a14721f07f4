/** Copies rows from either engine to the other. The tables are read from SQLite's schema, so a new one is never left behind. */
import * as Effect from "effect/Effect"
import { bytesOfColumns, CHUNK_ROWS, chunksOf } from "../../../services/chunks.ts"
import type { Database } from "../../../services/database.ts"
import { type Migration, openDatabase } from "../../sqlite/open-database.ts"

interface Table {
  readonly name: string
  readonly columns: ReadonlyArray<Column>
}

interface Column {
  readonly name: string
  readonly type: string
  /** Its place in the primary key, or 0. */
  readonly pk: number
}

type Row = Record<string, unknown>

/** Without the text index, of which each engine has its own kind. */
export const tablesMadeBy = Effect.fnUntraced(function* (migrations: ReadonlyArray<Migration>) {
  const { sql, all } = yield* openDatabase({}, migrations)
  const tables = yield* all(sql<{ name: string }>`
    SELECT name FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite_%' ORDER BY name`)
  return yield* Effect.forEach(tables, ({ name }) =>
    Effect.map(
      all(sql<Column>`SELECT name, type, pk FROM pragma_table_info(${name}) ORDER BY pk`),
      (columns): Table => ({ name, columns })
    )
  )
}, Effect.scoped)

const quoted = ({ name }: Column) => `"${name}"`

/** Gives `take` every row, a statement's worth at a time. Sizes are asked for first, since a row may hold a photo. */
export const readTable = Effect.fnUntraced(function* (
  { sql, all }: Database,
  { name, columns }: Table,
  take: (rows: ReadonlyArray<Row>) => Effect.Effect<void>
) {
  const key = columns.filter(({ pk }) => pk > 0)
  const [keyList, everything] = [sql.literal(key.map(quoted).join()), sql.literal(columns.map(quoted).join())]
  if (key.length === 0) {
    for (const chunk of chunksOf(yield* all(sql<Row>`SELECT ${everything} FROM ${sql(name)}`))) yield* take(chunk)
    return
  }

  const sized = columns.filter(({ type }) => type === "TEXT" || type === "BLOB")
  const bytes = sql.literal(bytesOfColumns(sized.map(quoted)) || "0")
  let last: Row | undefined
  const next = (count: number) => {
    const values = key.map((column) => sql`${last?.[column.name]}`)
    const isLater = last ? sql`(${keyList}) > (${sql.csv(values)})` : sql`TRUE`
    return sql`FROM ${sql(name)} WHERE ${isLater} ORDER BY ${keyList} LIMIT ${count}`
  }
  for (let isDone = false; !isDone;) {
    const sizes = yield* all(sql<{ bytes: number }>`SELECT ${bytes} AS bytes ${next(CHUNK_ROWS)}`)
    for (const { length } of chunksOf(sizes, (size) => size.bytes)) {
      const rows = yield* all(sql<Row>`SELECT ${everything} ${next(length)}`)
      yield* take(rows)
      last = rows.at(-1)
    }
    isDone = sizes.length < CHUNK_ROWS
  }
})

/** Replaces what the tables hold. Call it in a transaction of each database, with the target's foreign keys put off. */
export const copyTables = Effect.fnUntraced(function* (from: Database, to: Database, tables: ReadonlyArray<Table>) {
  const { sql, run } = to
  // All are emptied first, or a deletion would cascade to rows that were just copied.
  yield* to.script(tables.map(({ name }) => `DELETE FROM "${name}";`).join("\n"))
  for (const table of tables)
    yield* readTable(from, table, (rows) => run(sql`INSERT INTO ${sql(table.name)} ${sql.insert(rows)}`))
})
