import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { quote } from "../domain/errors.ts"
import { RateLimits } from "../services/system/rate-limits.ts"
import { Sessions } from "../services/system/sessions.ts"
import { listingOf, toolNamed, TOOLS } from "../tools/catalog.ts"
import { asResult, callTool } from "../tools/framework/call.ts"
import { Caller } from "../tools/framework/caller.ts"
import { method, NoParams } from "./method.ts"
import { invalidParams } from "./rpc.ts"

const tools = TOOLS.map(listingOf)

export const TOOL_METHODS = {
  "tools/list": method(NoParams, () => Effect.succeed({ tools })),
  "tools/call": method(
    Schema.Struct({ name: Schema.String, arguments: Schema.optional(Schema.Unknown) }),
    Effect.fnUntraced(function* (params) {
      const tool = toolNamed(params.name)
      if (tool === undefined) return yield* invalidParams(`There is no tool ${quote(params.name)}.`)
      const { crmId } = yield* Caller
      const call = (yield* Sessions).use(crmId, callTool(tool, params.arguments))
      const { isError, json, text } = yield* asResult(
        Effect.zipRight((yield* RateLimits).take("toolCall", crmId), call)
      )
      return { content: [{ type: "text", text }], structuredContent: json, isError }
    })
  )
}
