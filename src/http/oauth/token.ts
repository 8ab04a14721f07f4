import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import { isOwnResource, OAuthError } from "../../domain/access/oauth.ts"
import { Tokens } from "../../services/system/oauth/tokens.ts"
import { readForm } from "../body.ts"
import { Visit } from "../guard.ts"
import { json } from "../responses.ts"

const required = (form: URLSearchParams, name: string) => {
  const value = form.get(name)
  return value
    ? Effect.succeed(value)
    : new OAuthError({ error: "invalid_request", message: `The form-encoded body needs ${name}.` })
}

const token = Effect.gen(function* () {
  const tokens = yield* Tokens
  const { baseUrl } = yield* Visit
  const form = yield* readForm
  const optional = (name: string) => form.get(name) || undefined
  if (!isOwnResource(optional("resource") ?? baseUrl, baseUrl)) {
    return yield* new OAuthError({ error: "invalid_target", message: `resource must be ${baseUrl}/mcp.` })
  }
  const clientId = optional("client_id")
  switch (yield* required(form, "grant_type")) {
    case "authorization_code": {
      const [code, verifier] = [yield* required(form, "code"), yield* required(form, "code_verifier")]
      return json(yield* tokens.redeem({ code, verifier, clientId, redirectUri: optional("redirect_uri") }))
    }
    case "refresh_token":
      return json(yield* tokens.refresh(yield* required(form, "refresh_token"), { clientId, scope: optional("scope") }))
    default:
      return yield* new OAuthError({
        error: "unsupported_grant_type",
        message: "grant_type must be authorization_code or refresh_token."
      })
  }
})

/** An unknown token gets the same answer as a known one (RFC 7009). */
const revoke = Effect.gen(function* () {
  yield* (yield* Tokens).revoke(yield* required(yield* readForm, "token"))
  return json({})
})

export const tokenRoutes = HttpRouter.empty.pipe(HttpRouter.post("/token", token), HttpRouter.post("/revoke", revoke))
