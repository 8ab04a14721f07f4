import { createMcpHandler, type Server } from "@modelcontextprotocol/server"
import * as Effect from "effect/Effect"
import type { ServerResponse } from "node:http"
import { pipeline } from "node:stream/promises"
import { Presence } from "../../services/system/sessions/presence.ts"
import type { HttpExchange } from "../exchange.ts"
import type { RunMethod } from "../method.ts"
import { peek } from "../rpc.ts"
import { answerPlainCall, asPlainCall } from "./plain-call.ts"
import { statelessServer } from "./server.ts"

const relay = async (answer: Response, response: ServerResponse) => {
  response.statusCode = answer.status
  answer.headers.forEach((value, name) => response.setHeader(name, value))
  if (answer.body === null || answer.headers.get("content-type") !== "text/event-stream") {
    return void response.end(await answer.text())
  }
  response.flushHeaders()
  await pipeline(answer.body, response)
}

/** Streamable HTTP for revision 2026-07-28. The SDK checks each request, and has a server made for it alone. */
export const makeStatelessTransport = Effect.fnUntraced(function* (run: RunMethod) {
  const presence = yield* Presence
  const servers = new WeakMap<object, Server>()
  const handler = yield* Effect.acquireRelease(
    Effect.sync(() =>
      createMcpHandler(
        ({ requestInfo }) => {
          const server = requestInfo && servers.get(requestInfo)
          if (server === undefined) throw new Error("A request came without its server")
          return server
        },
        { legacy: "reject" }
      )
    ),
    ({ close }) => Effect.promise(close)
  )

  return {
    post: Effect.fnUntraced(function* (exchange: HttpExchange, parsedBody: unknown) {
      const { visitor, headers, response } = exchange
      yield* presence.heard(visitor.crmId)
      const plainCall = asPlainCall(exchange, parsedBody)
      if (plainCall) return yield* answerPlainCall(run, exchange, plainCall)

      const request = new Request(`${visitor.baseUrl}/mcp`, { method: "POST", headers })
      const server = statelessServer(run, visitor, peek(parsedBody, "method"))
      servers.set(request, server)
      yield* Effect.tryPromise(async () => relay(await handler.fetch(request, { parsedBody }), response)).pipe(
        Effect.ignore,
        // In this era a client cancels a call by hanging up.
        Effect.onInterrupt(() => Effect.promise(() => server.close()))
      )
    })
  }
})
