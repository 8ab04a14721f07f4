import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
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

const PATH = "/account"

/** One secret in a cookie for each part of the site. At `/` it would go to every server on this host, whatever its port. */
const COOKIES = [
  { name: "mob_sign_in", path: PATH },
  { name: "mob_people", path: "/people" }
]

const signInSecret = Effect.map(
  Effect.forEach(COOKIES, ({ name }) => secretCookie(name)),
  (secrets) => secrets.find(Predicate.isNotUndefined)
)

const withSecret = (response: HttpServerResponse.HttpServerResponse, secret: string, maxAge: number) =>
  Effect.reduce(COOKIES, response, (answer, { name, path }) => withCookie(answer, name, secret, { path, maxAge }))

/** A redirect, so that reloading the page does not send the form again. */
export const backToAccount = (outcome?: Outcome) =>
  HttpServerResponse.redirect(outcome ? `${PATH}?after=${outcome}` : PATH, { status: 303 })

/** Serves a browser as the account that it is signed in to, or else as a stranger. */
export const asVisitor = Effect.fnUntraced(function* <R, S>(
  handle: (account: Account, pass: Pass) => PageHandler<R>,
  asStranger: PageHandler<S>
) {
  const secret = yield* signInSecret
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
  const secret = yield* signInSecret
  if (secret !== undefined) yield* (yield* SignIns).end(secret)
})

export const signInBrowser = Effect.fnUntraced(function* (
  account: Account,
  onward: HttpServerResponse.HttpServerResponse
) {
  yield* endSignIn
  const secret = yield* (yield* SignIns).begin(account.id)
  return yield* withSecret(onward, secret, SIGN_IN_MILLIS)
})

export const signOutBrowser = (outcome: Outcome) =>
  Effect.zipRight(endSignIn, withSecret(backToAccount(outcome), "", 0))
