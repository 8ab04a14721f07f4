import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Redacted from "effect/Redacted"
import pg from "pg"
import { StorageError } from "../../domain/errors.ts"
import { SystemDatabase } from "../../services/database.ts"
import { makeDatabase } from "./database.ts"
import { migrate } from "./migrate.ts"
import { migrations } from "./migrations/index.ts"
import { makePool, type Pool } from "./pool.ts"

const SYSTEM_CONNECTIONS = 5
const CRM_CONNECTIONS = 10
/** Any number would do. This one is "mob" in ASCII. */
const SYSTEM_LOCK = 0x6d6f62

/** The server. The system has a pool of its own, because work in a CRM's transaction uses it. */
export class Postgres extends Context.Tag("Postgres")<
  Postgres,
  {
    /** For what must keep one connection to itself, which a pooler does not allow. */
    readonly directUrl: Redacted.Redacted
    readonly crmPool: Pool
  }
>() {}

/** The driver decodes a URL, and reads the certificates that it names, as it makes a client. */
const checkUrl = (url: Redacted.Redacted) =>
  Effect.try({ try: () => new pg.Client(Redacted.value(url)), catch: () => new StorageError({ reason: "misspelt" }) })

/** Connects for the life of the layer, and brings the database to the latest version. */
export const postgresLayer = (url: Redacted.Redacted, { mustExist = false, directUrl = url } = {}) =>
  Layer.scopedContext(
    Effect.gen(function* () {
      yield* Effect.forEach([url, directUrl], checkUrl)
      const systemPool = yield* makePool(url, SYSTEM_CONNECTIONS)
      const crmPool = yield* makePool(url, CRM_CONNECTIONS)
      const system = makeDatabase(systemPool, {
        lock: `SELECT pg_advisory_xact_lock(${SYSTEM_LOCK})`,
        revision: "SELECT pg_current_snapshot()::text AS revision",
        concurrentReads: true
      })
      yield* migrate(system, migrations, mustExist)
      return Context.add(Context.make(Postgres, { directUrl, crmPool }), SystemDatabase, system)
    })
  )
