import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import {
  asksOnlyToRead,
  isLoopbackUrl,
  isPkceValue,
  isSafeRedirect,
  isSameRedirect,
  OAuthError
} from "../../domain/access/oauth.ts"
import { InvalidInput } from "../../domain/errors.ts"
import { cut, LABEL_LIMIT } from "../../domain/text.ts"
import { Clients } from "../../services/system/oauth/clients.ts"
import { Tokens } from "../../services/system/oauth/tokens.ts"
import { readQuery } from "../body.ts"
import { Visit } from "../guard.ts"
import { asPage, type PageHandler } from "../pages/page.ts"
import { checkResources, givenParameters } from "./parameters.ts"

/** The query of /authorize or /signup, once it has been checked. */
export interface AuthorizationRequest {
  readonly clientId: string
  /** What a registered client calls itself. */
  readonly clientName: string | undefined
  readonly isRegistered: boolean
  readonly redirectUri: string
  readonly state: string | undefined
  readonly codeChallenge: string
  readonly asksOnlyToRead: boolean
  /** For links and forms that carry the request along. */
  readonly query: string
}

/** 303, because a 307 would post the password onward. */
const backToClient = ({ redirectUri, state }: AuthorizationRequest, parameters: Record<string, string>) =>
  Effect.map(Visit, ({ origin }) => {
    const url = new URL(redirectUri)
    const added = new URLSearchParams({ ...parameters, ...(state !== undefined && { state }), iss: origin })
    // The client's own query stays as it wrote it, which `searchParams` would not leave it.
    const kept = url.search
      .slice(1)
      .split("&")
      .filter((pair) => pair !== "" && !added.has(pair.replace(/=.*/, "")))
    url.search = [...kept, added.toString()].join("&")
    return HttpServerResponse.redirect(url.href, { status: 303 })
  })

const refuse = (message: string) => new InvalidInput({ message })

const readRequest = Effect.fnUntraced(function* (query: URLSearchParams) {
  const clientId = query.get("client_id") ?? ""
  if (clientId === "" || clientId.length > LABEL_LIMIT) {
    return yield* refuse(
      `This page is opened by an app that wants to connect, and its link needs a client_id of up to ${LABEL_LIMIT} characters.`
    )
  }
  const client = yield* (yield* Clients).find(clientId)
  const redirectUri =
    query.get("redirect_uri") ?? (client?.redirectUris.length === 1 ? client.redirectUris[0] : undefined) ?? ""
  if (!isSafeRedirect(redirectUri))
    return yield* refuse("redirect_uri must be https, http on a loopback address, or an app's own scheme.")
  if (client && !client.redirectUris.some((registered) => isSameRedirect(registered, redirectUri))) {
    return yield* refuse("redirect_uri is not one that this app registered.")
  }
  const request: AuthorizationRequest = {
    clientId,
    clientName: client?.name,
    isRegistered: client !== undefined,
    redirectUri,
    state: query.get("state") ?? undefined,
    codeChallenge: query.get("code_challenge") ?? "",
    asksOnlyToRead: asksOnlyToRead(query.get("scope") ?? undefined),
    query: query.toString()
  }
  return request
})

const checkRequest = Effect.fnUntraced(function* (query: URLSearchParams) {
  if (query.get("response_type") !== "code") {
    const error = query.has("response_type") ? "unsupported_response_type" : "invalid_request"
    return yield* new OAuthError({ error, message: "response_type must be code." })
  }
  if (query.get("code_challenge_method") !== "S256" || !isPkceValue(query.get("code_challenge") ?? "")) {
    return yield* new OAuthError({
      error: "invalid_request",
      message: "PKCE is required: send code_challenge, with code_challenge_method S256."
    })
  }
  yield* checkResources(query)
})

/**
 * A page of the authorization flow. Anyone can register any address, so an error goes back unasked only to a registered
 * one on the user's own machine. Any other is shown to the user.
 */
export const authorizationPage = <R>(handle: (request: AuthorizationRequest) => PageHandler<R>) =>
  Effect.gen(function* () {
    const query = yield* givenParameters(yield* readQuery)
    const request = yield* readRequest(query)
    return yield* Effect.matchEffect(checkRequest(query), {
      onSuccess: () => handle(request),
      onFailure: (problem) =>
        request.isRegistered && isLoopbackUrl(request.redirectUri)
          ? backToClient(request, { error: problem.error, error_description: problem.message })
          : problem
    })
  }).pipe(asPage)

/** Begins the grant, and sends its code to the client. */
export const approve = Effect.fnUntraced(function* (
  request: AuthorizationRequest,
  consent: { accountId?: string; isReadOnly?: boolean }
) {
  const userAgent = (yield* HttpServerRequest).headers["user-agent"]
  const code = yield* (yield* Tokens).authorize({
    ...request,
    accountId: consent.accountId,
    isReadOnly: request.asksOnlyToRead || consent.isReadOnly === true,
    ipAddress: (yield* Visit).ipAddress,
    userAgent: userAgent && cut(userAgent, LABEL_LIMIT)
  })
  return yield* backToClient(request, { code })
})
