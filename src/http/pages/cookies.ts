import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { Visit } from "../guard.ts"

/** The cookie's value, if it has the form of one of Mob's secrets. */
export const secretCookie = (name: string) =>
  Effect.map(HttpServerRequest, ({ cookies }) => /^[\w-]{43}$/.exec(cookies[name] ?? "")?.[0])

/** Lax, not Strict: an app's link to /authorize comes from another site. `maxAge` is in milliseconds. */
export const withCookie = (
  response: HttpServerResponse.HttpServerResponse,
  name: string,
  value: string,
  options: { readonly path: string; readonly maxAge?: number }
) =>
  Effect.map(Visit, ({ origin }) =>
    HttpServerResponse.unsafeSetCookie(response, name, value, {
      ...options,
      httpOnly: true,
      sameSite: "lax",
      secure: origin.startsWith("https:")
    })
  )
