/**
 * A short way for the everyday request: a well-formed tool call that needs no event stream. Through the SDK's handler
 * it would cost a server, a web Request and a web Response, which together take longer than most tools.
 */
import { classifyInboundRequest, type JSONRPCRequest, SERVER_INFO_META_KEY } from "@modelcontextprotocol/server"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { HttpExchange } from "../exchange.ts"
import { SERVER_INFO } from "../identity.ts"
import type { Result, RunMethod } from "../method.ts"
import { errorMessage, peek, type RpcError } from "../rpc.ts"
import { callMethod, type Client } from "./methods.ts"

const REVISION = "2026-07-28"

/** The request, if it is one for the short way. The SDK serves or refuses any other. */
export const asPlainCall = ({ headers }: HttpExchange, body: unknown): JSONRPCRequest | undefined => {
  const isPlain =
    headers["mcp-protocol-version"] === REVISION &&
    headers["mcp-method"] === "tools/call" &&
    headers["mcp-name"] === peek(body, "params", "name") &&
    peek(body, "params", "_meta", "progressToken") === undefined
  if (!isPlain) return undefined
  const route = classifyInboundRequest({
    httpMethod: "POST",
    protocolVersionHeader: REVISION,
    mcpMethodHeader: "tools/call",
    body
  })
  return route.kind === "modern" && route.messageKind === "request" ? route.message : undefined
}

const metaOf = ({ _meta }: Result) => (Predicate.isRecord(_meta) ? _meta : {})

export const answerPlainCall = (
  run: RunMethod,
  { visitor, response }: HttpExchange,
  { id, params }: JSONRPCRequest
) => {
  const client: Client = {
    envelope: params?._meta,
    inputResponses: params?.inputResponses,
    requestState: () => params?.requestState,
    notify: () => Promise.resolve()
  }
  const answer = (signal: AbortSignal) =>
    run(callMethod(params, client), visitor, signal).then(
      (result) => ({
        jsonrpc: "2.0",
        id,
        result: { resultType: "complete", ...result, _meta: { ...metaOf(result), [SERVER_INFO_META_KEY]: SERVER_INFO } }
      }),
      (error: RpcError) => errorMessage(error, id)
    )
  return Effect.map(Effect.promise(answer), (message) => {
    response.setHeader("content-type", "application/json").end(JSON.stringify(message))
  })
}
