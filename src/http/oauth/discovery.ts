import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import { SCOPES } from "../../domain/access/oauth.ts"
import { Visit } from "../guard.ts"
import { json } from "../responses.ts"

const protectedResource = Effect.map(Visit, ({ origin }) =>
  json({
    resource: `${origin}/mcp`,
    resource_name: "Mob",
    authorization_servers: [origin],
    scopes_supported: SCOPES,
    bearer_methods_supported: ["header"]
  })
)

const authorizationServer = Effect.map(Visit, ({ origin }) =>
  json({
    issuer: origin,
    authorization_endpoint: `${origin}/authorize`,
    token_endpoint: `${origin}/token`,
    registration_endpoint: `${origin}/register`,
    revocation_endpoint: `${origin}/revoke`,
    scopes_supported: SCOPES,
    response_types_supported: ["code"],
    response_modes_supported: ["query"],
    grant_types_supported: ["authorization_code", "refresh_token"],
    code_challenge_methods_supported: ["S256"],
    token_endpoint_auth_methods_supported: ["none"],
    revocation_endpoint_auth_methods_supported: ["none"],
    authorization_response_iss_parameter_supported: true
  })
)

export const discoveryRoutes = HttpRouter.empty.pipe(
  HttpRouter.get("/.well-known/oauth-protected-resource", protectedResource),
  HttpRouter.get("/.well-known/oauth-protected-resource/mcp", protectedResource),
  HttpRouter.get("/.well-known/oauth-authorization-server", authorizationServer)
)
