import * as Command from "@effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import { AccountsMode } from "../../layers/accounts.ts"
import { SendingLayer } from "../../layers/delivery.ts"
import { ToolJobs } from "../../mcp/job-orders.ts"
import { DEFAULT_OPTIONS, ServerConfig, type ServerOptions } from "../../services/system/config.ts"
import { UsageError } from "../failures/failure.ts"
import { namingStorage, placeOf } from "../failures/storage-failure.ts"
import { databaseDirectUrl, databaseUrl, logLevel, workers } from "../parsing/options.ts"
import { checkMail, linkBase, sendingFlags } from "../parsing/sending.ts"

const NEEDS_POSTGRES =
  "mob worker needs --database-url. With a data folder there is no shared queue, and mob serve runs its own jobs."

const run = (options: ServerOptions) =>
  Console.log(`Mob is taking jobs from ${placeOf(options)}, ${options.workers} at once.`).pipe(
    Effect.zipRight(Effect.never),
    Effect.provide(
      Layer.merge(ToolJobs, SendingLayer).pipe(
        Layer.provide(AccountsMode),
        Layer.provide(Layer.succeed(ServerConfig, options))
      )
    ),
    Effect.mapError(namingStorage(options))
  )

export const workerCommand = Command.make(
  "worker",
  { databaseUrl, databaseDirectUrl, workers: workers(1), baseUrl: linkBase, ...sendingFlags, logLevel },
  Effect.fnUntraced(function* ({ logLevel, ...given }) {
    if (given.databaseUrl === undefined) return yield* new UsageError({ message: NEEDS_POSTGRES })
    yield* checkMail(given)
    const options = { ...DEFAULT_OPTIONS, dataDir: "", ...given }
    return yield* Logger.withMinimumLogLevel(run(options), logLevel)
  })
).pipe(
  Command.withDescription("Run background jobs and send reminders, from the queues that replicas share in PostgreSQL.")
)
