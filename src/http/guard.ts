import * as NodeHttpServerRequest from "@effect/platform-node/NodeHttpServerRequest"
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { isLoopbackHost, isLoopbackUrl } from "../domain/access/oauth.ts"
import { ServerConfig, type ServerOptions } from "../services/system/config.ts"
import { Refusal } from "./responses.ts"

/** What is known about a request that has passed the guard. */
export class Visit extends Context.Tag("Visit")<
  Visit,
  {
    /** This server's address, for links, with no slash at its end. */
    readonly baseUrl: string
    /** The address that the client used, by which OAuth must name the server. It differs only on loopback. */
    readonly origin: string
    readonly ipAddress: string
  }
>() {}

/** These use no cookie and reveal nothing without a secret, so any page may call them. */
const OPEN_PATHS = /^\/(\.well-known\/|(register|token|revoke|health)(\?|$))/
/** These take a bearer token, and known origins may read their answers. No page elsewhere may read any other path's. */
const API_PATHS = /^\/(mcp|import|export)\/?(\?|$)/
/** These answer OPTIONS themselves, with what they can do. */
const DAV_PATHS = /^\/(dav|\.well-known\/carddav)([/?]|$)/

const forbidden = (message: string) => new Refusal({ status: 403, code: "forbidden", message })

/** A name that Mob was not told about may be an attacker's, pointed at this machine (DNS rebinding). */
const baseUrlFor = (host: string, { baseUrl }: ServerOptions) => {
  const asked = /^[\w.:[\]-]+$/.test(host) ? URL.parse(`http://${host}`) : null
  if (asked === null) return undefined
  if (isLoopbackHost(asked.hostname)) return baseUrl ?? asked.origin
  return baseUrl !== undefined && asked.hostname === new URL(baseUrl).hostname ? baseUrl : undefined
}

const PROXY_HEADERS = ["forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip"]

/** A proxy may name loopback as the host too. It adds a header that says so, or else it is a plain nginx, on HTTP/1.0. */
const originOf = (request: HttpServerRequest, baseUrl: string) => {
  const asked = URL.parse(`http://${request.headers.host}`)
  const isProxied =
    PROXY_HEADERS.some((name) => name in request.headers) ||
    NodeHttpServerRequest.toIncomingMessage(request).httpVersion === "1.0"
  const isDirect =
    asked !== null && isLoopbackHost(asked.hostname) && asked.host !== new URL(baseUrl).host && !isProxied
  return isDirect ? asked.origin : baseUrl
}

/** Only the last address is the proxy's own word. Those before it came from the client. */
const ipAddressOf = (request: HttpServerRequest, { trustProxy }: ServerOptions) =>
  (trustProxy && request.headers["x-forwarded-for"]?.split(",").at(-1)?.trim().slice(0, 64)) ||
  Option.getOrElse(request.remoteAddress, () => "unknown")

/** A page on this machine may call a server that it reaches on this machine, as an MCP inspector does. */
const isKnownOrigin = (origin: string, host: string, { baseUrl, allowOrigin }: ServerOptions) =>
  origin === baseUrl || allowOrigin.includes(origin) || (isLoopbackUrl(origin) && isLoopbackUrl(`http://${host}`))

/** Set on Node's response, so that they also reach an answer that is written straight to it. */
const setCommonHeaders = (request: HttpServerRequest, allowedOrigin: string | undefined) => {
  const response = NodeHttpServerRequest.toServerResponse(request)
  response.setHeader("x-content-type-options", "nosniff").setHeader("cache-control", "no-store")
  if (allowedOrigin === undefined) return
  response
    .setHeader("access-control-allow-origin", allowedOrigin)
    .setHeader("access-control-expose-headers", "WWW-Authenticate, Mcp-Session-Id, Mcp-Protocol-Version, Retry-After")
    .setHeader("vary", "Origin")
}

const preflight = ({ headers }: HttpServerRequest) =>
  HttpServerResponse.empty({
    headers: {
      "access-control-allow-methods": "GET, POST, DELETE",
      "access-control-allow-headers": headers["access-control-request-headers"] ?? "Authorization, Content-Type",
      "access-control-max-age": "7200"
    }
  })

/** Checks `Host` and `Origin`, and answers for CORS, before anything else sees a request. */
export const guarded = <E, R>(app: Effect.Effect<HttpServerResponse.HttpServerResponse, E, R>) =>
  Effect.gen(function* () {
    const request = yield* HttpServerRequest
    const config = yield* ServerConfig
    const { host = "", origin } = request.headers
    // A supervisor asks for /health under whatever name it likes.
    const baseUrl = baseUrlFor(host, config) ?? (request.url === "/health" ? "" : undefined)
    if (baseUrl === undefined)
      return yield* forbidden("Mob does not answer to this host name. Start it with --base-url.")

    const isOpen = OPEN_PATHS.test(request.url)
    if (!isOpen && origin !== undefined && !isKnownOrigin(origin, host, config)) {
      return yield* forbidden("Pages from this origin may not call Mob. Start it with --allow-origin.")
    }
    setCommonHeaders(request, isOpen ? "*" : API_PATHS.test(request.url) ? origin : undefined)
    if (request.method === "OPTIONS" && !DAV_PATHS.test(request.url)) return preflight(request)
    return yield* Effect.provideService(app, Visit, {
      baseUrl,
      origin: baseUrl === config.baseUrl ? originOf(request, baseUrl) : baseUrl,
      ipAddress: ipAddressOf(request, config)
    })
  })
