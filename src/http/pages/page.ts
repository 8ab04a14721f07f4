import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { headersOf, type HttpFailure, statusOf } from "../responses.ts"
import { type Html, html } from "./html.ts"

export interface Page {
  readonly title: string
  readonly content: Html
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

export const pageResponse = ({ title, content }: Page, failure?: HttpFailure) =>
  htmlResponse(
    html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>${title} · Mob</title>
        </head>
        <body>
          <main>
            <h1>${title}</h1>
            ${content}
          </main>
        </body>
      </html>`.markup,
    failure
  )

/** For routes that a person opens: a failure is a page too. */
export const asPage = <R>(handler: PageHandler<R>) =>
  Effect.catchAll(handler, (failure) =>
    Effect.succeed(pageResponse({ title: "That did not work", content: html`<p>${failure.message}</p>` }, failure))
  )
