import type { CliApp } from "@effect/cli/CliApp"
import * as CliConfig from "@effect/cli/CliConfig"
import * as Command from "@effect/cli/Command"
import * as ValidationError from "@effect/cli/ValidationError"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { UsageError } from "./failures/failure.ts"
import { type Outline, outlineOf, paragraphsOf } from "./parsing/outline.ts"

interface Failure {
  readonly message: string
}

export interface LoadedCommand extends Outline {
  readonly name: string
  readonly run: (args: ReadonlyArray<string>) => Effect.Effect<void, Failure, CliApp.Environment>
}

const withoutBuiltIns = CliConfig.make({ showBuiltIns: false })

/** The library prints its refusals in colour wherever they go, so it parses in silence and Mob reports them. */
const parseAndRun = <Name extends string, E extends Failure, A>(
  command: Command.Command<Name, CliApp.Environment, E, A>,
  args: ReadonlyArray<string>
) =>
  Console.consoleWith((console) =>
    Command.run(Command.transformHandler(command, Console.withConsole(console)), { name: "Mob", version: "" })([
      "node",
      "mob",
      ...args
    ]).pipe(Console.withConsole({ ...console, error: () => Effect.void }))
  ).pipe(
    Effect.mapError((error) =>
      ValidationError.isValidationError(error)
        ? new UsageError({ message: paragraphsOf(error.error).join("\n") })
        : error
    )
  )

const lazily = <Name extends string, E extends Failure, A>(
  name: string,
  load: () => Promise<Command.Command<Name, CliApp.Environment, E, A>>
) => ({
  name,
  load: Effect.map(Effect.promise(load), (command): LoadedCommand => {
    const outline = outlineOf(Command.getHelp(command, withoutBuiltIns))
    return { name, ...outline, run: (args) => parseAndRun(command, args) }
  })
})

export const DEFAULT_COMMAND = lazily("serve", async () => (await import("./commands/serve.ts")).serve)

/** Each is loaded only when it is named, so that none pays for another's libraries. */
export const COMMANDS = [
  DEFAULT_COMMAND,
  lazily("worker", async () => (await import("./commands/worker.ts")).workerCommand),
  lazily("stdio", async () => (await import("./commands/stdio.ts")).stdioCommand),
  lazily("chat", async () => (await import("./commands/chat.ts")).chatCommand),
  lazily("import", async () => (await import("./commands/import.ts")).importCommand),
  lazily("export", async () => (await import("./commands/export.ts")).exportCommand),
  lazily("backup", async () => (await import("./commands/backup.ts")).backupCommand),
  lazily("restore", async () => (await import("./commands/restore.ts")).restoreCommand),
  lazily("check", async () => (await import("./commands/check.ts")).checkCommand),
  lazily("deliver", async () => (await import("./commands/deliver.ts")).deliverCommand),
  lazily("account add", async () => (await import("./commands/account.ts")).addAccount),
  lazily("account list", async () => (await import("./commands/account.ts")).listAccounts),
  lazily("account passwd", async () => (await import("./commands/account.ts")).setPassword),
  lazily("account app-password", async () => (await import("./commands/account.ts")).addAppPassword),
  lazily("account delete", async () => (await import("./commands/account.ts")).deleteAccount),
  lazily("account channel add", async () => (await import("./commands/channel.ts")).addChannel),
  lazily("account channel list", async () => (await import("./commands/channel.ts")).listChannels),
  lazily("account channel test", async () => (await import("./commands/channel.ts")).testChannel),
  lazily("account channel remove", async () => (await import("./commands/channel.ts")).removeChannel)
]
