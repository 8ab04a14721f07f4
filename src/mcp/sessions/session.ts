import type { JSONRPCMessage } from "@modelcontextprotocol/sdk/types.js"
import type { ServerResponse } from "node:http"
import type { StoredSession } from "../../services/system/sessions/stored-sessions.ts"
import type { Visitor } from "../exchange.ts"
import type { RunMethod } from "../method.ts"
import { cancelledBy, errorMessage, type RequestId, SESSION_NOT_FOUND } from "../rpc.ts"
import type { SetLogLevel } from "./methods.ts"
import { Reply } from "./reply.ts"
import { sessionServer } from "./server.ts"

interface Exchange {
  /** Each request is served as its own token allows, whichever token opened the session. */
  readonly visitor: Visitor
  readonly reply: Reply
}

/** What a session needs from beyond this process, since its client's next request may go to another. */
export interface Outside {
  readonly setLogLevel: SetLogLevel
  /** Takes a form's answer or a cancellation that no request here is waiting for. */
  readonly passToServer: (message: JSONRPCMessage) => void
  /** Takes a notification for an event stream that is not here. */
  readonly passToClient: (message: JSONRPCMessage) => void
}

export const requestIdsOf = (messages: ReadonlyArray<JSONRPCMessage>) =>
  messages.flatMap((message) => ("method" in message && "id" in message ? [message.id] : []))

/** A session in memory: the SDK's server, and the HTTP responses that are waiting for what it sends. */
export class Session {
  private readonly requests = new Map<RequestId, Exchange>()
  private listener: { readonly reply: Reply; readonly since: number } | undefined
  private readonly sdk
  idleTicks = 0

  constructor(
    public stored: StoredSession,
    run: RunMethod,
    private readonly outside: Outside
  ) {
    this.sdk = sessionServer(run, stored, {
      setLogLevel: outside.setLogLevel,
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
    if (!("method" in message)) {
      if (message.id !== undefined) this.settle(message.id, message)
      return true
    }
    if (relatedId !== undefined) return this.requests.get(relatedId)?.reply.send(message) ?? false
    if (!this.notify(message)) this.outside.passToClient(message)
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

  /** Says whether the message was for this process. */
  take(message: JSONRPCMessage) {
    const cancelled = cancelledBy(message)
    if (cancelled !== undefined && !this.isAnswering(cancelled)) return false
    const isTaken = this.sdk.receive(message)
    if (cancelled !== undefined) this.settle(cancelled)
    return isTaken
  }

  receive(message: JSONRPCMessage) {
    if (!this.take(message)) this.outside.passToServer(message)
  }

  /** Says whether the event stream is here. */
  notify(message: JSONRPCMessage) {
    return this.listener?.reply.send(message) ?? false
  }

  /** A new event stream takes the place of the last, which may have died unnoticed. */
  listen(response: ServerResponse, now: number) {
    this.endStream()
    const reply = new Reply(response, Infinity)
    this.listener = { reply, since: now }
    reply.stream()
    return reply
  }

  /** Spares a stream that is newer than the news of another. */
  endStream(openedBy = Infinity) {
    if (this.listener === undefined || this.listener.since > openedBy) return
    this.listener.reply.end()
    this.listener = undefined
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
    this.endStream()
  }
}
