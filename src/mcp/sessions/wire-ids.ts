import type { JSONRPCMessage } from "@modelcontextprotocol/sdk/types.js"
import { randomInt } from "node:crypto"
import { asRequestId, cancelledBy, peek, type RequestId } from "../rpc.ts"

/** The SDK ignores the cancellation of a request whose id is 0 or "", so it gets each of the client's ids as JSON. */
const sdkIdOf = (id: RequestId) => JSON.stringify(id)

export const clientIdOf = (sdkId: RequestId): RequestId => asRequestId(JSON.parse(String(sdkId))) ?? sdkId

const cancelling = (message: JSONRPCMessage, requestId: RequestId): JSONRPCMessage => ({
  jsonrpc: "2.0",
  method: "notifications/cancelled",
  params: { requestId, reason: peek(message, "params", "reason") }
})

/**
 * Translates request ids between the SDK and the wire. The SDK numbers its own requests from 0 each time it starts, so
 * a late answer to one form would fill another. On the wire they are random, and still small numbers, as clients expect.
 */
export class WireIds {
  /** The SDK's id for each request that the client has yet to answer, by its id on the wire. */
  private readonly open = new Map<RequestId, RequestId>()

  get unanswered(): ReadonlyArray<RequestId> {
    return [...this.open.keys()]
  }

  /** Nothing, for an answer that nobody is waiting for. */
  fromClient(message: JSONRPCMessage): JSONRPCMessage | undefined {
    const cancelled = cancelledBy(message)
    if (cancelled !== undefined) return cancelling(message, sdkIdOf(cancelled))
    if (!("id" in message) || message.id === undefined) return message
    if ("method" in message) return { ...message, id: sdkIdOf(message.id) }
    const id = this.open.get(message.id)
    this.open.delete(message.id)
    return id === undefined ? undefined : { ...message, id }
  }

  /** Nothing, for the cancellation of a request that has been answered. */
  toClient(message: JSONRPCMessage): JSONRPCMessage | undefined {
    const cancelled = cancelledBy(message)
    if (cancelled !== undefined) {
      const wireId = [...this.open].find(([, id]) => id === cancelled)?.[0]
      return wireId !== undefined && this.open.delete(wireId) ? cancelling(message, wireId) : undefined
    }
    if (!("id" in message) || message.id === undefined) return message
    if (!("method" in message)) return { ...message, id: clientIdOf(message.id) }
    const id = randomInt(1, 2 ** 31)
    this.open.set(id, message.id)
    return { ...message, id }
  }
}
