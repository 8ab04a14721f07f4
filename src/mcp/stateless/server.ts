import { Server } from "@modelcontextprotocol/server"
import { TASKS_EXTENSION_ID } from "@modelcontextprotocol/server/ext/tasks"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { CAPABILITIES, SERVER_INFO, SERVER_OPTIONS } from "../identity.ts"
import { methodNotFound, type RunMethod, type Who } from "../method.ts"
import { METHODS, TASK_METHODS } from "./methods.ts"

const OPTIONS = {
  ...SERVER_OPTIONS,
  capabilities: { ...CAPABILITIES, extensions: { ...CAPABILITIES.extensions, [TASKS_EXTENSION_ID]: {} } }
}

/** Each method checks its own. */
const ANY_PARAMS = { params: Schema.standardSchemaV1(Schema.Unknown) }

/**
 * The SDK's server for a connection, or for one request if its method is given. The methods share the fallback handler,
 * which costs nothing to set and lets arguments through as models send them. A request for any other method must find
 * no handler, as only then does it get HTTP's 404.
 */
export const statelessServer = (run: RunMethod, who: Who, onlyMethod?: unknown) => {
  const server = new Server(SERVER_INFO, OPTIONS)
  const isSingle = Predicate.isString(onlyMethod)
  if (!isSingle || METHODS.has(onlyMethod)) {
    server.fallbackRequestHandler = ({ method, params }, { mcpReq }) =>
      run((METHODS.get(method) ?? methodNotFound)(params, mcpReq), who, mcpReq.signal)
  }
  // The SDK takes these for the last era's methods of the same names, unless they are registered.
  for (const [method, answer] of Object.entries(TASK_METHODS)) {
    if (isSingle && method !== onlyMethod) continue
    server.setRequestHandler(method, ANY_PARAMS, (params, { mcpReq }) =>
      run(answer(params, mcpReq), who, mcpReq.signal)
    )
  }
  return server
}
