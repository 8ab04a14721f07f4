/** JSON-RPC with the chat app around this frame. The official client would be three times the size of a view. */
import { type Json, jsonIn } from "../replies.ts"

const METHOD_NOT_FOUND = -32601
/** The host's requests that need only an answer. */
const ACKNOWLEDGED = ["ping", "ui/resource-teardown"]

const send = (message: object) => parent.postMessage({ jsonrpc: "2.0", ...message }, "*")

export const connectBridge = (listeners: Partial<Record<string, (params: Json) => void>>) => {
  const waiting = new Map<unknown, (answer: Json) => void>()
  let lastId = 0

  addEventListener("message", ({ source, data }: MessageEvent<unknown>) => {
    const message = jsonIn(data)
    const { id, method } = message
    if (source !== parent || message.jsonrpc !== "2.0") return
    if (typeof method !== "string") {
      waiting.get(id)?.(message)
      waiting.delete(id)
    } else if (id === undefined) listeners[method]?.(jsonIn(message.params))
    else if (ACKNOWLEDGED.includes(method)) send({ id, result: {} })
    else send({ id, error: { code: METHOD_NOT_FOUND, message: "Method not found" } })
  })

  return {
    notify: (method: string, params: object = {}) => send({ method, params }),
    /** The host's answer has `result`, or `error` if it refuses. */
    request: (method: string, params: object) =>
      new Promise<Json>((resolve) => {
        waiting.set(++lastId, resolve)
        send({ id: lastId, method, params })
      })
  }
}
