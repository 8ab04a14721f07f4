/** Streamable HTTP for the revisions that have sessions. The SDK's own transport cannot resume one after a restart. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { Presence } from "../../services/system/sessions/presence.ts"
import type { HttpExchange } from "../exchange.ts"
import type { RunMethod } from "../method.ts"
import { invalidRequest, peek, requestIdOf } from "../rpc.ts"
import { greet } from "./greeting.ts"
import { makeRegistry } from "./registry.ts"
import { Reply } from "./reply.ts"
import { handshakeOf, isKnownVersion, isMessage } from "./server.ts"
import { requestIdsOf } from "./session.ts"

const MOST_IN_A_BATCH = 100

export const makeSessionTransport = Effect.fnUntraced(function* (run: RunMethod) {
  const registry = yield* makeRegistry(run)
  const presence = yield* Presence

  const sessionOf = ({ visitor, headers }: HttpExchange) => {
    const { "mcp-session-id": id, "mcp-protocol-version": version } = headers
    if (id === undefined) return invalidRequest("The Mcp-Session-Id header is missing. Send initialize first.")
    if (version !== undefined && !isKnownVersion(version)) return invalidRequest("Unsupported protocol version.")
    return registry.find(visitor, id)
  }

  const open = Effect.fnUntraced(function* ({ visitor, response }: HttpExchange, messages: ReadonlyArray<unknown>) {
    const handshake =
      messages.length === 1 && requestIdOf(messages[0]) !== undefined ? handshakeOf(messages[0]) : undefined
    if (handshake === undefined) {
      return yield* invalidRequest(
        "Send initialize by itself, with an id, protocolVersion, capabilities and clientInfo."
      )
    }
    const session = yield* registry.open(visitor, handshake)
    response.setHeader("mcp-session-id", session.stored.id)
    return session
  })

  return {
    post: Effect.fnUntraced(function* (exchange: HttpExchange, body: unknown) {
      const messages: ReadonlyArray<unknown> = Arr.ensure(body)
      if (messages.length === 0 || messages.length > MOST_IN_A_BATCH) {
        return yield* invalidRequest(`A batch holds from 1 message to the limit of ${MOST_IN_A_BATCH}.`)
      }
      if (!messages.every(isMessage)) return yield* invalidRequest("The body is not a JSON-RPC message.")
      const isOpening = messages.some((message) => peek(message, "method") === "initialize")
      const session = isOpening ? yield* open(exchange, messages) : yield* sessionOf(exchange)

      const ids = requestIdsOf(messages)
      if (ids.some((id, index) => session.isAnswering(id) || ids.indexOf(id) < index)) {
        return yield* invalidRequest("A request with this id is still being answered.")
      }
      const reply = new Reply(exchange.response, ids.length, Array.isArray(body))
      for (const id of ids) session.expect(id, { visitor: exchange.visitor, reply })
      for (const message of messages) session.receive(message)
      if (ids.length === 0) exchange.response.writeHead(202).end()
      yield* reply.closed
    }),

    listen: Effect.fnUntraced(function* (exchange: HttpExchange) {
      const session = yield* sessionOf(exchange)
      const { id, crmId, logLevel } = session.stored
      const reply = yield* registry.listen(session, exchange.response)
      void greet(session.server, run, exchange.visitor, logLevel)
      yield* Effect.ensuring(
        reply.closed,
        Effect.suspend(() => (session.stopListening(reply) ? presence.lostStream(crmId, id) : Effect.void))
      )
    }),

    end: Effect.fnUntraced(function* (exchange: HttpExchange) {
      yield* registry.end(yield* sessionOf(exchange))
      exchange.response.end()
    })
  }
})
