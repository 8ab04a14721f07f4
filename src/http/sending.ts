import * as HttpServer from "@effect/platform/HttpServer"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Delivery } from "../services/system/delivery/delivery.ts"
import { Links } from "../services/system/delivery/links.ts"
import { loggingFailure } from "../services/system/delivery/logging.ts"

/** Without `--base-url` Mob answers only to a loopback name, whichever address it listens on. */
const ownUrl = (address: HttpServer.Address) =>
  address._tag === "TcpAddress"
    ? `http://${address.hostname === "::1" ? "[::1]" : "127.0.0.1"}:${address.port}`
    : undefined

/** A server sends reminders by itself, once it knows the address that their links lead to. */
export const Sending = Layer.scopedDiscard(
  Effect.gen(function* () {
    const url = ownUrl((yield* HttpServer.HttpServer).address)
    const announcing = url === undefined ? Effect.void : loggingFailure((yield* Links).servedAt(url))
    yield* Effect.forkScoped(Effect.interruptible(Effect.zipRight(announcing, (yield* Delivery).keepSending)))
  })
)
