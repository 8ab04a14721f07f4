import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import { NotFound } from "../../domain/errors.ts"
import { Accounts } from "../../services/system/accounts.ts"
import { ServerConfig } from "../../services/system/config.ts"
import { RateLimits } from "../../services/system/rate-limits.ts"
import { Visit } from "../guard.ts"
import { signInForm, signUpForm } from "../pages/authorization.ts"
import { showForm, submitForm } from "../pages/forms.ts"
import { approve, authorizationPage, type AuthorizationRequest } from "./authorization-request.ts"

const signInView = (request: AuthorizationRequest) =>
  Effect.map(ServerConfig, ({ signup }) => signInForm(request, signup === "open"))

const signUpView = (request: AuthorizationRequest) =>
  Effect.flatMap(ServerConfig, ({ signup }) =>
    signup === "open"
      ? Effect.succeed(signUpForm(request))
      : new NotFound({ message: "This server is closed to new accounts. Ask whoever runs it." })
  )

const signIn = Effect.fnUntraced(function* (request: AuthorizationRequest, form: URLSearchParams) {
  const account = yield* (yield* Accounts).signIn(
    form.get("email") ?? "",
    form.get("password") ?? "",
    (yield* Visit).ipAddress
  )
  return yield* approve(request, { accountId: account.id, isReadOnly: form.has("read_only") })
})

const signUp = Effect.fnUntraced(function* (request: AuthorizationRequest, form: URLSearchParams) {
  yield* (yield* RateLimits).take("signUp", (yield* Visit).ipAddress)
  const field = (name: string) => form.get(name) ?? ""
  const account = yield* (yield* Accounts).create({
    name: field("name"),
    email: field("email"),
    password: field("password"),
    timezone: field("timezone")
  })
  return yield* approve(request, { accountId: account.id })
})

/** Authorization in persistent mode. Submitting either form is the consent. */
export const signInRoutes = HttpRouter.empty.pipe(
  HttpRouter.get(
    "/authorize",
    authorizationPage((request) => Effect.flatMap(signInView(request), showForm))
  ),
  HttpRouter.post(
    "/authorize",
    authorizationPage((request) =>
      Effect.flatMap(signInView(request), (view) => submitForm(view, (form) => signIn(request, form)))
    )
  ),
  HttpRouter.get(
    "/signup",
    authorizationPage((request) => Effect.flatMap(signUpView(request), showForm))
  ),
  HttpRouter.post(
    "/signup",
    authorizationPage((request) =>
      Effect.flatMap(signUpView(request), (view) => submitForm(view, (form) => signUp(request, form)))
    )
  )
)
