import { Server } from "@modelcontextprotocol/sdk/server/index.js"
import {
  InitializeRequestSchema,
  isJSONRPCRequest,
  type JSONRPCMessage,
  JSONRPCMessageSchema,
  LATEST_PROTOCOL_VERSION,
  ResultSchema,
  SUPPORTED_PROTOCOL_VERSIONS
} from "@modelcontextprotocol/sdk/types.js"
import type { StoredSession } from "../../services/system/sessions/stored-sessions.ts"
import { APPS_EXTENSION_ID } from "../apps.ts"
import { Channel } from "../channel.ts"
import { CAPABILITIES, SERVER_INFO, SERVER_OPTIONS } from "../identity.ts"
import { methodNotFound, type RunMethod, type Who } from "../method.ts"
import type { RequestId } from "../rpc.ts"
import { type Client, METHODS, type SetLogLevel } from "./methods.ts"
import { clientIdOf, WireIds } from "./wire-ids.ts"

const FORM_TIMEOUT_MILLIS = 15 * 60_000

const TASKS = { list: {}, cancel: {}, requests: { tools: { call: {} } } }

const OPTIONS = { ...SERVER_OPTIONS, capabilities: { ...CAPABILITIES, logging: {}, tasks: TASKS } }

export type Handshake = Pick<StoredSession, "protocolVersion" | "hasForms" | "hasApps">

/** Requests are tried first: they are most of the traffic, and a schema that fails costs more than one that passes. */
export const isMessage = (value: unknown): value is JSONRPCMessage =>
  isJSONRPCRequest(value) || JSONRPCMessageSchema.safeParse(value).success

export const isKnownVersion = (version: string) => SUPPORTED_PROTOCOL_VERSIONS.includes(version)

/** What an `initialize` request settles, if `message` is a valid one. */
export const handshakeOf = (message: unknown): Handshake | undefined => {
  const params = InitializeRequestSchema.safeParse(message).data?.params
  return (
    params && {
      protocolVersion: isKnownVersion(params.protocolVersion) ? params.protocolVersion : LATEST_PROTOCOL_VERSION,
      hasForms: params.capabilities.elicitation?.form !== undefined,
      hasApps: params.capabilities.extensions?.[APPS_EXTENSION_ID] !== undefined
    }
  )
}

/** How a session's server reaches its client. */
interface Line {
  readonly setLogLevel: SetLogLevel
  readonly senderOf: (id: RequestId) => Who | undefined
  /** Says whether the message could be sent. */
  readonly deliver: (message: JSONRPCMessage, relatedId: RequestId | undefined) => boolean
}

/** The SDK's server for one session. It registers nothing, so it is cheap to make, and to make again after a restart. */
export const sessionServer = (run: RunMethod, handshake: Handshake, { senderOf, deliver, setLogLevel }: Line) => {
  const server = new Server(SERVER_INFO, OPTIONS)
  // The SDK would keep the level in memory.
  server.removeRequestHandler("logging/setLevel")
  const ids = new WireIds()
  const channel = new Channel<JSONRPCMessage>((message, relatedId) => {
    const outgoing = ids.toClient(message)
    return outgoing === undefined || deliver(outgoing, relatedId === undefined ? undefined : clientIdOf(relatedId))
  })
  /** False for an answer that nobody here is waiting for. */
  const receive = (message: JSONRPCMessage) => {
    const incoming = ids.fromClient(message)
    if (incoming) channel.onmessage?.(incoming)
    return incoming !== undefined
  }
  // A job keeps this while it waits. Made inside the handler, it would keep the whole request.
  const notifyLater: Client["notifyLater"] = (notification) => server.notification(notification)
  server.fallbackRequestHandler = ({ id, method, params }, extra) => {
    const who = senderOf(clientIdOf(id))
    if (who === undefined) return Promise.reject(new Error("The request was cancelled"))
    const client: Client = {
      ...handshake,
      setLogLevel,
      notify: extra.sendNotification,
      notifyLater,
      request: (request, signal) => extra.sendRequest(request, ResultSchema, { signal, timeout: FORM_TIMEOUT_MILLIS })
    }
    return run((METHODS.get(method) ?? methodNotFound)(params, client), who, extra.signal)
  }
  void server.connect(channel)
  return { server, receive, unanswered: () => ids.unanswered }
}
