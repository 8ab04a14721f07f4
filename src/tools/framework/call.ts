import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { Forbidden, type MobError } from "../../domain/errors.ts"
import { Author } from "../../services/crm/history/author.ts"
import { Settings } from "../../services/crm/records/settings.ts"
import { Transactions } from "../../services/crm/store/transactions.ts"
import { logDefect } from "../../services/defects.ts"
import { Forms } from "../../services/forms.ts"
import { fillIn, wantsForm } from "../forms/fill-in.ts"
import { pickContacts } from "../forms/pick-contacts.ts"
import { pickRecord } from "../forms/pick-record.ts"
import { Caller } from "./caller.ts"
import { askForMissing, missingFrom, prepare, type PreparedCall } from "./prepare.ts"
import { type Json, present } from "./present.ts"
import { resolveTarget } from "./targets.ts"
import type { Tool, ToolServices } from "./tool.ts"
import { resolveWords } from "./words.ts"

/** What a call comes to, whichever protocol carried it. `text` is `json`, compact. */
export interface ToolResult {
  readonly isError: boolean
  readonly json: Json
  readonly text: string
}

const errorResult = (error: Json): ToolResult => ({ isError: true, ...present({ error }, "UTC") })

export const readOnlyRefusal = (label: string) =>
  new Forbidden({ message: `${label} writes, and this connection is read-only.` })

export const failureResult = (error: MobError): ToolResult => {
  const { step, failure } = error._tag === "StepFailed" ? error : { step: undefined, failure: error }
  return errorResult({
    code: error.code,
    message: error.message,
    step,
    candidates: "candidates" in failure ? failure.candidates : undefined,
    retry_after_seconds: failure._tag === "RateLimited" ? failure.retryAfterSeconds : undefined
  })
}

/** Resolves the words and runs the handler, in the transaction that is open. */
export const perform = Effect.fnUntraced(function* ({ operation, args }: PreparedCall) {
  if ("begin" in operation) return yield* Effect.scoped(Effect.flatten(operation.begin(args)))
  const { args: aimed, title } = yield* resolveTarget(operation, args)
  const result = yield* operation.run(yield* resolveWords(operation.shape, aimed))
  return title === undefined ? result : { ...result, title }
})

type BeforeCommit<R> = (result: ToolResult) => Effect.Effect<void, never, R>

const transact = Effect.fnUntraced(function* <R>(
  { operation }: PreparedCall,
  handle: Effect.Effect<object, MobError, ToolServices>,
  beforeCommit: BeforeCommit<R> | undefined
) {
  const transactions = yield* Transactions
  const settings = yield* Settings
  const work = Effect.gen(function* () {
    const value = yield* handle
    const change_id = operation.access === "read" ? undefined : yield* transactions.changeId
    if (operation.isVerbatim) return { isError: false, json: { ...value }, text: JSON.stringify(value) }
    return {
      isError: false,
      ...present(
        { ...value, change_id },
        (yield* settings.get).timezone,
        operation.resultLimit,
        operation.hasWholeTexts
      )
    }
  })
  const whole = beforeCommit
    ? Effect.flatMap(Effect.zipLeft(work, transactions.settle), (done) => Effect.as(beforeCommit(done), done))
    : work
  const result: ToolResult = yield* operation.access === "read"
    ? transactions.read(work)
    : Effect.provideService(transactions.write(whole), Author, (yield* Caller).app)
  return result
})

/**
 * One transaction: performs the call and shapes its answer. A write runs `beforeCommit` when nothing but the commit is
 * left to do.
 */
export const execute = <R = never>(call: PreparedCall, beforeCommit?: BeforeCommit<R>) =>
  "begin" in call.operation
    ? Effect.scoped(Effect.flatMap(call.operation.begin(call.args), (handle) => transact(call, handle, beforeCommit)))
    : transact(call, perform(call), beforeCommit)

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

export const checkAccess = Effect.fnUntraced(function* (call: PreparedCall) {
  const { operation, args, label } = call
  const access = operation.accessFor ? yield* operation.accessFor(args) : operation.access
  if (access !== "read" && (yield* Caller).isReadOnly) return yield* readOnlyRefusal(label)
  return access === operation.access ? call : { ...call, operation: { ...operation, access } }
})

/** A call that is allowed and has all that it requires, if need be from a form. */
const completed = Effect.fnUntraced(function* (tool: Tool, raw: unknown) {
  const prepared = yield* checkAccess(yield* prepare(tool, raw))
  const call = wantsForm(prepared) && (yield* Forms).isSupported ? yield* fillIn(prepared) : prepared
  return missingFrom(call).length > 0 ? yield* askForMissing(call) : call
})

const withPicks = (call: PreparedCall) => Effect.flatMap(pickContacts(call), pickRecord)

/** A call about which nothing is left to ask the user, so that it can run in the background. */
export const settleCall = (tool: Tool, raw: unknown) => Effect.flatMap(completed(tool, raw), withPicks)

export const callTool = (tool: Tool, raw: unknown): Effect.Effect<ToolResult, never, ToolServices> =>
  Effect.gen(function* () {
    const forms = yield* Forms
    if (forms.earlierAnswers.size > 0) return yield* execute(yield* settleCall(tool, raw))
    const call = yield* completed(tool, raw)
    if (!forms.isSupported) return yield* execute(call)
    // Names are seldom ambiguous, so the call is tried first. It has been rolled back by the time the user is asked.
    return yield* Effect.catchTag(execute(call), "AmbiguousContact", "AmbiguousRecord", () =>
      Effect.flatMap(withPicks(call), execute)
    )
  }).pipe(asResult)
