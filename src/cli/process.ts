import * as NodeContext from "@effect/platform-node/NodeContext"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as FiberId from "effect/FiberId"
import { Logging } from "../layers/logging.ts"
import { CommandFailed } from "./failure.ts"
import { mob } from "./mob.ts"

/** Supervisors give a process about three seconds. Leaving early is safe: what is not committed is rolled back. */
const MOST_SHUTDOWN_MILLIS = 2500

const LONGEST_TIMER = 2 ** 31 - 1

/** Runs Mob as this process: its arguments, signals, streams and exit code. */
export const runAsProcess = () => {
  const crash = Deferred.unsafeMake<never>(FiberId.none)
  const closedOutput = Deferred.unsafeMake<never, CommandFailed>(FiberId.none)
  process.on("uncaughtException", (error) => Deferred.unsafeDone(crash, Effect.die(error)))
  process.stdout.on("error", ({ code }: NodeJS.ErrnoException) => {
    const problem = code === "EPIPE" ? "was closed before Mob had finished" : `cannot be written (${code})`
    Deferred.unsafeDone(closedOutput, Effect.fail(new CommandFailed({ message: `The output ${problem}.` })))
  })
  // There is nowhere left to report this one.
  process.stderr.on("error", () => undefined)

  // A fiber that only waits does not keep Node running.
  setInterval(() => undefined, LONGEST_TIMER)
  const fiber = mob(process.argv.slice(2), { crash, closedOutput }).pipe(
    Effect.tap((code) => (process.exitCode = code)),
    Effect.provide([NodeContext.layer, Logging]),
    Effect.uninterruptible,
    Effect.runFork
  )
  fiber.addObserver(() => process.stdout.write("", () => process.stderr.write("", () => process.exit())))

  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => {
      fiber.unsafeInterruptAsFork(fiber.id())
      setTimeout(() => process.exit(process.exitCode ?? 1), MOST_SHUTDOWN_MILLIS)
    })
  }
}
