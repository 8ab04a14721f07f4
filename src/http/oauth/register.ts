import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { OAuthError, scopeFor } from "../../domain/access/oauth.ts"
import { cut, LABEL_LIMIT } from "../../domain/text.ts"
import { Clients } from "../../services/system/oauth/clients.ts"
import { RateLimits } from "../../services/system/rate-limits.ts"
import { KIB, readJson } from "../body.ts"
import { Visit } from "../guard.ts"
import { json } from "../responses.ts"
import { oauthEndpoint } from "./endpoint.ts"

const decodeMetadata = Schema.decodeUnknown(
  Schema.Struct({
    client_name: Schema.optionalWith(Schema.String, { nullable: true }),
    redirect_uris: Schema.Array(Schema.String).pipe(Schema.maxItems(20))
  })
)

const invalidMetadata = () =>
  new OAuthError({
    error: "invalid_client_metadata",
    message: "Send a JSON object with redirect_uris, a list of at most 20 strings."
  })

const register = Effect.gen(function* () {
  yield* (yield* RateLimits).take("registration", (yield* Visit).ipAddress)
  const body = yield* Effect.mapError(readJson(64 * KIB), (refusal) =>
    refusal.status === 413 ? refusal : invalidMetadata()
  )
  const { client_name, redirect_uris } = yield* Effect.mapError(decodeMetadata(body), invalidMetadata)
  const name = cut(client_name?.trim().toWellFormed() ?? "", LABEL_LIMIT) || undefined
  const client = {
    client_id: yield* (yield* Clients).register({ name, redirectUris: redirect_uris }),
    client_id_issued_at: Math.floor((yield* Clock.currentTimeMillis) / 1000),
    client_name: name,
    redirect_uris,
    token_endpoint_auth_method: "none",
    grant_types: ["authorization_code", "refresh_token"],
    response_types: ["code"],
    scope: scopeFor(false)
  }
  return json(client, 201)
})

export const registerRoutes = HttpRouter.empty.pipe(oauthEndpoint("/register", register))
