import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { headersOf, type HttpFailure, json, statusOf } from "../responses.ts"

const errorOf = (failure: HttpFailure) => {
  if (failure._tag === "OAuthError") return failure.error
  return failure._tag === "RateLimited" || failure._tag === "StorageError"
    ? "temporarily_unavailable"
    : "invalid_request"
}

/** For routes that an OAuth client calls: every failure is in the one form that it can read. */
export const asOAuthEndpoint = <R>(route: Effect.Effect<HttpServerResponse.HttpServerResponse, HttpFailure, R>) =>
  Effect.match(route, {
    onSuccess: HttpServerResponse.setHeader("pragma", "no-cache"),
    onFailure: (failure) =>
      json({ error: errorOf(failure), error_description: failure.message }, statusOf(failure), headersOf(failure))
  })
