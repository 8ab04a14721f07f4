import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import type { HttpServerResponse } from "@effect/platform/HttpServerResponse"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { Forbidden } from "../../domain/errors.ts"
import { html, type Html } from "../../formats/html.ts"
import { isSameSecret, newSecret } from "../../services/system/secrets.ts"
import { readForm } from "../body.ts"
import { Visit } from "../guard.ts"
import type { HttpFailure } from "../responses.ts"
import { secretCookie, withCookie } from "./cookies.ts"
import { type Page, type PageHandler, pageResponse } from "./page.ts"

const CSRF_COOKIE = "mob_csrf"

/** The id of the account whose page it is. A browser may be signed in to another by the time that a form is sent. */
export class FormOwner extends Context.Reference<FormOwner>()("FormOwner", { defaultValue: () => "" }) {}

export interface FormState {
  /** The hidden field that every form must hold. */
  readonly csrf: Html
  /** What was submitted, so that an error does not empty the form. */
  readonly typed: URLSearchParams
  readonly error?: string
}

export type FormView = (state: FormState) => Page

const csrfCookie = secretCookie(CSRF_COOKIE)

/** Answers with a page that holds the hidden CSRF field. */
export const withCsrf = Effect.fnUntraced(function* (respond: (csrf: Html) => HttpServerResponse) {
  const token = (yield* csrfCookie) ?? newSecret()
  const field = html`<input type="hidden" name="csrf" value="${token}.${yield* FormOwner}" />`
  return yield* withCookie(respond(field), CSRF_COOKIE, token, { path: "/" })
})

export const showForm = (view: FormView, typed = new URLSearchParams(), failure?: HttpFailure) =>
  withCsrf((csrf) => pageResponse(view({ csrf, typed, error: failure?.message }), failure))

/** Cookies are shared by every port of a host, so the origin is checked as well as the token. */
export const checkCsrf = Effect.fnUntraced(function* (submitted: string | null) {
  const { origin, host } = (yield* HttpServerRequest).headers
  const isOwnOrigin = origin === undefined || origin === (yield* Visit).baseUrl || origin === `http://${host}`
  const token = yield* csrfCookie
  const owner = yield* FormOwner
  const [secret = "", shownTo] = submitted?.split(".") ?? []
  if (!isOwnOrigin || token === undefined || !isSameSecret(token, secret) || (owner !== "" && owner !== shownTo)) {
    return yield* new Forbidden({ message: "This form has expired, or cookies are blocked. Send it again." })
  }
})

/** Acts on a posted form, if its CSRF token is right. `refuse` answers any failure. */
export const onSubmission = <R, S>(
  act: (form: URLSearchParams) => PageHandler<R>,
  refuse: (form: URLSearchParams, failure: HttpFailure) => PageHandler<S>
) =>
  Effect.flatMap(readForm, (form) =>
    checkCsrf(form.get("csrf")).pipe(
      Effect.flatMap(() => act(form)),
      Effect.catchAll((failure) => refuse(form, failure))
    )
  )

/** A form whose action fails is shown again with the reason. */
export const submitForm = <R>(view: FormView, act: (form: URLSearchParams) => PageHandler<R>) =>
  onSubmission(act, (form, failure) => showForm(view, form, failure))
