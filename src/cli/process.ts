import * as NodeContext from "@effect/platform-node/NodeContext"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import { Logging } from "../layers/logging.ts"
import { CommandFailed } from "./failures/failure.ts"
import { type Events, mob } from "./mob.ts"

const unwritableOutput = ({ code }: NodeJS.ErrnoException) =>
  new CommandFailed({
    message: `The output ${code === "EPIPE" ? "was closed before Mob had finished" : `cannot be written (${code})`}.`
  })

/** The listeners stay to the end, so that a second event during the shutdown does not bring back Node's default. */
const listening = Effect.gen(function* () {
  const signal = yield* Deferred.make<void>()
  const crash = yield* Deferred.make<never>()
  const closedOutput = yield* Deferred.make<never, CommandFailed>()
  for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => Deferred.unsafeDone(signal, Effect.void))
  process.on("uncaughtException", (error) => Deferred.unsafeDone(crash, Effect.die(error)))
  process.stdout.on("error", (error: Error) => Deferred.unsafeDone(closedOutput, Effect.fail(unwritableOutput(error))))
  // There is nowhere left to report this one.
  process.stderr.on("error", () => undefined)
  return { signal, crash, closedOutput } satisfies Events
})

const flushed = (stream: NodeJS.WriteStream) =>
  Effect.async<void>((resume) => void stream.write("", () => resume(Effect.void)))

/** Runs Mob as this process: its arguments, signals, streams and exit code. */
export const runAsProcess = () =>
  Effect.gen(function* () {
    const events = yield* listening
    const code = yield* mob(process.argv.slice(2), events)
    yield* Effect.race(Effect.forEach([process.stdout, process.stderr], flushed), events.signal)
    process.exit(code)
  }).pipe(
    // Its timer keeps Node running while every fiber only waits.
    Effect.raceFirst(Effect.never),
    Effect.provide([NodeContext.layer, Logging]),
    Effect.runFork
  )
