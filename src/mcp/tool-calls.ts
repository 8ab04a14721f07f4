/** Listing and calling tools, as far as both eras do it alike. */
import * as Effect from "effect/Effect"
import type * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { type MobError, quote } from "../domain/errors.ts"
import type { Extras } from "../domain/views.ts"
import { type FormAsker, Forms } from "../services/forms.ts"
import { Progress } from "../services/progress.ts"
import { Jobs } from "../services/system/jobs/jobs.ts"
import { RateLimits } from "../services/system/rate-limits.ts"
import { Admission, type Admitter } from "../tools/framework/admission.ts"
import { callTool, readOnlyRefusal, settleCall, type ToolResult } from "../tools/framework/call.ts"
import { Caller } from "../tools/framework/caller.ts"
import type { PreparedCall } from "../tools/framework/prepare.ts"
import type { Tool } from "../tools/framework/tool.ts"
import { Viewer } from "../tools/framework/viewer.ts"
import { Visibility } from "../tools/visibility.ts"
import { appListing, EXTRAS_KEY } from "./apps.ts"
import { logged } from "./call-log.ts"
import { orderFor } from "./job-orders.ts"
import { inCrm, ListParams, method } from "./method.ts"
import type { ProgressSender } from "./progress.ts"
import { invalidParams } from "./rpc.ts"

export const callFields = {
  name: Schema.String,
  arguments: Schema.optional(Schema.Unknown),
  _meta: Schema.optional(
    Schema.Struct({
      progressToken: Schema.optional(Schema.Union(Schema.String, Schema.Number)),
      [EXTRAS_KEY]: Schema.optional(Schema.Unknown)
    })
  )
}

/** A view marks its own calls, and so gets its extras from a host that has not declared the extension. */
export const isFromView = (meta: { readonly [EXTRAS_KEY]?: unknown } | undefined) => meta?.[EXTRAS_KEY] === true

interface ToolCall {
  readonly tool: Tool
  readonly args: unknown
  readonly forms: FormAsker
  readonly progress: ProgressSender
  /** Whether a view will draw the result. */
  readonly isViewed: boolean
}

/** `tools/list`, with each tool described once and for all. */
export const listTools = (describe: (tool: Tool) => object) => {
  const listings = new WeakMap<ReadonlyArray<Tool>, Array<object>>()
  return method(
    ListParams,
    Effect.fnUntraced(function* () {
      const visible = (yield* Visibility).tools((yield* Caller).isReadOnly)
      const tools =
        listings.get(visible) ??
        (yield* Effect.forEach(visible, (tool) =>
          Effect.map(appListing(tool), (app) => ({ ...describe(tool), ...app }))
        ))
      listings.set(visible, tools)
      return { tools }
    })
  )
}

export const offeredTool = (name: string) =>
  Effect.flatMap(Visibility, ({ tools }) => {
    const tool = tools(false).find((one) => one.name === name)
    return tool ? Effect.succeed(tool) : invalidParams(`There is no tool ${quote(name)}.`)
  })

const withinRate = Effect.flatMap(Caller, ({ crmId }) =>
  Effect.flatMap(RateLimits, ({ take }) => take("toolCall", crmId))
)

/** A tool that is hidden only from readers is refused with a result, so that the model can tell the user why. */
const allowed = Effect.fnUntraced(function* (tool: Tool) {
  const isHidden = (yield* Caller).isReadOnly && !(yield* Visibility).tools(true).includes(tool)
  if (isHidden) return yield* readOnlyRefusal(tool.name)
})

export const callResult = ({ isError, json, text }: ToolResult) => ({
  content: [{ type: "text", text }],
  structuredContent: json,
  isError
})

const admission = Effect.map(
  Effect.all([Visibility, RateLimits, Caller]),
  ([{ tools }, { take }, { crmId }]): Admitter => ({ tools: tools(false), count: take("toolCall", crmId) })
)

const resultOf = ({ tool, args, forms, progress }: ToolCall) => {
  const admitted = Effect.provideServiceEffect(callTool(tool, args), Admission, admission)
  const asking = forms.isSupported ? Effect.provideService(admitted, Forms, forms) : admitted
  const call = tool.isJob
    ? Effect.tap(Effect.provideService(asking, Progress, progress), ({ isError }) =>
        isError ? Effect.void : progress.finish
      )
    : asking
  return Effect.map(
    logged(tool, withinRate.pipe(Effect.zipRight(allowed(tool)), Effect.zipRight(inCrm(call)))),
    callResult
  )
}

const resultWithExtras = Effect.fnUntraced(function* (call: ToolCall) {
  let own = {}
  const result = yield* Effect.provideService(resultOf(call), Viewer, { take: (extras) => (own = extras) })
  const { isReadOnly } = yield* Caller
  const tools = (yield* Visibility).tools(isReadOnly).map(({ name }) => name)
  const extras: Extras = { ...own, tools, isReadOnly }
  return { ...result, _meta: { [EXTRAS_KEY]: extras } }
})

export const callNow = (call: ToolCall) => (call.isViewed ? resultWithExtras(call) : resultOf(call))

/**
 * Asks the user whatever a job needs before it starts. A refusal is not raised, but becomes the job's result, as the
 * client is expecting a task.
 */
export const prepareJob = ({ tool, args, forms }: ToolCall) =>
  Effect.zipRight(
    withinRate,
    Effect.either(Effect.zipRight(allowed(tool), inCrm(Effect.provideService(settleCall(tool, args), Forms, forms))))
  )

export const startJob = Effect.fnUntraced(function* (
  { progress }: ToolCall,
  prepared: Either.Either<PreparedCall, MobError>,
  keptMillis?: number
) {
  const caller = yield* Caller
  const starting = (yield* Jobs).start(caller.crmId, orderFor(prepared, caller), keptMillis)
  return yield* Effect.provideService(starting, Progress, progress)
})
