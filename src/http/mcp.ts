import * as NodeHttpServerRequest from "@effect/platform-node/NodeHttpServerRequest"
import * as HttpRouter from "@effect/platform/HttpRouter"
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { McpEndpoint } from "../mcp/endpoint.ts"
import type { HttpExchange } from "../mcp/exchange.ts"
import { errorMessage, INVALID_REQUEST, PARSE_ERROR, RpcError, SERVER_ERROR } from "../mcp/rpc.ts"
import { authenticated } from "./bearer.ts"
import { MIB, readJson } from "./body.ts"
import { Visit } from "./guard.ts"
import { json } from "./responses.ts"

/** What a route returns when the answer has already been written. */
const ANSWERED = HttpServerResponse.empty()

const readMessage = ({ headers }: HttpExchange) =>
  /^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "")
    ? Effect.mapError(
        readJson(4 * MIB),
        ({ status, code, message }) =>
          new RpcError({ status, code: code === "invalid_input" ? PARSE_ERROR : INVALID_REQUEST, message })
      )
    : new RpcError({ status: 415, code: SERVER_ERROR, message: "Content-Type must be application/json." })

const serveMcp = Effect.gen(function* () {
  const request = yield* HttpServerRequest
  const endpoint = yield* McpEndpoint
  const exchange: HttpExchange = {
    visitor: { ...(yield* authenticated), baseUrl: (yield* Visit).baseUrl },
    headers: request.headers,
    response: NodeHttpServerRequest.toServerResponse(request)
  }
  const hasSession = "mcp-session-id" in request.headers
  if (request.method === "POST") yield* endpoint.post(exchange, yield* readMessage(exchange))
  else if (request.method === "GET" && hasSession) yield* endpoint.listen(exchange)
  else if (request.method === "DELETE" && hasSession) yield* endpoint.end(exchange)
  else {
    const refusal = { code: SERVER_ERROR, message: "Use POST, or GET or DELETE with an Mcp-Session-Id header." }
    return json(errorMessage(refusal), 405, { allow: hasSession ? "GET, POST, DELETE" : "POST" })
  }
  return ANSWERED
}).pipe(Effect.catchTag("RpcError", (error) => Effect.succeed(json(errorMessage(error), error.status))))

export const mcpRoutes = HttpRouter.empty.pipe(HttpRouter.all("/mcp", serveMcp))

/** What `mcpRoutes` need, beyond a mode's services. */
export const McpServices = McpEndpoint.Default
