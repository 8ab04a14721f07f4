import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Redacted from "effect/Redacted"
import * as Schedule from "effect/Schedule"
import { CrmDatabase } from "../services/database.ts"
import { CrmFiles } from "../services/system/accounts/accounts.ts"
import { accountSessions } from "../services/system/sessions/account-sessions.ts"
import { SqlJobStore } from "../services/system/jobs/job-store.ts"
import { AccountServices } from "./account-services.ts"
import { crmOver } from "./crm.ts"
import { Crms } from "./postgres/crms.ts"
import { postgresLayer } from "./postgres/postgres.ts"
import { Replicas } from "./postgres/replicas/replicas.ts"
import { builtInTypes } from "./sqlite/migrations/crm/002-built-in-types.ts"
import { SystemServices } from "./system.ts"

const begin = Effect.flatMap(CrmDatabase, (database) => database.write(builtInTypes(database)))

export const HostedCrmFiles = Layer.effect(
  CrmFiles,
  Effect.map(Crms, ({ add, storageOf, erase }) => ({
    create: Effect.fnUntraced(function* (account) {
      yield* add(account.id)
      yield* Effect.provide(begin, storageOf(account.id))
      yield* Effect.scoped(Layer.build(crmOver(storageOf(account.id), account)))
    }),
    erase
  }))
)

const HostedSessions = Layer.unwrapScoped(
  Effect.gen(function* () {
    const { storageOf, eraseOrphans } = yield* Crms
    yield* Effect.forkScoped(
      Effect.interruptible(Effect.repeat(Effect.ignore(eraseOrphans), Schedule.spaced("1 hour")))
    )
    return accountSessions((account) => crmOver(storageOf(account.id), account))
  })
)

/** Accounts in a PostgreSQL database, which any number of processes may share. Nothing is kept in the data folder. */
export const hostedMode = (url: Redacted.Redacted, directUrl = url) =>
  HostedSessions.pipe(
    Layer.provideMerge(AccountServices),
    Layer.provide(HostedCrmFiles),
    Layer.provideMerge(SystemServices),
    Layer.provideMerge(Replicas),
    Layer.provideMerge(SqlJobStore),
    Layer.provide(Crms.Default),
    Layer.provideMerge(postgresLayer(url, { directUrl }))
  )
