import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import { NotFound } from "../../domain/errors.ts"
import { Accounts } from "../../services/system/accounts/accounts.ts"
import { ServerConfig } from "../../services/system/config.ts"
import { RateLimits } from "../../services/system/rate-limits.ts"
import { Visit } from "../guard.ts"
import { signInForm, signUpForm } from "../pages/authorization.ts"
import { signInWith } from "../pages/credentials.ts"
import { showForm, submitForm } from "../pages/forms.ts"
import { asPage, type PageHandler } from "../pages/page.ts"
import { approve, authorizationPage, type AuthorizationRequest } from "./authorization-request.ts"

const signInView = (request: AuthorizationRequest) => Effect.map(ServerConfig, (config) => signInForm(request, config))

const CLOSED = "This server is closed to new accounts. Ask whoever runs it."

/** While sign-up is closed the page does not exist, whatever its query. */
const signUpPage = <R>(handle: (request: AuthorizationRequest) => PageHandler<R>) =>
  Effect.gen(function* () {
    if ((yield* ServerConfig).signup === "open") return yield* authorizationPage(handle)
    return yield* asPage(Effect.fail(new NotFound({ message: CLOSED })))
  })

const signIn = (request: AuthorizationRequest, form: URLSearchParams) =>
  signInWith(form, (account) => approve(request, { accountId: account.id, isReadOnly: form.has("read_only") }))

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
    signUpPage((request) => showForm(signUpForm(request)))
  ),
  HttpRouter.post(
    "/signup",
    signUpPage((request) => submitForm(signUpForm(request), (form) => signUp(request, form)))
  )
)
