import * as Effect from "effect/Effect"
import { onFirstUse } from "../services/on-demand.ts"
import { Presence } from "../services/system/sessions/presence.ts"
import { StoredSessions } from "../services/system/sessions/stored-sessions.ts"
import type { HttpExchange } from "./exchange.ts"
import { makeRunMethod, MethodServices } from "./method.ts"
import { isStateless } from "./rpc.ts"

/** MCP over HTTP, in both eras. Each era's SDK is loaded by the first client that speaks it. */
export class McpEndpoint extends Effect.Service<McpEndpoint>()("McpEndpoint", {
  dependencies: [Presence.Default, StoredSessions.Default, MethodServices],
  scoped: Effect.gen(function* () {
    const run = yield* makeRunMethod
    const sessions = yield* onFirstUse(async () => (await import("./sessions/http.ts")).makeSessionTransport(run))
    const stateless = yield* onFirstUse(async () => (await import("./stateless/http.ts")).makeStatelessTransport(run))

    return {
      post: (exchange: HttpExchange, body: unknown) =>
        isStateless(body, exchange.headers["mcp-protocol-version"])
          ? Effect.flatMap(stateless, (era) => era.post(exchange, body))
          : Effect.flatMap(sessions, (era) => era.post(exchange, body)),
      listen: (exchange: HttpExchange) => Effect.flatMap(sessions, (era) => era.listen(exchange)),
      end: (exchange: HttpExchange) => Effect.flatMap(sessions, (era) => era.end(exchange))
    }
  })
}) {}
