/** WebDAV's forms of answer. */
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { STATUS_CODES } from "node:http"
import { accessEnded, CurrentPass, endOf } from "../../services/pass.ts"
import { documentStart, href, tag } from "./xml.ts"

const XML = "application/xml; charset=utf-8"
const [START, END] = [documentStart("d:multistatus"), "</d:multistatus>\n"]

/** Thunderbird takes no other spelling. */
const status = (code: number) => tag("d:status", `HTTP/1.1 ${code} ${STATUS_CODES[code]}`)

export const propstat = (code: number, properties: ReadonlyArray<string>): string =>
  tag("d:propstat", tag("d:prop", properties.join("")) + status(code))

export const row = (path: string, content: string): string => `\n${tag("d:response", href(path) + content)}`

export const missingRow = (path: string): string => row(path, status(404))

export const cutShortRow = (path: string): string =>
  row(path, status(507) + tag("d:error", tag("d:number-of-matches-within-limits")))

export const multistatus = (...rows: ReadonlyArray<string>) =>
  HttpServerResponse.text(START + rows.join("") + END, { status: 207, contentType: XML })

/**
 * Of several pieces, each is made only when the last has been sent. If one fails or the pass ends, the XML breaks off
 * unclosed.
 */
export const multistatusOf = Effect.fnUntraced(function* <E, R>(
  pieces: ReadonlyArray<Effect.Effect<string, E, R>>,
  { first = "", last = "" } = {}
) {
  if (pieces.length <= 1) return multistatus(first, ...(yield* Effect.all(pieces)), last)
  const body = Stream.fromIterable([Effect.succeed(START + first), ...pieces, Effect.succeed(last + END)]).pipe(
    Stream.mapEffect(Effect.map((text) => Buffer.from(text))),
    Stream.interruptWhen(Effect.flatMap(endOf(yield* CurrentPass), accessEnded)),
    Stream.provideContext(yield* Effect.context<R>())
  )
  return HttpServerResponse.stream(body, { status: 207, contentType: XML })
})

/** `condition` is the markup of the precondition that failed. */
export const davError = (code: number, condition: string) =>
  HttpServerResponse.text(`${documentStart("d:error")}${condition}</d:error>\n`, { status: code, contentType: XML })
