import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import type { Account } from "../../domain/access/account.ts"
import { Accounts } from "../../services/system/accounts/accounts.ts"
import { SIGN_IN_MILLIS, SignIns } from "../../services/system/accounts/sign-ins.ts"
import { secretCookie, withCookie } from "../pages/cookies.ts"
import { asPage, type PageHandler } from "../pages/page.ts"
import type { Outcome } from "./outcomes.ts"

const COOKIE = "mob_sign_in"
const PATH = "/account"

/** A redirect, so that reloading the page does not send the form again. */
export const backToAccount = (outcome?: Outcome) =>
  HttpServerResponse.redirect(outcome ? `${PATH}?after=${outcome}` : PATH, { status: 303 })

/** The account that this browser is signed in to. */
export const visitor = Effect.gen(function* () {
  const secret = yield* secretCookie(COOKIE)
  const accountId = secret === undefined ? undefined : yield* (yield* SignIns).accountIdOf(secret)
  return accountId === undefined ? undefined : yield* (yield* Accounts).find(accountId)
})

export const whenSignedIn = <R>(handle: (account: Account) => PageHandler<R>) =>
  asPage(Effect.flatMap(visitor, (account) => (account ? handle(account) : backToAccount("expired"))))

const endSignIn = Effect.gen(function* () {
  const secret = yield* secretCookie(COOKIE)
  if (secret !== undefined) yield* (yield* SignIns).end(secret)
})

export const signInBrowser = Effect.fnUntraced(function* (account: Account, outcome?: Outcome) {
  yield* endSignIn
  const secret = yield* (yield* SignIns).begin(account.id)
  return yield* withCookie(backToAccount(outcome), COOKIE, secret, { path: PATH, maxAge: SIGN_IN_MILLIS })
})

export const signOutBrowser = (outcome: Outcome) =>
  Effect.zipRight(endSignIn, withCookie(backToAccount(outcome), COOKIE, "", { path: PATH, maxAge: 0 }))
