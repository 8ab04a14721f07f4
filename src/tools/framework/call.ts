import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { Forbidden, type MobError } from "../../domain/errors.ts"
import { Settings } from "../../services/crm/settings.ts"
import { Transactions } from "../../services/crm/transactions.ts"
import { logDefect } from "../../services/defects.ts"
import { Caller } from "./caller.ts"
import { askForMissing, missingFrom, prepare, type PreparedCall } from "./prepare.ts"
import { type Json, present } from "./present.ts"
import type { Tool, ToolServices } from "./tool.ts"
import { resolveWords } from "./words.ts"

/** What a call comes to, whichever protocol carried it. `text` is `json`, compact. */
export interface ToolResult {
  readonly isError: boolean
  readonly json: Json
  readonly text: string
}

const errorResult = (error: Json): ToolResult => ({ isError: true, ...present({ error }, "UTC") })

export const failureResult = (error: MobError): ToolResult =>
  errorResult({
    code: error.code,
    message: error.message,
    candidates: "candidates" in error ? error.candidates : undefined,
    retry_after_seconds: error._tag === "RateLimited" ? error.retryAfterSeconds : undefined
  })

/** One transaction: resolves the words, runs the handler and shapes its answer. */
export const execute = Effect.fnUntraced(function* ({ operation, args }: PreparedCall) {
  const transactions = yield* Transactions
  const settings = yield* Settings
  const work = Effect.gen(function* () {
    const value = yield* operation.run(yield* resolveWords(operation.shape, args))
    if (operation.isVerbatim) return { isError: false, json: { ...value }, text: JSON.stringify(value) }
    return { isError: false, ...present(value, (yield* settings.get).timezone, operation.resultLimit) }
  })
  const result: ToolResult = yield* operation.access === "read" ? transactions.read(work) : transactions.write(work)
  return result
})

/** Every outcome but interruption becomes a result. */
export const asResult = <R>(call: Effect.Effect<ToolResult, MobError, R>): Effect.Effect<ToolResult, never, R> =>
  call.pipe(
    Effect.catchAll((error) => Effect.succeed(failureResult(error))),
    Effect.catchAllDefect((defect) =>
      Effect.map(logDefect(Cause.die(defect)), (reference) =>
        errorResult({
          code: "internal",
          message: `Mob failed, and nothing was changed. The log has the reference ${reference}.`
        })
      )
    )
  )

export const callTool = (tool: Tool, raw: unknown): Effect.Effect<ToolResult, never, ToolServices> =>
  Effect.gen(function* () {
    const call = yield* prepare(tool, raw)
    if (call.operation.access !== "read" && (yield* Caller).isReadOnly) {
      return yield* new Forbidden({ message: `${call.label} writes, and this connection is read-only.` })
    }
    if (missingFrom(call).length > 0) return yield* askForMissing(call)
    return yield* execute(call)
  }).pipe(asResult)
