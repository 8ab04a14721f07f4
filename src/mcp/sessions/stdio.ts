import { LATEST_PROTOCOL_VERSION } from "@modelcontextprotocol/sdk/types.js"
import * as Effect from "effect/Effect"
import type { RunMethod, Who } from "../method.ts"
import type { Peer } from "../peer.ts"
import { peek, requestIdOf, SERVER_ERROR } from "../rpc.ts"
import { greet } from "./greeting.ts"
import { handshakeOf, isMessage, sessionServer } from "./server.ts"

export const sessionPeer = (run: RunMethod, who: Who, write: (message: object) => void): Peer => {
  const handshake = { protocolVersion: LATEST_PROTOCOL_VERSION, hasForms: false, hasApps: false }
  let hasHungUp = false
  let logLevel: string | undefined

  const { server, receive, unanswered } = sessionServer(run, handshake, {
    senderOf: () => who,
    setLogLevel: (level) => Effect.sync(() => void (logLevel = level)),
    deliver: (message) => {
      if (hasHungUp && requestIdOf(message) !== undefined) return false
      write(message)
      return true
    }
  })
  server.oninitialized = () => void greet(server, run, who, logLevel)

  return {
    receive: (message) => {
      if (!isMessage(message)) return false
      if (peek(message, "method") === "initialize") Object.assign(handshake, handshakeOf(message))
      receive(message)
      return true
    },
    hangUp: () => {
      hasHungUp = true
      const error = { code: SERVER_ERROR, message: "The client has gone" }
      for (const id of unanswered()) receive({ jsonrpc: "2.0", id, error })
    },
    close: () => server.close()
  }
}
