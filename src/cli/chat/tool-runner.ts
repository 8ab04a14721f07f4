import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import { Cancelled, InvalidInput, quote } from "../../domain/errors.ts"
import { batchRun, stepsOf } from "../../tools/batch-run.ts"
import { Admission } from "../../tools/framework/admission.ts"
import { callTool, failureResult, type ToolResult } from "../../tools/framework/call.ts"
import { Caller } from "../../tools/framework/caller.ts"
import { missingFrom, prepare, type PreparedCall } from "../../tools/framework/prepare.ts"
import type { Tool } from "../../tools/framework/tool.ts"
import type { Prompter } from "../terminal/prompter.ts"
import { makeCallLines } from "./call-lines.ts"
import { parsedArguments } from "./history.ts"
import type { ToolCall } from "./reply.ts"
import type { Screen } from "./screen.ts"

const overwrites = (call: PreparedCall) =>
  call.operation.access === "edit" && call.args.dry_run !== true && missingFrom(call).length === 0

export const problemIn = ({ json: { error } }: ToolResult) =>
  Predicate.hasProperty(error, "message") ? String(error.message) : "It failed."

/** Runs the model's calls where the user can see them, and asks before any that would change or remove what is there. */
export const makeToolRunner = Effect.fnUntraced(function* (tools: ReadonlyArray<Tool>, screen: Screen, user: Prompter) {
  const { isReadOnly } = yield* Caller
  const { lineFor, learnFrom } = makeCallLines()

  const callsIn = (call: PreparedCall): ReadonlyArray<PreparedCall> =>
    call.tool === batchRun ? Either.getOrElse(stepsOf(tools, call.args), () => []) : [call]

  const vet = Effect.fnUntraced(function* (call: ToolCall) {
    const tool = tools.find(({ name }) => name === call.name)
    const raw = parsedArguments(call)
    const prepared = tool && raw !== undefined ? Either.getOrUndefined(prepare(tool, raw)) : undefined
    const calls = prepared ? callsIn(prepared) : []
    for (const line of calls.length > 0 ? calls.map(lineFor) : [call.name]) yield* screen.note(line)
    if (tool === undefined) return yield* new InvalidInput({ message: `There is no tool ${quote(call.name)}.` })
    if (raw === undefined) return yield* new InvalidInput({ message: "The arguments are not JSON. Send one object." })
    if (calls.some(overwrites) && !isReadOnly && !(yield* user.confirm("  Allow this?")))
      return yield* new Cancelled({ message: "The user declined this call, and nothing was changed." })
    return { tool, raw }
  })

  return {
    learnFrom,
    run: Effect.fnUntraced(function* (call: ToolCall, record: (result: string) => void) {
      const vetted = yield* Effect.either(vet(call))
      const outcome = Either.isLeft(vetted)
        ? Effect.succeed(failureResult(vetted.left))
        : Effect.provideService(callTool(vetted.right.tool, vetted.right.raw), Admission, { tools, count: Effect.void })
      // Together, so that the history never denies a change that was made.
      const result = yield* Effect.uninterruptible(Effect.tap(outcome, ({ text }) => record(text)))
      learnFrom(result.json)
      if (result.isError) yield* screen.note(`Not done: ${problemIn(result)}`)
    })
  }
})
