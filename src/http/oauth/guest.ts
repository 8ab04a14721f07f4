import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import { isLoopbackUrl } from "../../domain/access/oauth.ts"
import { RateLimits } from "../../services/system/rate-limits.ts"
import { Visit } from "../guard.ts"
import { guestForm } from "../pages/authorization.ts"
import { showForm, submitForm } from "../pages/forms.ts"
import { approve, authorizationPage, type AuthorizationRequest } from "./authorization-request.ts"

const admit = Effect.fnUntraced(function* (request: AuthorizationRequest) {
  yield* (yield* RateLimits).take("guest", (yield* Visit).ipAddress)
  return yield* approve(request, {})
})

/** Authorization in forgetful mode. Anywhere but loopback needs a click, or this would be an open redirect. */
export const guestRoutes = HttpRouter.empty.pipe(
  HttpRouter.get(
    "/authorize",
    authorizationPage((request) =>
      Effect.if(isLoopbackUrl(request.redirectUri), {
        onTrue: () => admit(request),
        onFalse: () => showForm(guestForm(request))
      })
    )
  ),
  HttpRouter.post(
    "/authorize",
    authorizationPage((request) => submitForm(guestForm(request), () => admit(request)))
  )
)
