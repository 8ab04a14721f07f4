import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"
import * as LogLevel from "effect/LogLevel"
import type { MobError } from "../domain/errors.ts"
import { asResult, type ToolResult } from "../tools/framework/call.ts"
import type { Tool } from "../tools/framework/tool.ts"
import { peek } from "./rpc.ts"

const timed = Effect.fnUntraced(function* <R>({ name }: Tool, call: Effect.Effect<ToolResult, MobError, R>) {
  const startedAt = yield* Clock.currentTimeMillis
  const result = yield* asResult(call)
  const outcome = result.isError ? peek(result.json, "error", "code") : "ok"
  const millis = (yield* Clock.currentTimeMillis) - startedAt
  yield* Effect.annotateLogs(Effect.logDebug("tool called"), { tool: name, outcome, millis })
  return result
})

/** The call's result, with a line in the log under `--verbose`. */
export const logged = <R>(tool: Tool, call: Effect.Effect<ToolResult, MobError, R>) =>
  FiberRef.getWith(FiberRef.currentMinimumLogLevel, (level) =>
    LogLevel.greaterThan(level, LogLevel.Debug) ? asResult(call) : timed(tool, call)
  )
