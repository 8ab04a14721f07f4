import * as NodeHttpServerRequest from "@effect/platform-node/NodeHttpServerRequest"
import * as HttpRouter from "@effect/platform/HttpRouter"
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { McpEndpoint } from "../mcp/endpoint.ts"
import type { HttpExchange } from "../mcp/exchange.ts"
import {
  errorMessage,
  INVALID_REQUEST,
  PARSE_ERROR,
  type RequestId,
  requestIdOf,
  RpcError,
  SERVER_ERROR
} from "../mcp/rpc.ts"
import type { Pass } from "../services/pass.ts"
import type { Principal } from "../services/system/oauth/grants.ts"
import { asBearer } from "./bearer.ts"
import { MIB, parseJson, readBody } from "./body.ts"
import { Visit } from "./guard.ts"
import { inItsTurn } from "./large-requests.ts"
import { json, type Refusal } from "./responses.ts"

/** What a route returns when the answer has already been written. */
const ANSWERED = HttpServerResponse.empty()

const asRpcError = ({ status, code, message }: Refusal) =>
  new RpcError({ status, code: code === "invalid_input" ? PARSE_ERROR : INVALID_REQUEST, message })

const readBytes = ({ headers }: HttpExchange) =>
  /^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "")
    ? Effect.mapError(readBody(4 * MIB), asRpcError)
    : new RpcError({ status: 415, code: SERVER_ERROR, message: "Content-Type must be application/json." })

const refusing = (error: RpcError, id?: RequestId) => Effect.succeed(json(errorMessage(error, id), error.status))

const serveMcp = Effect.fnUntraced(function* (principal: Principal, pass: Pass) {
  const request = yield* HttpServerRequest
  const endpoint = yield* McpEndpoint
  const exchange: HttpExchange = {
    visitor: { ...principal, pass, baseUrl: (yield* Visit).baseUrl },
    headers: request.headers,
    response: NodeHttpServerRequest.toServerResponse(request)
  }
  if (request.method === "POST") {
    const body = yield* readBytes(exchange)
    const answer = Effect.gen(function* () {
      const message = yield* Effect.mapError(parseJson(body), asRpcError)
      const answering = Effect.as(endpoint.post(exchange, message), ANSWERED)
      return yield* Effect.catchTag(answering, "RpcError", (error) => refusing(error, requestIdOf(message)))
    })
    return yield* inItsTurn(principal.crmId, body, answer)
  }
  const hasSession = "mcp-session-id" in request.headers
  if (request.method === "GET" && hasSession) return yield* Effect.as(endpoint.listen(exchange), ANSWERED)
  if (request.method === "DELETE" && hasSession) return yield* Effect.as(endpoint.end(exchange), ANSWERED)
  const refusal = { code: SERVER_ERROR, message: "Use POST, or GET or DELETE with an Mcp-Session-Id header." }
  return json(errorMessage(refusal), 405, { allow: hasSession ? "GET, POST, DELETE" : "POST" })
})

/** An event stream whose grant has ended can no longer be given a status, and just ends. */
const endingStream = (refusal: Refusal) =>
  Effect.flatMap(HttpServerRequest, (request) => {
    const response = NodeHttpServerRequest.toServerResponse(request)
    return response.headersSent ? Effect.sync(() => (response.end(), ANSWERED)) : refusal
  })

const mcpRoute = Effect.catchTags(asBearer(serveMcp), { RpcError: (error) => refusing(error), Refusal: endingStream })

export const mcpRoutes = HttpRouter.empty.pipe(HttpRouter.all("/mcp", mcpRoute))
