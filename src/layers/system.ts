import * as Layer from "effect/Layer"
import { SystemDatabase } from "../services/database.ts"
import { Downloads } from "../services/downloads.ts"
import { SqlJobStore } from "../services/system/jobs/job-store.ts"
import { Clients } from "../services/system/oauth/clients.ts"
import { Grants } from "../services/system/oauth/grants.ts"
import { Tokens } from "../services/system/oauth/tokens.ts"
import { Passes } from "../services/system/passes.ts"
import { RateLimits } from "../services/system/rate-limits.ts"
import { Seals } from "../services/system/seals.ts"
import { LoneProcess } from "./lone-process.ts"
import { systemMigrations } from "./sqlite/migrations/system/index.ts"
import { type Location, openDatabase } from "./sqlite/open-database.ts"

/** What every mode has, over whichever system database it is given. */
export const SystemServices = Layer.mergeAll(
  Clients.Default,
  Grants.Default,
  Passes.Default,
  Seals.Default,
  Tokens.Default,
  RateLimits.Default,
  Downloads.Default
)

/** The same over SQLite, in a file or in memory. */
export const systemLayer = (location: Location) =>
  SystemServices.pipe(
    Layer.provideMerge(LoneProcess),
    Layer.provideMerge(SqlJobStore),
    Layer.provideMerge(Layer.scoped(SystemDatabase, openDatabase(location, systemMigrations)))
  )
