import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Data from "effect/Data"
import type { OAuthError } from "../domain/access/oauth.ts"
import type { MobError } from "../domain/errors.ts"

/** A request that is turned away before it reaches a service. */
export class Refusal extends Data.TaggedError("Refusal")<{
  readonly status: number
  readonly code: string
  readonly message: string
  readonly headers?: Readonly<Record<string, string>>
}> {}

export type HttpFailure = Refusal | OAuthError | MobError

export const json = (body: object, status = 200, headers: Readonly<Record<string, string>> = {}) =>
  HttpServerResponse.unsafeJson(body, { status, headers })

const STATUSES = {
  InvalidInput: 400,
  OAuthError: 400,
  Forbidden: 403,
  NotFound: 404,
  AmbiguousContact: 409,
  AmbiguousRecord: 409,
  StepFailed: 400,
  Cancelled: 409,
  Conflict: 409,
  LimitExceeded: 413,
  RateLimited: 429,
  StorageError: 503
}

export const statusOf = (failure: HttpFailure): number => {
  if (failure._tag === "StorageError" && failure.reason === "full") return 507
  return failure._tag === "Refusal" ? failure.status : STATUSES[failure._tag]
}

export const headersOf = (failure: HttpFailure): Readonly<Record<string, string>> => {
  if (failure._tag === "RateLimited") return { "retry-after": String(failure.retryAfterSeconds) }
  return (failure._tag === "Refusal" && failure.headers) || {}
}

/** OAuth's errors in the form that its clients read, and the rest as a tool gives them. */
export const failureResponse = (failure: HttpFailure) => {
  const body =
    failure._tag === "OAuthError"
      ? { error: failure.error, error_description: failure.message }
      : { error: { code: failure.code, message: failure.message } }
  return json(body, statusOf(failure), headersOf(failure))
}
