import * as NodeHttpServerRequest from "@effect/platform-node/NodeHttpServerRequest"
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Effect from "effect/Effect"
import { nestsTooDeep, TOO_DEEP } from "../domain/nesting.ts"
import { Refusal } from "./responses.ts"

export const KIB = 1024
export const MIB = 1024 * KIB

const tooLarge = (limit: number) => {
  const size = limit < MIB ? `${limit / KIB} KiB` : `${Math.floor(limit / MIB)} MiB`
  return new Refusal({ status: 413, code: "limit_exceeded", message: `The request is past the limit of ${size}.` })
}

const malformed = (message: string) => new Refusal({ status: 400, code: "invalid_input", message })

/** Past the limit, the rest is read and dropped: closing the socket instead could lose the answer. */
export const readBody = (limit: number) =>
  Effect.flatMap(HttpServerRequest, (request) =>
    Effect.async<Buffer, Refusal>((resume) => {
      if (Number(request.headers["content-length"]) > limit) return resume(Effect.fail(tooLarge(limit)))
      const chunks: Array<Buffer> = []
      let size = 0
      NodeHttpServerRequest.toIncomingMessage(request)
        .on("data", (chunk: Buffer) => {
          size += chunk.length
          if (size <= limit) chunks.push(chunk)
          else if (size - chunk.length <= limit) resume(Effect.fail(tooLarge(limit)))
        })
        .once("end", () => resume(Effect.succeed(Buffer.concat(chunks.splice(0)))))
        .once("error", () => resume(Effect.fail(malformed("The request was cut off."))))
    })
  )

export const readJson = (limit: number) =>
  readBody(limit).pipe(
    Effect.flatMap((body) =>
      Effect.try({
        try: (): unknown => JSON.parse(body.toString()),
        catch: () => malformed("The request's body is not JSON.")
      })
    ),
    Effect.filterOrFail(
      (value) => !nestsTooDeep(value),
      () =>
        new Refusal({
          status: 400,
          code: "limit_exceeded",
          message: TOO_DEEP
        })
    )
  )

export const readForm = Effect.map(readBody(64 * KIB), (body) => new URLSearchParams(body.toString()))

export const readQuery = Effect.map(HttpServerRequest, ({ url }) => new URLSearchParams(/\?(.*)/s.exec(url)?.[1]))
