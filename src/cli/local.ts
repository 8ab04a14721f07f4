import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import * as LogLevel from "effect/LogLevel"
import { zoneNamed } from "../domain/dates/zones.ts"
import { AccountsMode } from "../layers/accounts.ts"
import { SendingLayer } from "../layers/delivery.ts"
import { ForgetfulMode } from "../layers/forgetful.ts"
import { Author } from "../services/crm/history/author.ts"
import { Accounts } from "../services/system/accounts/accounts.ts"
import { DEFAULT_OPTIONS, LONGEST_TIMER_SECONDS, ServerConfig, type ServerOptions } from "../services/system/config.ts"
import { LocalDispatch } from "../services/system/delivery/dispatch.ts"
import { LocalJobRunner } from "../services/system/jobs/local-runner.ts"
import { Grants } from "../services/system/oauth/grants.ts"
import { Sessions } from "../services/system/sessions/sessions.ts"
import { Caller } from "../tools/framework/caller.ts"
import { CommandFailed } from "./failures/failure.ts"
import { namingStorage } from "./failures/storage-failure.ts"
import { checkMode } from "./parsing/options.ts"

const LOCAL_EMAIL = "me@localhost"

export type LocalOptions = Pick<ServerOptions, "dataDir"> &
  Partial<ServerOptions> & {
    /** The command that the history names as the source of its changes. */
    readonly command?: string
    /** Whether it sends reminders while it runs. */
    readonly isSending?: boolean
  }

const localConfig = (options: LocalOptions) =>
  Layer.merge(
    Layer.succeed(ServerConfig, { ...DEFAULT_OPTIONS, rateLimit: 0, ...options }),
    Logger.minimumLogLevel(LogLevel.Warning)
  )

/**
 * The accounts' services without a server. One may be running on the same data. A command takes no part in a shared
 * queue: its jobs have no pass that a worker could check, and may leave a file on this machine.
 * It also sends by itself the messages that it finds due.
 */
export const localAccountsLayer = (options: LocalOptions) =>
  Layer.merge(LocalJobRunner, LocalDispatch).pipe(
    Layer.provideMerge(AccountsMode),
    Layer.mapError(namingStorage(options)),
    Layer.provideMerge(localConfig(options))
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

const asCaller = <A, E, R>(crmId: string, { command }: LocalOptions, work: Effect.Effect<A, E, R>) =>
  Effect.flatMap(Effect.all([Sessions, ServerConfig]), ([{ use }, { readOnly }]) => {
    const name = command === undefined ? "The command line" : `mob ${command}`
    const app = { id: name, name }
    return use(
      crmId,
      work.pipe(Effect.provideService(Caller, { crmId, isReadOnly: readOnly, app }), Effect.provideService(Author, app))
    )
  })

/** The command is the only client, so its grant has no token and lasts as long as it can. */
const asGuest = <A, E, R>(options: LocalOptions, work: Effect.Effect<A, E, R>) =>
  Effect.flatMap(Grants, ({ begin }) =>
    begin({ clientId: "mob", redirectUri: "", codeChallenge: "", isReadOnly: false, ipAddress: "" })
  ).pipe(
    Effect.flatMap((crmId) => asCaller(crmId, options, work)),
    Effect.provide(Layer.provideMerge(ForgetfulMode, localConfig({ ...options, forgetfulTtl: LONGEST_TIMER_SECONDS })))
  )

/** Runs a command's work as the `Caller`, with one account's CRM or with a forgetful one. */
export const withLocalCrm = Effect.fnUntraced(function* <A, E, R>(
  { account, ...options }: LocalOptions & { readonly account: string | undefined },
  work: Effect.Effect<A, E, R>
) {
  yield* checkMode(options)
  if (options.forgetful) return yield* asGuest(options, work)
  return yield* chooseAccount(account).pipe(
    Effect.flatMap(({ id }) => Effect.mapError(asCaller(id, options, work), namingStorage(options, id))),
    Effect.provide(options.isSending ? SendingLayer : Layer.empty),
    Effect.provide(localAccountsLayer(options))
  )
})
