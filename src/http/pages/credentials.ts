import * as Effect from "effect/Effect"
import type { Account } from "../../domain/access/account.ts"
import { Accounts } from "../../services/system/accounts/accounts.ts"
import { Visit } from "../guard.ts"
import type { PageHandler } from "./page.ts"

/** Checks a form's email address and password, and lets `admit` begin a grant or a sign-in with them. */
export const signInWith = Effect.fnUntraced(function* <R>(
  form: URLSearchParams,
  admit: (account: Account) => PageHandler<R>
) {
  const { ipAddress } = yield* Visit
  const attempt = { email: form.get("email") ?? "", password: form.get("password") ?? "", ipAddress }
  return yield* (yield* Accounts).signIn(attempt, admit)
})
