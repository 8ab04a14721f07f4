import * as Effect from "effect/Effect"
import { StorageError } from "../../domain/errors.ts"
import type { Database } from "../../services/database.ts"
import { codeOf } from "./failures.ts"
import { DROP_VIEWS, MAKE_VIEWS } from "./views.ts"

const OLDEST_SERVER = 150_000
const NAME_IS_TAKEN = /^42P0[67]$/

const versionOf = Effect.fnUntraced(function* ({ sql, first }: Database) {
  const server = yield* first(sql<{ is_suitable: number; has_version: number }>`SELECT
    current_setting('server_version_num')::int >= ${OLDEST_SERVER} AND current_setting('server_encoding') = 'UTF8' AS is_suitable,
    EXISTS (SELECT 1 FROM pg_tables WHERE schemaname = 'public' AND tablename = 'mob_version') AS has_version`)
  if (!server?.is_suitable) return yield* new StorageError({ reason: "unsuitable" })
  if (!server.has_version) return 0
  return (yield* first(sql<{ version: number }>`SELECT version FROM mob_version`))?.version ?? 0
})

/** The nth migration takes the database to version n. All that are due are one transaction, which one replica makes. */
export const migrate = (database: Database, migrations: ReadonlyArray<string>, mustExist = false) => {
  const due = Effect.flatMap(versionOf(database), (version) => {
    if (version > migrations.length) return new StorageError({ reason: "newer" })
    return version === 0 && mustExist
      ? new StorageError({ reason: "vacant" })
      : Effect.succeed(migrations.slice(version))
  })
  const apply = (scripts: ReadonlyArray<string>) =>
    database
      .script(
        [
          "SET LOCAL search_path = public;",
          // In a database that is not yet Mob's, a schema of that name is another program's.
          scripts.length < migrations.length ? DROP_VIEWS : "",
          ...scripts,
          MAKE_VIEWS,
          `UPDATE mob_version SET version = ${migrations.length};`
        ].join("\n")
      )
      .pipe(
        Effect.catchAllDefect((defect) =>
          NAME_IS_TAKEN.test(codeOf(defect) ?? "") ? new StorageError({ reason: "unsuitable" }) : Effect.die(defect)
        )
      )
  // Asked again under the lock, in case another replica has just done this.
  const upgrade = database.write(Effect.flatMap(due, (scripts) => (scripts.length > 0 ? apply(scripts) : Effect.void)))
  return Effect.flatMap(database.read(due), (scripts) => (scripts.length > 0 ? upgrade : Effect.void))
}
