import * as Effect from "effect/Effect"
import { lookup } from "node:dns"
import * as http from "node:http"
import * as https from "node:https"
import type { LookupFunction } from "node:net"
import { isPublicAddress, mayBePublic } from "../../../../domain/delivery/public-address.ts"
import { ServerConfig } from "../../config.ts"
import { codeOf, type Destination, SendFailed } from "../senders.ts"

const notPublic = () => new SendFailed({ message: "The URL is not HTTPS, or does not lead to a public address." })

/** The connection is made to an address that this returns, so a name cannot change its answer after the check. */
export const publicLookup: LookupFunction = (hostname, options, answer) =>
  lookup(hostname, { ...options, all: true }, (error, found) => {
    if (error) return answer(error, [])
    const allowed = found.filter(({ address }) => isPublicAddress(address))
    const [first] = allowed
    if (first === undefined) return answer(notPublic(), [])
    return options.all ? answer(null, allowed) : answer(null, first.address, first.family)
  })

const outcomeOf = (status = 0) => {
  if (status >= 200 && status < 300) return Effect.void
  const isRedirect = status >= 300 && status < 400
  return new SendFailed({
    message: `The server answered ${status}${isRedirect ? ", and Mob follows no redirect" : ""}.`
  })
}

const unreachable = (error: Error) =>
  error instanceof SendFailed
    ? error
    : new SendFailed({ message: `The server could not be reached (${codeOf(error)}).` })

/** Posts JSON on a connection of its own, and reads nothing of the answer but its status. */
export const postJson = Effect.fnUntraced(function* (
  to: Destination,
  url: URL,
  body: string,
  headers: Readonly<Record<string, string>>
) {
  const isGuarded = to.is_trusted === 0 && !(yield* ServerConfig).allowPrivateChannels
  if (isGuarded && !mayBePublic(url)) return yield* notPublic()
  const options = {
    method: "POST",
    agent: false,
    headers: { "content-type": "application/json", "user-agent": "Mob", ...headers },
    ...(isGuarded && { lookup: publicLookup })
  }
  const request = yield* Effect.acquireRelease(
    Effect.try({
      try: () => (url.protocol === "https:" ? https : http).request(url, options),
      catch: () => new SendFailed({ message: "The URL cannot be used." })
    }),
    (request) => Effect.sync(() => request.destroy())
  )
  yield* Effect.async<void, SendFailed>((resume) => {
    request
      .on("response", ({ statusCode }) => resume(outcomeOf(statusCode)))
      .on("error", (error) => resume(unreachable(error)))
      .end(body)
  })
}, Effect.scoped)
