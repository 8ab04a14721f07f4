import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { html, type Html } from "../../formats/html.ts"
import { headersOf, type HttpFailure, statusOf } from "../responses.ts"
import { problem } from "./controls.ts"

export interface Page {
  readonly title: string
  readonly content: Html
  /** Laid out by its content across the window. Any other page is one card under its title. */
  readonly isWide?: boolean
}

export type PageHandler<R> = Effect.Effect<HttpServerResponse.HttpServerResponse, HttpFailure, R>

const PAGE_HEADERS = {
  // No form-action: Chrome would apply it to the redirect back to the client.
  "content-security-policy":
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'",
  "x-frame-options": "DENY",
  // With no-referrer, browsers send forms with `Origin: null`.
  "referrer-policy": "same-origin"
}

export const htmlResponse = (markup: string, failure?: HttpFailure) =>
  HttpServerResponse.text(markup, {
    contentType: "text/html; charset=utf-8",
    status: failure && statusOf(failure),
    headers: { ...PAGE_HEADERS, ...(failure && headersOf(failure)) }
  })

export const pageResponse = ({ title, content, isWide }: Page, failure?: HttpFailure) =>
  htmlResponse(
    html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>${title} · Mob</title>
          <link rel="icon" href="/assets/kangaroo.svg" type="image/svg+xml" />
          <link rel="stylesheet" href="/assets/base.css" />
          <link rel="stylesheet" href="/assets/forms.css" />
          <script type="module" src="/assets/enhance.js"></script>
        </head>
        <body class="${isWide ? "wide" : "narrow"}">
          <header class="masthead">
            <a class="brand" href="/"><img src="/assets/kangaroo.svg" alt="" width="36" height="30" />Mob</a>
          </header>
          ${
            isWide
              ? html`<main>${content}</main>`
              : html`<main class="card">
                  <h1>${title}</h1>
                  ${content}
                </main>`
          }
        </body>
      </html>`.markup,
    failure
  )

const failurePage = ({ message }: HttpFailure): Page => ({
  title: "That did not work",
  content: html`${problem(message)}
    <p><a href="/">How to connect to Mob</a></p>`
})

/** For routes that a person opens: a failure is a page too. */
export const asPage = <R>(handler: PageHandler<R>) =>
  Effect.catchAll(handler, (failure) => Effect.succeed(pageResponse(failurePage(failure), failure)))
