import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Effect from "effect/Effect"
import { scopeFor } from "../domain/access/oauth.ts"
import { ServerConfig } from "../services/system/config.ts"
import type { Principal } from "../services/system/oauth/grants.ts"
import { Tokens } from "../services/system/oauth/tokens.ts"
import { Visit } from "./guard.ts"
import { Refusal } from "./responses.ts"

const unauthorized = (baseUrl: string, hasToken: boolean) => {
  const parameters = [
    ...(hasToken ? ['error="invalid_token"'] : []),
    `resource_metadata="${baseUrl}/.well-known/oauth-protected-resource/mcp"`,
    `scope="${scopeFor(false)}"`
  ]
  return new Refusal({
    status: 401,
    code: "unauthorized",
    message: hasToken ? "The access token is unknown, revoked or expired." : "This needs an OAuth access token.",
    headers: { "www-authenticate": `Bearer ${parameters.join(", ")}` }
  })
}

/** Who sent the request's bearer token. On a read-only server, everyone is read-only. */
export const authenticated = Effect.gen(function* () {
  const { authorization = "" } = (yield* HttpServerRequest).headers
  const token = /^bearer +(\S+)$/i.exec(authorization)?.[1]
  const holder = token === undefined ? undefined : yield* (yield* Tokens).authenticate(token)
  if (holder === undefined) return yield* unauthorized((yield* Visit).baseUrl, token !== undefined)
  const principal: Principal = { ...holder, isReadOnly: holder.isReadOnly || (yield* ServerConfig).readOnly }
  return principal
})
