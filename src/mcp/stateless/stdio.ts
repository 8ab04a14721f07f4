import { isJSONRPCNotification, isJSONRPCRequest, type JSONRPCMessage } from "@modelcontextprotocol/server"
import { serveStdio } from "@modelcontextprotocol/server/stdio"
import { Channel } from "../channel.ts"
import type { RunMethod, Who } from "../method.ts"
import type { Peer } from "../peer.ts"
import { statelessServer } from "./server.ts"

export const statelessPeer = (run: RunMethod, who: Who, write: (message: object) => void): Peer => {
  const transport = new Channel<JSONRPCMessage>((message) => {
    write(message)
    return true
  })
  const serving = serveStdio(() => statelessServer(run, who), { transport, legacy: "reject" })
  return {
    receive: (message) => {
      if (!isJSONRPCRequest(message) && !isJSONRPCNotification(message)) return false
      transport.onmessage?.(message)
      return true
    },
    // In this era the server never waits for the client.
    hangUp: () => undefined,
    close: () => serving.close()
  }
}
