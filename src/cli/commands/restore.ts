import * as Args from "@effect/cli/Args"
import * as Command from "@effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { counted } from "../../domain/text.ts"
import { onDemand } from "../../services/on-demand.ts"
import { CommandFailed, UsageError } from "../failures/failure.ts"
import { hasData, namingStorage, placeOf } from "../failures/storage-failure.ts"
import { absolutePath, databaseUrl } from "../parsing/options.ts"

const NEEDS_POSTGRES = "mob restore needs --database-url. To use a backup without PostgreSQL, give it as --data-dir."

const folder = Args.text({ name: "dir" }).pipe(Args.withDescription("A data folder or a backup. It is left as it is."))

const hosting = onDemand(() => import("../../layers/postgres/moving/move-in.ts"))

export const restoreCommand = Command.make(
  "restore",
  { folder, databaseUrl },
  Effect.fnUntraced(function* ({ folder, databaseUrl }) {
    if (databaseUrl === undefined) return yield* new UsageError({ message: NEEDS_POSTGRES })
    if (folder === "") return yield* new UsageError({ message: "mob restore needs DIR, and it was empty." })
    const dataDir = absolutePath(folder)
    if (!hasData({ dataDir })) return yield* new CommandFailed({ message: `Mob finds no data in ${dataDir}.` })
    const where = { dataDir, databaseUrl }
    const count = yield* Effect.mapError((yield* hosting).moveIn(dataDir, databaseUrl), namingStorage(where))
    yield* Console.log(`Restored ${counted(count, "account")} to ${placeOf(where)}.`)
  })
).pipe(Command.withDescription("Copy a data folder, whole, into a PostgreSQL database that has no accounts."))
