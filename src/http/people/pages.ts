/** The frame of /people, and its script and styles. It holds nothing of the CRM: the script asks for that. */
import * as HttpRouter from "@effect/platform/HttpRouter"
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { NotFound } from "../../domain/errors.ts"
import { html, type Html } from "../../formats/html.ts"
import { builtView, versionOf } from "../../services/built-views.ts"
import { ServerConfig } from "../../services/system/config.ts"
import { signInPage } from "../account/views/sign-in.ts"
import { asVisitor } from "../account/visitor.ts"
import { showForm, withCsrf } from "../pages/forms.ts"
import { asPage, htmlResponse } from "../pages/page.ts"

const PARTS = ["", "person", "agenda", "map", "duplicates", "changes"]

const FILES = new Map([
  ["people.js", "text/javascript; charset=utf-8"],
  ["people.css", "text/css; charset=utf-8"]
])

const POLICY =
  "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; connect-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

const addressOf = (file: string) => Effect.map(versionOf(file), (version) => `/people/${file}?v=${version}`)

const frame = (csrf: Html, script: string, styles: string) =>
  html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover" />
        <meta name="theme-color" content="#faf5ec" media="(prefers-color-scheme: light)" />
        <meta name="theme-color" content="#191512" media="(prefers-color-scheme: dark)" />
        <title>Your people · Mob</title>
        <link rel="icon" href="/assets/kangaroo.svg" type="image/svg+xml" />
        <link rel="apple-touch-icon" href="/assets/icon-192.png" />
        <link rel="manifest" href="/assets/people.webmanifest" />
        <link rel="stylesheet" href="${styles}" />
        <script type="module" src="${script}"></script>
      </head>
      <body>
        ${csrf}
        <noscript>This page needs JavaScript. <a href="/account">Your account</a> does not.</noscript>
      </body>
    </html>`.markup

const showFrame = Effect.gen(function* () {
  const [script, styles] = [yield* addressOf("people.js"), yield* addressOf("people.css")]
  return yield* withCsrf((csrf) =>
    HttpServerResponse.setHeader(htmlResponse(frame(csrf, script, styles)), "content-security-policy", POLICY)
  )
})

const askToSignIn = Effect.flatMap(Effect.all([ServerConfig, HttpServerRequest]), ([config, { url }]) =>
  showForm(signInPage(config), new URLSearchParams({ next: url }))
)

export const showPage = Effect.gen(function* () {
  const { part = "" } = yield* HttpRouter.params
  const contentType = FILES.get(part)
  if (contentType !== undefined)
    return HttpServerResponse.text(yield* builtView(part), {
      contentType,
      headers: { "cache-control": "max-age=86400" }
    })
  if (!PARTS.includes(part)) return yield* new NotFound({ message: "Mob has no such address." })
  return yield* asVisitor(() => showFrame, askToSignIn)
}).pipe(asPage)
