import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { randomBytes } from "node:crypto"

/** An error's kind, code and call stack. Its message is left out, because messages quote the user's data. */
const outline = (defect: unknown): Array<string> => {
  if (!(defect instanceof Error)) return [typeof defect]
  const code = Predicate.hasProperty(defect, "code") && Predicate.isString(defect.code) ? ` ${defect.code}` : ""
  const stack = (defect.stack ?? "").replace(defect.message, "")
  const frames = stack.split("\n").filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line))
  return [
    defect.name + code,
    ...frames.map((line) => line.trim()),
    ...(defect.cause === undefined ? [] : outline(defect.cause))
  ]
}

/** Logs what should never have happened, and returns the reference that the user is given in its place. */
export const logDefect = Effect.fnUntraced(function* (cause: Cause.Cause<unknown>) {
  const reference = randomBytes(4).toString("hex")
  yield* Effect.logError("unexpected failure").pipe(
    Effect.annotateLogs({ reference, trace: outline(Cause.squash(cause)) })
  )
  return reference
})
