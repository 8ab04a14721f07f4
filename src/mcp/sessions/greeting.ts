import type { Server } from "@modelcontextprotocol/sdk/server/index.js"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { callTool } from "../../tools/framework/call.ts"
import { prime } from "../../tools/overview.ts"
import { Visibility } from "../../tools/visibility.ts"
import { inCrm, type RunMethod, type Who } from "../method.ts"
import { peek } from "../rpc.ts"

/** Nothing, where `prime` is hidden. */
const readPending = Effect.gen(function* () {
  return (yield* Visibility).tools(false).includes(prime) ? (yield* inCrm(callTool(prime, {}))).json : {}
})

/** Tells a client that has begun to listen what is waiting. It is a courtesy: `prime` gives the same, or says why not. */
export const greet = async (server: Server, run: RunMethod, who: Who, logLevel = "info") => {
  try {
    const { pending } = await run(readPending, who, new AbortController().signal)
    if (!Predicate.isRecord(pending)) return
    // MCP forbids personal data in a log message, so this one has only the counts.
    if (["debug", "info"].includes(logLevel)) {
      await server.sendLoggingMessage({ level: "info", logger: "mob", data: peek(pending, "totals") })
    }
    await server.notification({ method: "notifications/mob/pending", params: pending })
  } catch {
    // The client or its CRM has gone.
  }
}
