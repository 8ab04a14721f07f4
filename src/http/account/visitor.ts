import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import type { Account } from "../../domain/access/account.ts"
import { accessEnded, onPass, type Pass } from "../../services/pass.ts"
import { Accounts } from "../../services/system/accounts/accounts.ts"
import { SIGN_IN_MILLIS, SignIns } from "../../services/system/accounts/sign-ins.ts"
import { Passes } from "../../services/system/passes.ts"
import { hashOf } from "../../services/system/secrets.ts"
import { secretCookie, withCookie } from "../pages/cookies.ts"
import { FormOwner } from "../pages/forms.ts"
import { asPage, type PageHandler } from "../pages/page.ts"
import type { Outcome } from "./outcomes.ts"

const COOKIE = "mob_sign_in"
const PATH = "/account"

/** A redirect, so that reloading the page does not send the form again. */
export const backToAccount = (outcome?: Outcome) =>
  HttpServerResponse.redirect(outcome ? `${PATH}?after=${outcome}` : PATH, { status: 303 })

/** Serves a browser as the account that it is signed in to, or else as a stranger. */
export const asVisitor = Effect.fnUntraced(function* <R, S>(
  handle: (account: Account, pass: Pass) => PageHandler<R>,
  asStranger: PageHandler<S>
) {
  const secret = yield* secretCookie(COOKIE)
  const accountId = secret === undefined ? undefined : yield* (yield* SignIns).accountIdOf(secret)
  const account = accountId === undefined ? undefined : yield* (yield* Accounts).find(accountId)
  if (secret === undefined || account === undefined) return yield* asStranger
  return yield* Effect.provideService(handle(account, (yield* Passes).of(hashOf(secret))), FormOwner, account.id)
}, asPage)

const EXPIRED = backToAccount("expired")

/** For a step that ends the browser's own sign-in, and must still finish. */
export const whenLeaving = <R>(handle: (account: Account) => PageHandler<R>) => asVisitor(handle, EXPIRED)

/** What it begins lasts no longer than the sign-in. */
export const whenSignedIn = <R>(handle: (account: Account) => PageHandler<R>) =>
  asVisitor((account, pass) => onPass(pass, handle(account), accessEnded), EXPIRED)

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
