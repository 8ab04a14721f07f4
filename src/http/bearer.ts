import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Effect from "effect/Effect"
import { scopeFor } from "../domain/access/oauth.ts"
import { onPass, type Pass } from "../services/pass.ts"
import { ServerConfig } from "../services/system/config.ts"
import type { Principal } from "../services/system/oauth/grants.ts"
import { Tokens } from "../services/system/oauth/tokens.ts"
import { Passes } from "../services/system/passes.ts"
import { Visit } from "./guard.ts"
import { Refusal } from "./responses.ts"

const challenge = (origin: string, error: string | undefined) => {
  const parameters = [
    ...(error === undefined ? [] : [`error="${error}"`]),
    `resource_metadata="${origin}/.well-known/oauth-protected-resource/mcp"`,
    `scope="${scopeFor(false)}"`
  ]
  return { "www-authenticate": `Bearer ${parameters.join(", ")}` }
}

const unauthorized = (origin: string, hasToken: boolean) =>
  new Refusal({
    status: 401,
    code: "unauthorized",
    message: hasToken ? "The access token is unknown, revoked or expired." : "This needs an OAuth access token.",
    headers: challenge(origin, hasToken ? "invalid_token" : undefined)
  })

/** On a read-only server no other token would do, so the client is not sent to get one. */
export const refuseReader = Effect.fnUntraced(function* (message: string) {
  const headers = (yield* ServerConfig).readOnly ? {} : challenge((yield* Visit).origin, "insufficient_scope")
  return yield* new Refusal({ status: 403, code: "forbidden", message, headers })
})

/** Serves whoever sent the request's bearer token, for as long as their grant lasts. On a read-only server, all read only. */
export const asBearer = Effect.fnUntraced(function* <A, E, R>(
  serve: (principal: Principal, pass: Pass) => Effect.Effect<A, E, R>
) {
  const { authorization = "" } = (yield* HttpServerRequest).headers
  const { origin } = yield* Visit
  const token = /^bearer +(\S+)$/i.exec(authorization)?.[1]
  const holder = token === undefined ? undefined : yield* (yield* Tokens).authenticate(token)
  if (holder === undefined) return yield* unauthorized(origin, token !== undefined)
  const principal: Principal = { ...holder, isReadOnly: holder.isReadOnly || (yield* ServerConfig).readOnly }
  const pass = (yield* Passes).of(holder.grantId)
  return yield* onPass(pass, serve(principal, pass), () => unauthorized(origin, true))
})
