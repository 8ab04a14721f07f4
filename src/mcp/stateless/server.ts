import { Server } from "@modelcontextprotocol/server"
import { CAPABILITIES, SERVER_INFO, SERVER_OPTIONS } from "../identity.ts"
import { type Method, methodNotFound, type RunMethod, type Who } from "../method.ts"
import { TOOL_METHODS } from "../tool-calls.ts"

const METHODS = new Map<string, Method>(Object.entries(TOOL_METHODS))

export const statelessServer = (run: RunMethod, who: Who) => {
  const server = new Server(SERVER_INFO, { ...SERVER_OPTIONS, capabilities: CAPABILITIES })
  server.fallbackRequestHandler = ({ method, params }, { mcpReq }) =>
    run((METHODS.get(method) ?? methodNotFound)(params, mcpReq), who, mcpReq.signal)
  return server
}
