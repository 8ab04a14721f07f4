/** The rules that the parameters of every OAuth request share (RFC 6749, sections 3.1 and 3.2). */
import * as Effect from "effect/Effect"
import { isOwnResource, OAuthError } from "../../domain/access/oauth.ts"
import { Visit } from "../guard.ts"

/** A parameter without a value counts as omitted. Only `resource` may have several different ones. */
export const givenParameters = (sent: URLSearchParams): Effect.Effect<URLSearchParams, OAuthError> => {
  const given = [...sent].filter(([, value]) => value !== "")
  const last = new Map(given)
  return given.every(([name, value]) => name === "resource" || last.get(name) === value)
    ? Effect.succeed(new URLSearchParams(given))
    : new OAuthError({ error: "invalid_request", message: "A parameter was sent more than once." })
}

export const checkResources = (parameters: URLSearchParams) =>
  Effect.flatMap(Visit, ({ baseUrl, origin }) =>
    parameters
      .getAll("resource")
      .every((resource) => isOwnResource(resource, origin) || isOwnResource(resource, baseUrl))
      ? Effect.void
      : new OAuthError({ error: "invalid_target", message: `resource must be ${origin}/mcp.` })
  )
