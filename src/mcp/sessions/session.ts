import type { JSONRPCMessage } from "@modelcontextprotocol/sdk/types.js"
import type { ServerResponse } from "node:http"
import type { StoredSession } from "../../services/system/sessions/stored-sessions.ts"
import type { Visitor } from "../exchange.ts"
import type { RunMethod } from "../method.ts"
import { cancelledBy, errorMessage, type RequestId, SESSION_NOT_FOUND } from "../rpc.ts"
import { Reply } from "./reply.ts"
import { sessionServer } from "./server.ts"

interface Exchange {
  /** Each request is served as its own token allows, whichever token opened the session. */
  readonly visitor: Visitor
  readonly reply: Reply
}

export const requestIdsOf = (messages: ReadonlyArray<JSONRPCMessage>) =>
  messages.flatMap((message) => ("method" in message && "id" in message ? [message.id] : []))

/** A session in memory: the SDK's server, and the HTTP responses that are waiting for what it sends. */
export class Session {
  private readonly requests = new Map<RequestId, Exchange>()
  private listener: Exchange | undefined
  private readonly sdk
  idleTicks = 0

  constructor(
    readonly stored: StoredSession,
    run: RunMethod
  ) {
    this.sdk = sessionServer(run, stored, {
      senderOf: (id) => this.requests.get(id)?.visitor,
      deliver: (message, relatedId) => this.route(message, relatedId)
    })
  }

  get server() {
    return this.sdk.server
  }

  /** Whether it has an event stream, or a request to answer. */
  get isBusy() {
    return this.listener !== undefined || this.requests.size > 0
  }

  private route(message: JSONRPCMessage, relatedId: RequestId | undefined) {
    if ("method" in message) {
      return (relatedId === undefined ? this.listener : this.requests.get(relatedId))?.reply.send(message) ?? false
    }
    if (message.id !== undefined) this.settle(message.id, message)
    return true
  }

  private settle(id: RequestId, answer?: object) {
    this.requests.get(id)?.reply.settle(answer)
    this.requests.delete(id)
  }

  isAnswering(id: RequestId) {
    return this.requests.has(id)
  }

  expect(id: RequestId, exchange: Exchange) {
    this.requests.set(id, exchange)
  }

  receive(message: JSONRPCMessage) {
    this.sdk.receive(message)
    const cancelled = cancelledBy(message)
    if (cancelled !== undefined) this.settle(cancelled)
  }

  /** A new event stream takes the place of the last, which may have died unnoticed. */
  listen(visitor: Visitor, response: ServerResponse) {
    this.listener?.reply.end()
    const reply = new Reply(response, Infinity)
    this.listener = { visitor, reply }
    reply.stream()
    return reply
  }

  /** Whether this left the session without a stream that it still wanted. */
  stopListening(reply: Reply) {
    if (this.listener?.reply !== reply) return false
    this.listener = undefined
    return true
  }

  tick() {
    this.idleTicks = this.isBusy ? 0 : this.idleTicks + 1
    this.listener?.reply.tick()
    for (const reply of new Set(Array.from(this.requests.values(), (exchange) => exchange.reply))) reply.tick()
  }

  /** Calls that are still running are interrupted, and so rolled back. */
  close() {
    void this.server.close()
    const ended = { code: SESSION_NOT_FOUND, message: "The session ended before this request was answered." }
    for (const id of this.requests.keys()) this.settle(id, errorMessage(ended, id))
    this.listener?.reply.end()
    this.listener = undefined
  }
}
