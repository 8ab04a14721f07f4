import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import { OAuthError } from "../../domain/access/oauth.ts"
import { Tokens } from "../../services/system/oauth/tokens.ts"
import { readForm } from "../body.ts"
import { json } from "../responses.ts"
import { oauthEndpoint } from "./endpoint.ts"
import { checkResources, givenParameters } from "./parameters.ts"

const required = (form: URLSearchParams, name: string) => {
  const value = form.get(name)
  return value
    ? Effect.succeed(value)
    : new OAuthError({ error: "invalid_request", message: `The form-encoded body needs ${name}.` })
}

const readParameters = Effect.flatMap(readForm, givenParameters)

const token = Effect.gen(function* () {
  const tokens = yield* Tokens
  const form = yield* readParameters
  const optional = (name: string) => form.get(name) ?? undefined
  yield* checkResources(form)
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
  const form = yield* readParameters
  yield* (yield* Tokens).revoke(yield* required(form, "token"), form.get("client_id") ?? undefined)
  return json({})
})

export const tokenRoutes = HttpRouter.empty.pipe(oauthEndpoint("/token", token), oauthEndpoint("/revoke", revoke))
