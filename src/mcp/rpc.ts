import * as Data from "effect/Data"
import * as Predicate from "effect/Predicate"

export const PARSE_ERROR = -32700
export const INVALID_REQUEST = -32600
export const METHOD_NOT_FOUND = -32601
export const INVALID_PARAMS = -32602
export const INTERNAL_ERROR = -32603
export const SERVER_ERROR = -32000
export const SESSION_NOT_FOUND = -32001
export const RESOURCE_NOT_FOUND = -32002

export type RequestId = string | number

/** A JSON-RPC error. `status` is for HTTP, when the message was turned away before it reached a method. */
export class RpcError extends Data.TaggedError("RpcError")<{
  readonly code: number
  readonly message: string
  readonly data?: object
  readonly status?: number
}> {}

export const invalidParams = (message: string) => new RpcError({ code: INVALID_PARAMS, message })

export const invalidRequest = (message: string) => new RpcError({ code: INVALID_REQUEST, message, status: 400 })

export const errorMessage = ({ code, message }: Pick<RpcError, "code" | "message">, id: RequestId | null = null) => ({
  jsonrpc: "2.0",
  id,
  error: { code, message }
})

/** The `_meta` of a message about a 2025 task. */
export const relatedTask = (taskId: string) => ({ "io.modelcontextprotocol/related-task": { taskId } })

/** What lies at `path` in a message that has not been validated. */
export const peek = (value: unknown, ...path: ReadonlyArray<string>): unknown =>
  path.reduce((inner, key) => (Predicate.isRecord(inner) ? inner[key] : undefined), value)

export const asRequestId = (id: unknown): RequestId | undefined =>
  Predicate.isString(id) || Predicate.isNumber(id) ? id : undefined

/** The id of `message`, if it is a request. */
export const requestIdOf = (message: unknown): RequestId | undefined =>
  peek(message, "method") === undefined ? undefined : asRequestId(peek(message, "id"))

/** The id of the request that `message` cancels, if it cancels one. */
export const cancelledBy = (message: unknown): RequestId | undefined =>
  peek(message, "method") === "notifications/cancelled" ? asRequestId(peek(message, "params", "requestId")) : undefined

/** Whether a message belongs to the stateless era. The SDK can tell too, but then every client would load both. */
export const isStateless = (message: unknown, versionHeader = ""): boolean =>
  versionHeader >= "2026" || peek(message, "params", "_meta", "io.modelcontextprotocol/protocolVersion") !== undefined
