import { destinationOf } from "../../domain/access/oauth.ts"
import { html, type Html } from "../../formats/html.ts"
import type { ServerOptions } from "../../services/system/config.ts"
import type { AuthorizationRequest } from "../oauth/authorization-request.ts"
import {
  emailField,
  field,
  forgottenPassword,
  newPasswordField,
  passwordField,
  problem,
  readOnlyField,
  timezoneField
} from "./controls.ts"
import type { FormState, FormView } from "./forms.ts"

/** An app chooses its own name, so the destination is shown as plainly: that is what cannot be faked. */
const whoIsAsking = ({ clientName, clientId, isRegistered, redirectUri, asksOnlyToRead }: AuthorizationRequest) =>
  html`<div class="asking">
    <p>
      <strong><bdi>${clientName ?? clientId}</bdi></strong>
      ${!isRegistered && html`<span class="badge warning">unverified</span>`} wants to
      ${asksOnlyToRead ? "read" : "read and change"} what you keep in Mob.
    </p>
    <p class="hint">
      The code that lets it in will go to <strong>${destinationOf(redirectUri)}</strong>.
      ${!isRegistered && "This app has not registered here."} Go on only if you started this yourself.
    </p>
  </div>`

const consentForm = (request: AuthorizationRequest, path: string, { csrf, error }: FormState, fields: Html) =>
  html`${whoIsAsking(request)} ${problem(error)}
    <form method="post" action="${path}?${request.query}">${csrf} ${fields}</form>`

export const signInForm =
  (request: AuthorizationRequest, config: ServerOptions): FormView =>
  (state) => ({
    title: "Sign in",
    content: html`${consentForm(
        request,
        "/authorize",
        state,
        html`${emailField(state.typed)} ${passwordField()}
          ${readOnlyField(state.typed, "It can look things up, but change nothing.")}
          <button>Sign in and connect</button>`
      )}
      ${config.signup === "open" && html`<p class="aside">New here? <a href="/signup?${request.query}">Create an account</a></p>`}
      <p class="aside hint">${forgottenPassword(config)}</p>`
  })

export const signUpForm =
  (request: AuthorizationRequest): FormView =>
  (state) => ({
    title: "Create your account",
    content: html`${consentForm(
        request,
        "/signup",
        state,
        html`${field(
            { label: "Name", name: "name" },
            html`type="text" autocomplete="name" required value="${state.typed.get("name")}"`
          )}
          ${emailField(state.typed)} ${newPasswordField("Password", "password")}
          ${timezoneField(state.typed.get("timezone"))} <button>Create and connect</button>`
      )}
      <p class="aside">Have an account? <a href="/authorize?${request.query}">Sign in</a></p>`
  })

export const guestForm =
  (request: AuthorizationRequest): FormView =>
  (state) => ({
    title: "Try Mob",
    content: consentForm(
      request,
      "/authorize",
      state,
      html`<p>You need no account. This server is forgetful: all that you tell it is erased when your visit ends.</p>
        <button>Connect</button>`
    )
  })
