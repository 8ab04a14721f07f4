import { destinationOf } from "../../domain/oauth.ts"
import type { AuthorizationRequest } from "../oauth/authorization-request.ts"
import type { FormState, FormView } from "./forms.ts"
import { type Html, html } from "./html.ts"

const consentForm = (request: AuthorizationRequest, path: string, { csrf, error }: FormState, fields: Html) =>
  html`<p>
      <strong>${request.clientName ?? request.clientId}</strong> ${!request.isRegistered && "(unverified)"} wants to use
      Mob. The code will go to <strong>${destinationOf(request.redirectUri)}</strong>.
    </p>
    ${error && html`<p role="alert">${error}</p>`}
    <form method="post" action="${path}?${request.query}">${csrf} ${fields}</form>`

const field = ({ typed }: FormState, label: string, name: string, type = "text") =>
  html`<label
    >${label} <input name="${name}" type="${type}" value="${type !== "password" && typed.get(name)}"
  /></label>`

export const signInForm =
  (request: AuthorizationRequest, isSignUpOpen: boolean): FormView =>
  (state) => ({
    title: "Sign in",
    content: html`${consentForm(
      request,
      "/authorize",
      state,
      html`${field(state, "Email", "email", "email")} ${field(state, "Password", "password", "password")}
        <label><input type="checkbox" name="read_only" /> Read only</label> <button>Sign in and connect</button>`
    )}
    ${isSignUpOpen && html`<a href="/signup?${request.query}">Create an account</a>`}`
  })

export const signUpForm =
  (request: AuthorizationRequest): FormView =>
  (state) => ({
    title: "Create your account",
    content: consentForm(
      request,
      "/signup",
      state,
      html`${field(state, "Name", "name")} ${field(state, "Email", "email", "email")}
        ${field(state, "Password", "password", "password")} ${field(state, "Time zone", "timezone")}
        <button>Create and connect</button>`
    )
  })

export const guestForm =
  (request: AuthorizationRequest): FormView =>
  (state) => ({ title: "Try Mob", content: consentForm(request, "/authorize", state, html`<button>Connect</button>`) })
