import * as NodeHttpServerRequest from "@effect/platform-node/NodeHttpServerRequest"
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Effect from "effect/Effect"
import { finished } from "node:stream"
import { parseJsonBytes } from "../domain/json.ts"
import { nestsTooDeep, TOO_DEEP } from "../domain/nesting.ts"
import { Refusal } from "./responses.ts"

export const KIB = 1024
export const MIB = 1024 * KIB

const tooLarge = (limit: number) => {
  const size = limit < MIB ? `${limit / KIB} KiB` : `${Math.floor(limit / MIB)} MiB`
  return new Refusal({ status: 413, code: "limit_exceeded", message: `The request is past the limit of ${size}.` })
}

export const malformed = (message: string) => new Refusal({ status: 400, code: "invalid_input", message })

/** How long the rest of a body that is too large is read and dropped, since a client that is still writing can miss the answer. */
const DRAINING = "1 second"

export const readBody = (limit: number) =>
  Effect.flatMap(HttpServerRequest, (request) => {
    const incoming = NodeHttpServerRequest.toIncomingMessage(request)
    const drained = Effect.async<void>((resume) => void finished(incoming.resume(), () => resume(Effect.void)))
    const refused = Effect.suspend(() => {
      // What may still come of this body would be taken for the next request.
      NodeHttpServerRequest.toServerResponse(request).setHeader("connection", "close")
      return Effect.zipRight(Effect.timeoutOption(drained, DRAINING), tooLarge(limit))
    })
    const declared = Number(request.headers["content-length"])
    if (declared > limit) return refused
    return Effect.async<Buffer, Refusal>((resume) => {
      // Joining a large file's pieces would take twice its memory, in one long step. Unwritten pages cost none.
      const whole = declared > MIB ? Buffer.allocUnsafeSlow(declared) : undefined
      const chunks: Array<Buffer> = []
      let size = 0
      const keep = (chunk: Buffer) => {
        whole?.set(chunk, size)
        if ((size += chunk.length) <= limit) return whole ?? chunks.push(chunk)
        incoming.off("data", keep)
        resume(refused)
      }
      incoming
        .on("data", keep)
        .once("end", () => resume(Effect.succeed(whole?.subarray(0, size) ?? Buffer.concat(chunks.splice(0)))))
        .once("error", () => resume(Effect.fail(malformed("The request was cut off."))))
    })
  })

export const parseJson = (body: Buffer) =>
  Effect.filterOrFail(
    Effect.try({ try: () => parseJsonBytes(body), catch: () => malformed("The request's body is not JSON in UTF-8.") }),
    (value) => !nestsTooDeep(value),
    () => new Refusal({ status: 400, code: "limit_exceeded", message: TOO_DEEP })
  )

export const readJson = (limit: number) => Effect.flatMap(readBody(limit), parseJson)

export const readForm = Effect.map(readBody(64 * KIB), (body) => new URLSearchParams(body.toString()))

export const readQuery = Effect.map(HttpServerRequest, ({ url }) => new URLSearchParams(/\?(.*)/s.exec(url)?.[1]))
