import { type JSONRPCMessage, LATEST_PROTOCOL_VERSION } from "@modelcontextprotocol/sdk/types.js"
import { Channel } from "../channel.ts"
import type { RunMethod, Who } from "../method.ts"
import type { Peer } from "../peer.ts"
import { peek, type RequestId, SERVER_ERROR } from "../rpc.ts"
import { greet } from "./greeting.ts"
import { handshakeOf, isMessage, sessionServer } from "./server.ts"

export const sessionPeer = async (run: RunMethod, who: Who, write: (message: object) => void): Promise<Peer> => {
  const handshake = { protocolVersion: LATEST_PROTOCOL_VERSION, hasForms: false }
  const openForms = new Set<RequestId>()
  let hasHungUp = false

  const channel = new Channel<JSONRPCMessage>((message) => {
    if ("method" in message && "id" in message) {
      if (hasHungUp) return false
      openForms.add(message.id)
    }
    write(message)
    return true
  })
  const server = sessionServer(run, handshake, () => who)
  server.oninitialized = () => void greet(server, run, who)
  await server.connect(channel)

  return {
    receive: (message) => {
      if (!isMessage(message)) return false
      if (peek(message, "method") === "initialize") Object.assign(handshake, handshakeOf(message))
      if (!("method" in message) && message.id !== undefined) openForms.delete(message.id)
      channel.onmessage?.(message)
      return true
    },
    hangUp: () => {
      hasHungUp = true
      const error = { code: SERVER_ERROR, message: "The client has gone" }
      for (const id of openForms) channel.onmessage?.({ jsonrpc: "2.0", id, error })
    },
    close: () => server.close()
  }
}
