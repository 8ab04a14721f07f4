import * as Cause from "effect/Cause"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import { version } from "../../package.json"
import { logDefect } from "../services/defects.ts"
import { type CommandFailed, UsageError } from "./failures/failure.ts"
import {
  canonicalArguments,
  type CommandLine,
  commandsUnder,
  readCommandLine,
  unknownCommand
} from "./parsing/command-line.ts"
import { commandHelp, groupHelp, overview } from "./parsing/help.ts"
import { isDatabaseUrl, MISPLACED_URL } from "./parsing/values.ts"
import { COMMANDS } from "./root-command.ts"
import { printable } from "./terminal/terminal-text.ts"

const EXIT = { success: 0, failure: 1, usage: 2, interrupted: 130 } as const

const loadAll = (commands: typeof COMMANDS) => Effect.all(commands.map(({ load }) => load))

const helpFor = Effect.fnUntraced(function* ({ command, isNamed, positionals: [word] }: CommandLine) {
  if (isNamed) return commandHelp(command)
  if (word === undefined) return overview(yield* loadAll(COMMANDS), command)
  const group = yield* loadAll(commandsUnder(word))
  return group.length > 0 ? groupHelp(word, group) : yield* unknownCommand(word)
})

const carryOut = Effect.fnUntraced(function* (line: CommandLine, args: ReadonlyArray<string>) {
  const has = (...names: Array<string>) => line.flags.some(({ name }) => names.includes(name))
  if ([...line.positionals, ...line.flags.map(({ name }) => name)].some(isDatabaseUrl))
    return yield* new UsageError({ message: MISPLACED_URL })
  if (has("--help", "-h")) return yield* Console.log(yield* helpFor(line))
  if (has("--version", "-v", "-V")) return yield* Console.log(version)
  // Its flags would be judged as those of the default command, which is not the mistake.
  if (!line.isNamed && args[0] !== undefined && args[0] === line.positionals[0]) return yield* unknownCommand(args[0])
  yield* line.command.run(yield* canonicalArguments(line))
})

const report = Effect.fnUntraced(function* (cause: Cause.Cause<{ readonly message: string }>) {
  if (Cause.isInterruptedOnly(cause)) return EXIT.interrupted
  const failure = Option.getOrUndefined(Cause.failureOption(cause))
  const sentence = failure?.message ?? `Mob failed unexpectedly. The log has the reference ${yield* logDefect(cause)}.`
  yield* Console.error(printable(sentence))
  return failure instanceof UsageError || Predicate.isTagged(failure, "UnknownKey") ? EXIT.usage : EXIT.failure
})

/** Supervisors give a process about three seconds. Leaving early is safe: what is not committed is rolled back. */
const MOST_SHUTDOWN_MILLIS = 2500

/** What reaches the process from outside the command. Each waits until it happens. */
export interface Events {
  readonly signal: Effect.Effect<void>
  readonly crash: Effect.Effect<never>
  readonly closedOutput: Effect.Effect<never, CommandFailed>
}

/** Runs a command line, says what went wrong if anything did, and gives the exit code. */
export const mob = (given: ReadonlyArray<string>, { signal, crash, closedOutput }: Events) =>
  Effect.gen(function* () {
    const args = given[0] === "help" ? [...given.slice(1), "--help"] : given
    const line = yield* readCommandLine(args)
    // A signal is how a server is meant to end, and it has no need of anyone reading its banner.
    const isServer = ["serve", "worker", "stdio"].includes(line.command.name)
    const stopped = Effect.as(signal, isServer ? EXIT.success : EXIT.interrupted)
    const overdue = Effect.zipLeft(stopped, Effect.sleep(MOST_SHUTDOWN_MILLIS))
    return yield* carryOut(line, args).pipe(
      Effect.as(EXIT.success),
      Effect.raceFirst(stopped),
      Effect.raceFirst(crash),
      Effect.raceFirst(isServer ? Effect.never : closedOutput),
      Effect.disconnect,
      Effect.raceFirst(overdue)
    )
  }).pipe(Effect.catchAllCause(report))
