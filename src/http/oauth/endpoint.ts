import * as HttpRouter from "@effect/platform/HttpRouter"
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { headersOf, type HttpFailure, json, Refusal, statusOf } from "../responses.ts"

const errorOf = (failure: HttpFailure) => {
  if (failure._tag === "OAuthError") return failure.error
  return failure._tag === "RateLimited" || failure._tag === "StorageError"
    ? "temporarily_unavailable"
    : "invalid_request"
}

const onlyPost = Effect.filterOrFail(
  HttpServerRequest,
  ({ method }) => method === "POST",
  () => new Refusal({ status: 405, code: "invalid_input", message: "Use POST.", headers: { allow: "POST" } })
)

/** A route that an OAuth client posts to. Every failure is in the one form that it can read. */
export const oauthEndpoint = <R>(
  path: HttpRouter.PathInput,
  route: Effect.Effect<HttpServerResponse.HttpServerResponse, HttpFailure, R>
) =>
  HttpRouter.all(
    path,
    Effect.match(Effect.zipRight(onlyPost, route), {
      onSuccess: HttpServerResponse.setHeader("pragma", "no-cache"),
      onFailure: (failure) =>
        json({ error: errorOf(failure), error_description: failure.message }, statusOf(failure), headersOf(failure))
    })
  )
