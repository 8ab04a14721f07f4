import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { type MobError, quote, refuse, StepFailed } from "../domain/errors.ts"
import { Label, listOf, Value } from "../domain/schema/fields.ts"
import { Newcomers } from "../services/crm/people/newcomers.ts"
import { fieldOf } from "../services/crm/store/rows.ts"
import { Transactions } from "../services/crm/store/transactions.ts"
import { Admission } from "./framework/admission.ts"
import { withoutBookkeeping } from "./framework/bookkeeping.ts"
import { checkAccess, perform } from "./framework/call.ts"
import type { Arguments } from "./framework/coerce.ts"
import { askForMissing, missingFrom, prepare, type PreparedCall } from "./framework/prepare.ts"
import { type Access, defineTool, type Tool } from "./framework/tool.ts"

const MOST_STEPS = 25

/** Some models' APIs refuse an object that declares no properties. */
const StepArguments = Schema.Struct(
  { action: Schema.optional(Label), contact_id: Schema.optional(Value) },
  Schema.Record({ key: Schema.String, value: Schema.Unknown })
)

const Step = Schema.Struct({ tool: Label, arguments: Schema.optional(StepArguments) })

/** They are long, or cannot be part of a change that is undone as one. */
const CALLS_THAT_STAND_ALONE = new Set([
  "batch_run",
  "data_import",
  "data_export",
  "contact_find_duplicates",
  "change_manage undo",
  "change_manage forget"
])

const CREATORS = new Set(["contact_create", "batch_create_contacts"])

const prepareStep = (tools: ReadonlyArray<Tool>, step: unknown) =>
  Either.gen(function* () {
    const name = fieldOf(step, "tool")
    if (!Predicate.isString(name)) return yield* refuse("tool is required: the name of the tool to call.")
    const standsAlone = (label: string) => refuse(`${label} cannot be a step. Call it by itself.`)
    if (CALLS_THAT_STAND_ALONE.has(name)) return yield* standsAlone(name)
    const tool = tools.find((one) => one.name === name)
    if (tool === undefined) return yield* refuse(`There is no tool ${quote(name)}.`)
    const call: PreparedCall = yield* prepare(tool, fieldOf(step, "arguments"))
    if (CALLS_THAT_STAND_ALONE.has(call.label)) return yield* standsAlone(call.label)
    if (call.args.permanent) return yield* standsAlone("A permanent deletion")
    return missingFrom(call).length > 0 ? yield* Either.left(askForMissing(call)) : call
  })

const atStep = (index: number) => (failure: MobError) =>
  failure._tag === "StepFailed" ? failure : new StepFailed({ step: index + 1, failure })

/** The calls that a batch's arguments ask for. */
export const stepsOf = (tools: ReadonlyArray<Tool>, { steps }: Arguments) =>
  Either.all(Arr.ensure(steps ?? []).map((step, index) => Either.mapLeft(prepareStep(tools, step), atStep(index))))

const admit = Effect.fnUntraced(function* (args: Arguments) {
  const { tools, count } = yield* Admission
  const steps = yield* stepsOf(tools, args)
  // The batch itself was counted, which pays for its first step.
  yield* Effect.forEach(steps, (step, index) =>
    Effect.mapError(Effect.zipRight(index > 0 ? count : Effect.void, checkAccess(step)), atStep(index))
  )
  const access: Access = steps.every(({ operation }) => operation.access === "read") ? "read" : "edit"
  return access
})

const run = Effect.fnUntraced(function* (args: Arguments) {
  const { settle } = yield* Transactions
  const newcomers = new Set<string>()
  const runStep = Effect.fnUntraced(function* (step: PreparedCall) {
    const result = yield* Effect.provideService(perform(step), Newcomers, newcomers)
    const created = CREATORS.has(step.label) ? Arr.ensure(fieldOf(result, "data") ?? result) : []
    for (const contact of created) newcomers.add(String(fieldOf(contact, "id")))
    yield* settle
    return step.operation.access === "read" ? result : withoutBookkeeping(result)
  })
  const steps = yield* stepsOf((yield* Admission).tools, args)
  const data = yield* Effect.forEach(steps, (step, index) => Effect.mapError(runStep(step), atStep(index)))
  return { data, total: data.length }
})

export const batchRun = defineTool({
  name: "batch_run",
  title: "Several things at once",
  description: `Use this whenever a message holds more than one thing to save, change or look up: up to ${MOST_STEPS} calls of the other tools, in order, all or nothing, with one undo. A step can name someone whom an earlier step added. Not for undo or permanent.`,
  tags: ["batch", "core"],
  access: "edit",
  accessFor: admit,
  input: Schema.Struct({ steps: listOf(Step, MOST_STEPS) }),
  handler: run
})
