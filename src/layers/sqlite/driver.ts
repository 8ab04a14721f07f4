import Sqlite from "better-sqlite3"
import * as Effect from "effect/Effect"

const MOST_PREPARED = 400

/** SQLite plans a statement anew each time a bare parameter for its LIMIT is bound, which costs more than running it. */
const withStablePlan = (text: string) => text.replaceAll("LIMIT ?", "LIMIT +?")

/** As in @effect/sql, it is the statement that declares its row type. */
type Prepared = Sqlite.Statement<Array<unknown>, never>

const rowsOf = (statement: Prepared, parameters: ReadonlyArray<unknown>): ReadonlyArray<never> =>
  statement.reader ? statement.all(...parameters) : (statement.run(...parameters), [])

/** A connection that is closed with the scope. Its calls are synchronous, and throw what SQLite refuses. */
export const openDriver = Effect.fnUntraced(function* (filename: string) {
  const connection = yield* Effect.acquireRelease(
    Effect.sync(() => new Sqlite(filename)),
    (opened) => Effect.sync(() => opened.close())
  )
  const prepared = new Map<string, Prepared>()

  const prepare = (text: string) => {
    const [oldest] = prepared.keys()
    if (oldest !== undefined && prepared.size >= MOST_PREPARED) prepared.delete(oldest)
    const statement: Prepared = connection.prepare(withStablePlan(text))
    prepared.set(text, statement)
    return statement
  }

  return {
    execute: (text: string, parameters: ReadonlyArray<unknown> = []) =>
      rowsOf(prepared.get(text) ?? prepare(text), parameters),
    executeOnce: (text: string) => rowsOf(connection.prepare(text), [])
  }
})
