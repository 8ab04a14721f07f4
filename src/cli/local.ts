import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import * as LogLevel from "effect/LogLevel"
import { zoneNamed } from "../domain/zones.ts"
import { accountFile } from "../layers/data-folder.ts"
import { PersistentMode } from "../layers/persistent.ts"
import { Accounts } from "../services/system/accounts.ts"
import { DEFAULT_OPTIONS, ServerConfig, type ServerOptions } from "../services/system/config.ts"
import { Sessions } from "../services/system/sessions.ts"
import { Caller } from "../tools/framework/caller.ts"
import { CommandFailed } from "./failure.ts"
import { namingDataFolder, namingFile } from "./storage-failure.ts"

const LOCAL_EMAIL = "me@localhost"

export type LocalOptions = Pick<ServerOptions, "dataDir"> & Partial<ServerOptions>

/** A data folder's services without a server. One may be running on the same folder. */
export const dataFolderLayer = (options: LocalOptions) =>
  PersistentMode.pipe(
    Layer.mapError(namingDataFolder(options.dataDir)),
    Layer.provideMerge(Layer.succeed(ServerConfig, { ...DEFAULT_OPTIONS, rateLimit: 0, ...options })),
    Layer.provideMerge(Logger.minimumLogLevel(LogLevel.Warning))
  )

export const machineZone = () => zoneNamed(Intl.DateTimeFormat().resolvedOptions().timeZone || "UTC")

/** The account with this email address. With none given: the only account, or a new local one. */
export const chooseAccount = Effect.fnUntraced(function* (email: string | undefined) {
  const accounts = yield* Accounts
  if (email === undefined && (yield* accounts.list).length === 0) {
    // Another process may have made it first, which is as good.
    yield* Effect.catchTag(
      accounts.create({ name: "Me", email: LOCAL_EMAIL, timezone: machineZone() }),
      "Conflict",
      () => Effect.void
    )
  }
  const all = yield* accounts.list
  const chosen = email === undefined ? (all.length === 1 ? all[0] : undefined) : yield* accounts.findByEmail(email)
  if (chosen) return chosen
  const problem = email === undefined ? "There are several accounts." : `There is no account ${email}.`
  const remedy =
    all.length === 0
      ? "Add one with: mob account add"
      : `Choose one with --account:\n${all.map((one) => `  ${one.email}`).join("\n")}`
  return yield* new CommandFailed({ message: `${problem} ${remedy}` })
})

/** Runs a command's work with one account's CRM, as the `Caller`. */
export const withLocalCrm = <A, E, R>(
  { account, ...options }: LocalOptions & { readonly account: string | undefined },
  work: Effect.Effect<A, E, R>
) =>
  Effect.gen(function* () {
    const { id: crmId } = yield* chooseAccount(account)
    const asCaller = Effect.provideService(work, Caller, { crmId, isReadOnly: options.readOnly ?? false })
    return yield* Effect.mapError(
      (yield* Sessions).use(crmId, asCaller),
      namingFile(accountFile(options.dataDir, crmId))
    )
  }).pipe(Effect.provide(dataFolderLayer(options)))
